// Lists the windows of a text that repeat, the commonest first.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Consecutive windows, each of which occurs `count` times.
struct CommonRun {
  u64 count;
  Interval starts;

  [[nodiscard]] bool comes_before(const CommonRun& other) const {
    return count != other.count ? count > other.count : starts.begin < other.starts.begin;
  }
};

/// Calls `take` with runs that hold the first occurrence of each window that repeats, a page at a
/// time and in order, until it returns false. The index is a file with LCP and both arrays.
void for_common_windows(const IndexData& index, const QueryOptions& how, u64 length,
                        const std::function<bool(std::vector<CommonRun>)>& take);

}  // namespace sufsync::detail
