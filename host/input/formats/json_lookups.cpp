#include "host/input/formats/json_lookups.hpp"

#include <simdjson.h>

namespace sufsync::detail {
namespace {

namespace json = simdjson::ondemand;

std::optional<std::string> find_list(json::object object, u64 size, const char* except, u64 depth) {
  for (json::field field : object) {
    const std::string key(std::string_view(field.unescaped_key()));
    json::value value = field.value();
    const std::string_view start = value.raw_json_token();
    if (start.starts_with('[') && start.data() != except &&
        u64{value.count_elements().value()} == size)
      return key;
    if (!start.starts_with('{') || depth == 0) continue;
    if (const auto inner = find_list(value.get_object(), size, except, depth - 1))
      return key + '.' + *inner;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> list_of_size(std::string_view object, u64 size, u64 except) {
  constexpr u64 deepest = 8;
  const u64 first = min_of(object.find('{'), object.size());
  const simdjson::padded_string padded(object.substr(first));
  json::parser parser;
  try {
    json::document document = parser.iterate(padded);
    return find_list(document.get_object(), size, padded.data() + (except - first), deepest);
  } catch (const simdjson::simdjson_error&) {
    return std::nullopt;  // A name with half a surrogate pair hides the fields after it.
  }
}

std::optional<std::vector<std::string>> strings_in(std::string_view object, std::string_view list,
                                                   std::string_view inner) {
  simdjson::dom::parser parser;
  std::vector<std::string> strings;
  try {
    const simdjson::dom::array items = parser.parse(simdjson::padded_string(object))[list];
    for (const simdjson::dom::element item : items)
      strings.emplace_back(inner.empty() ? item.get_string().value()
                                         : item[inner].get_string().value());
  } catch (const simdjson::simdjson_error&) {
    return std::nullopt;
  }
  return strings;
}

}  // namespace sufsync::detail
