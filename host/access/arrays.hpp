// Batches of SA, ISA and LCP queries.
#pragma once

#include <sufsync/cuda.hpp>

#include "host/index/index_data.hpp"

namespace sufsync::detail {

inline const char* name_of(Query query) {
  return std::array{"sa", "isa", "lcp"}[static_cast<u64>(query)];
}
/// Returns the word for what the query takes.
inline const char* noun_of(Query query) { return query == Query::isa ? "position" : "rank"; }

/// Returns the method of DeviceIndex that answers the query.
inline auto device_query(Query query) {
  using cuda::DeviceIndex;
  return std::array{&DeviceIndex::sa, &DeviceIndex::isa,
                    &DeviceIndex::lcp}[static_cast<u64>(query)];
}

/// Throws if the index was built without this array. `action` is what needs it, if not the query
/// itself.
void check_answerable(Only only, Query query, const char* action = nullptr);

void check_lcp(bool has_lcp);

struct DeviceTimes;

/// Index::sa, isa or lcp. T is u32 or u64. A device adds to `times`.
template <class T>
void answer(const IndexData& index, Query query, std::span<const T> queries, std::span<T> answers,
            const QueryOptions& how, DeviceTimes* times = nullptr);

/// Returns SA for consecutive ranks.
std::vector<u64> positions_of(const IndexData& index, Interval ranks,
                              Backend backend = Backend::automatic);

/// Finds the positions of ranges of ranks, in parallel. Those of range i go to `positions`, from
/// starts[i] to starts[i + 1]. They belong to the range's first ranks, in the order of those ranks.
void read_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions);

}  // namespace sufsync::detail
