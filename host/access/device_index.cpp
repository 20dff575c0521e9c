// cuda::DeviceIndex.
#include <sufsync/cuda.hpp>

#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/index/resident.hpp"

namespace sufsync {
namespace detail {
namespace {

void answer_on(void* stream, Resident& resident, Query query, const u64* queries, u64* answers,
               u64 count, unsigned* out_of_range) {
  if (query == Query::lcp) check_lcp(resident.has_lcp());
  check_answerable(resident.only(), query);
  if (count != 0 && (queries == nullptr || answers == nullptr))
    throw UsageError("the queries or the answers are a null pointer");
  resident.answer(query, queries, answers, count, out_of_range, [&](const DeviceBatch& batch) {
    resident.copy().device().answer_on(stream, batch);
  });
}

}  // namespace
}  // namespace detail

cuda::DeviceIndex::DeviceIndex(const Index& index, Backend backend) {
  detail::Device* device = detail::engine_for(backend).device;
  if (device == nullptr) throw UsageError("a DeviceIndex needs the backend cuda or thrust");
  index.data().require_file("a DeviceIndex");
  resident_ = detail::Resident::of(index.data(), *device);
}

void cuda::DeviceIndex::sa(const std::uint64_t* ranks, std::uint64_t* positions, std::size_t count,
                           CUstream_st* stream, unsigned* out_of_range) const {
  detail::answer_on(stream, *resident_, detail::Query::sa, ranks, positions, count, out_of_range);
}

void cuda::DeviceIndex::lcp(const std::uint64_t* ranks, std::uint64_t* lengths, std::size_t count,
                            CUstream_st* stream, unsigned* out_of_range) const {
  detail::answer_on(stream, *resident_, detail::Query::lcp, ranks, lengths, count, out_of_range);
}

void cuda::DeviceIndex::isa(const std::uint64_t* positions, std::uint64_t* ranks, std::size_t count,
                            CUstream_st* stream, unsigned* out_of_range) const {
  detail::answer_on(stream, *resident_, detail::Query::isa, positions, ranks, count, out_of_range);
}

}  // namespace sufsync
