// A machine runs only the way to load that it times as faster, so here both are run.
#include "host/index/index_data.hpp"
#include "simd/dispatch.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

std::vector<const detail::Routines*> every_variant() {
  std::vector all{&detail::scalar::routines(false)};
#ifdef __x86_64__
  for (const bool gathers : {false, true}) {
    if (detail::find_routines(Backend::avx2) != nullptr)
      all.push_back(&detail::avx2::routines(gathers));
    if (detail::find_routines(Backend::avx512) != nullptr)
      all.push_back(&detail::avx512::routines(gathers));
  }
#endif
  return all;
}

TEST(Loads, GathersAndSingleLoadsAgreeWithTheOracle) {
  Random random(1);
  const Text text = text_of_runs(random, 100'000, 9);
  const Numbers sa = reference_suffix_array(text);
  const Index index = Index::build(text, sync_options(9));
  for (const detail::Routines* routines : every_variant()) {
    Numbers values = iota(text.size());
    routines->sync_sa.batch(index.data().view.sync, values.data(), values.data(), values.size());
    EXPECT_EQ(values, sa);
    routines->sync_isa.batch(index.data().view.sync, values.data(), values.data(), values.size());
    EXPECT_EQ(values, iota(text.size()));
  }
}

}  // namespace
}  // namespace sufsync::test
