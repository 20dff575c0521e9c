// The builders' sorts and scans through Thrust.
#include <thrust/scan.h>
#include <thrust/sort.h>

#include "host/device/thrust/policy.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

void sort(Launch launch, u64* keys, u64* values, u64 count) {
  run<true>(launch, [&](const auto& policy) {
    thrust::stable_sort_by_key(policy, keys, keys + count, values);
  });
}

void exclusive_scan(Launch launch, u64* values, u64 count, u64 start) {
  run<true>(launch, [&](const auto& policy) {
    thrust::exclusive_scan(policy, values, values + count, values, start);
  });
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
