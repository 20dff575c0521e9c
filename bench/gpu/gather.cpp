#include "bench/gpu/gather.hpp"

#include <thrust/for_each.h>
#include <thrust/gather.h>
#include <thrust/iterator/counting_iterator.h>

#include "host/device/thrust/policy.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {
namespace {

struct PutEntry {
  u32* array;
  const u64* places;
  const u64* values;

  SUFSYNC_INLINE void operator()(u64 i) const { array[places[i]] = static_cast<u32>(values[i]); }
};

void scatter(void* stream, u32* array, const u64* places, const u64* values, u64 count) {
  run<false>({stream}, [&](const auto& policy) {
    thrust::for_each_n(policy, thrust::counting_iterator<u64>(0), count,
                       PutEntry{array, places, values});
  });
}

void gather(void* stream, const u32* array, const u64* places, u64* values, u64 count) {
  run<false>({stream}, [&](const auto& policy) {
    thrust::gather(policy, places, places + count, array, values);
  });
}

}  // namespace

PlainArrayCalls plain_array_calls() { return {scatter, gather}; }

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
