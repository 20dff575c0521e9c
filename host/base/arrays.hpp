// The two arrays, as queries ask them and as an index holds them.
#pragma once

#include <sufsync/options.hpp>

namespace sufsync::detail {

enum class Query { sa, isa };

struct Arrays {
  bool sa = true, isa = true;

  [[nodiscard]] bool has(Query query) const { return query == Query::sa ? sa : isa; }
};

inline Arrays arrays_of(Only only) { return {only != Only::isa, only != Only::sa}; }

}  // namespace sufsync::detail
