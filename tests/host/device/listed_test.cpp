// Fails any test that reaches a device's kernel without being listed in device_tests.hpp.
#include <fnmatch.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "host/device/device.hpp"
#include "tests/support/device_tests.hpp"

namespace sufsync::test {
namespace {

class DeviceTestsAreListed : public testing::EmptyTestEventListener {
  void OnTestEnd(const testing::TestInfo& test) override {
    if (!detail::on_tbb::has_run_kernel.exchange(false)) return;
    const std::string name = std::string(test.test_suite_name()) + "." + test.name();
    const auto matches = [&](const std::string& pattern) {
      return fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
    };
    EXPECT_TRUE(std::ranges::any_of(device_tests("thrust"), matches))
        << name << " reaches a device's kernel, so tests/support/device_tests.hpp must list it";
  }
};

[[maybe_unused]] const bool is_listening = [] {
  testing::UnitTest::GetInstance()->listeners().Append(new DeviceTestsAreListed);
  return true;
}();

}  // namespace
}  // namespace sufsync::test
