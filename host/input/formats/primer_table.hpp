// Tables of pairs of primers, as spreadsheets save them.
#pragma once

#include <sufsync/patterns.hpp>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

/// A row has a name, a forward primer and a reverse one, unless a header gives another order.
PrimerPairs read_primer_table(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
