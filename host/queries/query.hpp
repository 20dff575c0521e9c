// Batches of SA and ISA queries.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

inline const char* name_of(Query query) { return query == Query::sa ? "sa" : "isa"; }
/// What the query takes.
inline const char* noun_of(Query query) { return query == Query::sa ? "rank" : "position"; }

/// Throws if the index was built without this array. `action` is what needs it, if not the query
/// itself.
void check_answerable(Only only, Query query, const char* action = nullptr);

/// Throws if Index::extract would refuse this range.
void check_extractable(const Index& index, Interval range);

struct DeviceTimes;

/// Index::sa or Index::isa. T is u32 or u64. A device adds to `times`.
template <class T>
void answer(const IndexData& index, Query query, std::span<const T> queries, std::span<T> answers,
            const QueryOptions& how, DeviceTimes* times = nullptr);

}  // namespace sufsync::detail
