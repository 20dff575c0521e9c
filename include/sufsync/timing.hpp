// Times backends on the same random queries, as `sufsync bench` does.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// The median of three runs. Times are for one query, but for the upload, which is once an index.
struct Lap {
  Backend backend;
  std::string_view query;
  std::uint64_t queries, batch;
  double total_ns, transfer_ns, kernel_ns, upload_ms;
};

/// One lap for each query, batch size and backend. The largest batch is all the queries, and
/// smaller ones take the first million. Where a device can search the index, `count` is timed too,
/// on a tenth as many patterns. Throws Error if the text is empty, or if two backends disagree.
std::vector<Lap> race_backends(const Index& index, std::span<const Backend> backends,
                               std::uint64_t queries, unsigned threads = 0,
                               const Progress& progress = {});

}  // namespace sufsync
