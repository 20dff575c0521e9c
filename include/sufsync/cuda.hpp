/// @file
/// Queries that are already on a GPU. This path compiles and links, but has not run on a GPU.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include <sufsync/sufsync.hpp>

struct CUstream_st;  // A cudaStream_t points to one.

namespace sufsync {

namespace detail {
class Resident;
}

namespace cuda {

/// An index in a GPU's memory. Cheap to copy, and safe to use from many threads. It must outlive
/// the work that it starts.
class DeviceIndex {
 public:
  /// Uploads the index to the current GPU, unless it is there already. Throws Error if there is no
  /// GPU or no room. With Backend::thrust the CPU is the device, and the pointers below are the
  /// host's.
  explicit DeviceIndex(const Index& index, Backend backend = Backend::cuda);

  /// Starts `count` SA queries on the stream and returns, without copying or waiting. Every pointer
  /// is to device memory, and the output may be the input. A query that is out of range gets npos,
  /// and sets the lowest bit of `*out_of_range` if that is given. Nothing here clears that bit.
  void sa(const std::uint64_t* ranks, std::uint64_t* positions, std::size_t count,
          CUstream_st* stream = nullptr, unsigned* out_of_range = nullptr) const;
  /// Starts ISA queries in the same way.
  void isa(const std::uint64_t* positions, std::uint64_t* ranks, std::size_t count,
           CUstream_st* stream = nullptr, unsigned* out_of_range = nullptr) const;
  /// Starts LCP queries in the same way. Throws Error if the index has no LCP array.
  void lcp(const std::uint64_t* ranks, std::uint64_t* lengths, std::size_t count,
           CUstream_st* stream = nullptr, unsigned* out_of_range = nullptr) const;

 private:
  std::shared_ptr<detail::Resident> resident_;
};

}  // namespace cuda
}  // namespace sufsync
