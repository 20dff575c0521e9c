// Launches the functors of kernels/thrust/ through Thrust.
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include "host/device/thrust/policy.hpp"
#include "kernels/thrust/answer.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

void answer(Launch launch, const DeviceBatch& batch) {
  if (batch.count == 0) return;
  with_functor(batch, [&](const auto& functor) {
    run<false>(launch, [&](const auto& policy) {
      thrust::for_each_n(policy, thrust::counting_iterator<u64>(0), ceil_div(batch.count, together),
                         functor);
    });
  });
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
