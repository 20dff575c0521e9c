// Finds the positions whose window, the string of `least` symbols there, occurs again.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Returns a bit for each position, which is set if its window repeats. With `keep_first` it is set
/// only if the window also occurs `least` symbols earlier, or more. The index has LCP.
BitBuffer repeated_windows(const IndexData& index, Backend backend, u64 least, bool keep_first);

}  // namespace sufsync::detail
