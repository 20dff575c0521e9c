// Small questions about a JSON object, by simdjson.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Returns the name of a field, nested or not, that is a list of `size` items. The list that starts
/// at the offset `except` does not count.
std::optional<std::string> list_of_size(std::string_view object, u64 size, u64 except);

/// Returns the strings of an object's list or, if `inner` is given, that field of each object in
/// the list. Returns nothing unless the text is such JSON.
std::optional<std::vector<std::string>> strings_in(std::string_view object, std::string_view list,
                                                   std::string_view inner = {});

}  // namespace sufsync::detail
