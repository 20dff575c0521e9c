/// @file
/// Times backends on the same random queries, as `sufsync bench` does.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// The times of one backend on one query and batch size. Each is the median of three trials.
struct Lap {
  Backend backend;         ///< what answered
  std::string_view query;  ///< "sa", "isa", "lcp" or "count"
  std::uint64_t queries;   ///< how many were asked
  std::uint64_t batch;     ///< how many were asked in each call
  double total_ns;         ///< the time for one query
  double transfer_ns;      ///< a query's time in copies to and from a device
  double kernel_ns;        ///< a query's time in a device's kernel
  double upload_ms;        ///< the time to copy the index to a device, once
  /// The time for one query that is in the device's memory already, through cuda::DeviceIndex. It
  /// is 0 on the CPU's backends, and for "count".
  double resident_ns = 0;
};

/// Times the backends, and returns a Lap for each query, batch size and backend. The largest batch
/// has all the queries, and smaller ones take the first million. If a device can search the index,
/// `count` is timed too, on a tenth as many patterns. Throws Error if the text is empty, or if two
/// backends disagree.
std::vector<Lap> race_backends(const Index& index, std::span<const Backend> backends,
                               std::uint64_t queries, unsigned threads = 0,
                               const Progress& progress = {});

}  // namespace sufsync
