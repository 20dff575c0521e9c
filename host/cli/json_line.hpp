// Writes an object of JSON on one line.
#pragma once

#include "host/base/json.hpp"
#include "host/cli/output.hpp"

namespace sufsync::cli {

class JsonLine {
 public:
  explicit JsonLine(Output& output) : output_(output) {}

  JsonLine& number(std::string_view key, u64 value) { return add(key, std::to_string(value)); }
  JsonLine& text(std::string_view key, std::string_view value) {
    return add(key, detail::json_of(value));
  }
  /// Tokens are a list of numbers, and bytes a string.
  JsonLine& symbols(std::string_view key, std::span<const u32> values, Content content) {
    if (content != Content::tokens) return text(key, std::string(values.begin(), values.end()));
    std::string list = "[";
    for (const u32 token : values) (list += list.size() == 1 ? "" : ", ") += std::to_string(token);
    return add(key, list + ']');
  }
  void end() { output_.column("}").end_row(); }

 private:
  JsonLine& add(std::string_view key, const std::string& value) {
    (((output_.text() += std::exchange(is_first_, false) ? "{\"" : ", \"") += key) += "\": ") +=
        value;
    return *this;
  }

  Output& output_;
  bool is_first_ = true;
};

}  // namespace sufsync::cli
