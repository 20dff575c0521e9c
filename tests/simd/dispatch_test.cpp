// Which routines a process runs when no backend is asked for.
// SUFSYNC_TEST_GATHERS=1 makes every test of the process load by gathers, and 0 without them.
#include "simd/dispatch.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <iostream>
#include <string>
#include <string_view>

#include "host/device/backends.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

class GathersFromEnvironment : public testing::Environment {
  void SetUp() override {
    const char* setting = std::getenv("SUFSYNC_TEST_GATHERS");
    if (setting == nullptr) return;
    const std::string_view value = setting;
    ASSERT_TRUE(value == "0" || value == "1") << "SUFSYNC_TEST_GATHERS must be 0 or 1";
    detail::forced_gathers = value == "1";
  }
};

[[maybe_unused]] const testing::Environment* const gathers_from_environment =
    testing::AddGlobalTestEnvironment(new GathersFromEnvironment);

/// Measures the width of the routines by running one. sum_loads returns its first lane's sum, so
/// if every load reads 1, it returns the number of vectors.
detail::u64 count_lanes(const detail::Routines& routines) {
  const detail::u64 one = 1;
  const std::array<detail::u64, 64> offsets{};
  const auto* base = reinterpret_cast<const detail::u8*>(&one);
  return offsets.size() / routines.sum_loads(base, offsets.data(), offsets.size());
}

// tests/avx512_guest.sh reads the line that this prints, to learn which routines its tests ran.
TEST(Dispatch, TheDefaultRoutinesAreOfTheWidestSet) {
  const Backend widest = detail::widest_backend();
  const detail::Routines& chosen = detail::engine_for(Backend::automatic).routines;
  ASSERT_EQ(&chosen, &detail::engine_for(widest).routines);
  std::string description(name(widest));
  detail::u64 lanes = widest == Backend::neon ? 2 : 1;
#ifdef __x86_64__
  if (widest != Backend::scalar) {
    const bool is_avx512 = widest == Backend::avx512;
    const auto routines = is_avx512 ? detail::avx512::routines : detail::avx2::routines;
    const bool gathers = chosen.sum_loads == routines(true).sum_loads;
    ASSERT_NE(gathers, chosen.sum_loads == routines(false).sum_loads);
    ASSERT_EQ(gathers, detail::forced_gathers.value_or(gathers));
    ASSERT_TRUE(!gathers || detail::gathers_work());
    // Emulators shrink the tests, and only they may have gathers that fail.
    ASSERT_TRUE(detail::gathers_work() || scaled(1000) != 1000);
    description += gathers ? " with gathers" : " without gathers";
    lanes = is_avx512 ? 8 : 4;
  }
#endif
  ASSERT_EQ(count_lanes(chosen), lanes);
  std::cout << "The default routines are " << description << '\n';
}

}  // namespace
}  // namespace sufsync::test
