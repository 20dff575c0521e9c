// A batch in the sync layout.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

template <class View>
struct SyncBatch {
  const View& view;
  const SyncRoutines<View>& routines;

  void operator()(std::span<const u64> queries, u64* answers) const {
    routines.batch(view, queries.data(), answers, queries.size());
  }

  void operator()(std::span<const u32> queries, u32* answers) const {
    routines.narrow_batch(view, queries.data(), answers, queries.size());
  }
};

/// As Structure::answer.
template <class View, class T>
void answer_sync(const View& view, u64 n, const SyncRoutines<View>& routines, Regrouping regrouping,
                 std::span<const T> queries, T* answers) {
  const SyncBatch<View> batch{view, routines};
  if (regrouping.buckets == 0) return batch(queries, answers);
  regroup(regrouping, n, queries, answers, batch);
}

}  // namespace sufsync::detail
