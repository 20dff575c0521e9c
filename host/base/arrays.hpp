// The two arrays, as queries ask them and as an index holds them.
#pragma once

#include <sufsync/options.hpp>

namespace sufsync::detail {

/// A layout is never asked for `lcp`, which is `sa` and one more step.
enum class Query { sa, isa, lcp };

struct Arrays {
  bool sa = true, isa = true;

  [[nodiscard]] bool has(Query query) const { return query == Query::isa ? isa : sa; }
};

inline Arrays arrays_of(Only only) { return {only != Only::isa, only != Only::sa}; }

}  // namespace sufsync::detail
