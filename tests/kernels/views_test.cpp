// The views of packed numbers and of the text.
#include "host/text/packed_text.hpp"
#include "kernels/base/packed.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

TEST(Bytes, NoCursorLiesPastTheEnd) {
  const detail::Bytes bytes{nullptr, 100};
  for (const u64 byte : {u64{0}, u64{99}, u64{100}, u64{101}, u64{1} << 60})
    EXPECT_EQ(bytes.seek<detail::OneLane>(8 * byte + 3).byte, std::min<u64>(byte, 100));
}

TEST(TextView, CommonSymbolsBeforeStopAtTheLimit) {
  Random random(1);
  for (const unsigned sigma : {2U, 5U, 200U}) {
    Text text = random_text(random, 300, sigma);
    std::copy_n(text.begin(), 100, text.begin() + 150);
    const detail::PackedText packed = detail::pack_text<u8>(text);
    for (u64 a = 0; a < 150; ++a) {
      for (u64 limit = 0, common = 0; limit <= a; ++limit) {
        ASSERT_EQ(packed.view.common_before(a, a + 150, limit), common);
        if (common == limit && limit < a && text[a - 1 - limit] == text[a + 149 - limit]) ++common;
      }
    }
  }
}

}  // namespace
}  // namespace sufsync::test
