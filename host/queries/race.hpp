// Times backends on the same random queries, and checks that they agree.
#pragma once

#include "host/queries/query.hpp"

namespace sufsync::detail {

/// The median of three runs. Times are for one query, but for the upload, which is once an index.
struct Lap {
  Backend backend;
  std::string_view query;
  u64 queries, batch;
  double total_ns, transfer_ns, kernel_ns, upload_ms;
};

/// Where the layout searches on a device too, `count` is timed, on a tenth as many patterns.
/// For each query, batch size and backend. The largest batch is all the queries; smaller ones take
/// the first million. The text is not empty.
std::vector<Lap> race_backends(const Index& index, std::span<const Backend> backends, u64 queries,
                               const Progress& progress);

}  // namespace sufsync::detail
