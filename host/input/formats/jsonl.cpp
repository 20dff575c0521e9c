// JSON Lines, by simdjson. Its on-demand parser checks only what is visited, so every value is.
// That lets through what Python's json module writes: NaN, Infinity, and integers of any size.
#include <simdjson.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "host/base/message.hpp"
#include "host/input/formats/reading.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

namespace json = simdjson::ondemand;

constexpr u64 longest_json_line = u64{1} << 28;
constexpr u64 deepest_json = 256;

bool is_json_number(std::string_view word) {
  const auto take = [&](std::string_view any, u64 most) {
    const u64 count = std::min({word.find_first_not_of(any), word.size(), most});
    word.remove_prefix(count);
    return count != 0;
  };
  const auto digits = [&] { return take("0123456789", word.size()); };
  take("-", 1);
  return (take("0", 1) || digits()) && (!take(".", 1) || digits()) &&
         (!take("eE", 1) || (take("+-", 1), digits())) && word.empty();
}

/// The code of an escape of four digits at the start, or 0.
u32 escaped_code(std::string_view text) {
  u32 code = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(&text[2], &text[2] + 4, code, 16).ptr == &text[2] + 4 ? code : 0;
}

/// Half of a surrogate pair has no UTF-8, and becomes U+FFFD. Returns whether there was one.
bool replace_half_pairs(std::span<char> line) {
  const std::string_view text(line.data(), line.size());
  bool found = false;
  for (u64 at = 0; (at = text.find('\\', at)) != std::string_view::npos; at += 2) {
    const u32 code = escaped_code(text.substr(at));
    if (code >> 11 != 0xd800 >> 11) continue;
    if (code < 0xdc00 && escaped_code(text.substr(at + 6)) >> 10 == 0xdc00 >> 10) {
      at += 6;
    } else {
      std::ranges::copy(std::string_view("fffd"), &line[at + 2]);
      found = true;
    }
  }
  return found;
}

class JsonLines {
 public:
  JsonLines(std::unique_ptr<Source> source, const Reading& reading)
      : lines_(std::move(source), reading.slice), reading_(reading) {}

  void run() {
    while (const auto line = lines_.whole_line(longest_json_line)) {
      if (!trimmed(*line).empty()) read_line(trimmed(*line));
    }
  }

 private:
  [[noreturn]] void invalid(const std::string& why) const {
    lines_.refuse("it is not valid JSON: " + why);
  }

  template <class Value>
  Value get(simdjson::simdjson_result<Value> result) const {
    if (result.error() == simdjson::MEMALLOC) throw std::bad_alloc();
    if (result.error() == simdjson::STRING_ERROR) invalid("a string has a bad escape");
    if (result.error() != simdjson::SUCCESS) invalid(simdjson::error_message(result.error()));
    return std::move(result).value_unsafe();
  }

  static bool is_string(json::value& value) { return value.raw_json_token().starts_with('"'); }

  void check(json::value value, u64 depth) const {
    if (depth > deepest_json)
      lines_.refuse("it is nested past the limit of " + std::to_string(deepest_json));
    const std::string_view word = trimmed(value.raw_json_token());
    if (word.starts_with('{')) {
      for (auto field : get(value.get_object())) check(get(std::move(field)).value(), depth + 1);
    } else if (word.starts_with('[')) {
      for (auto item : get(value.get_array())) check(get(item), depth + 1);
    } else if (word.starts_with('"')) {
      get(value.get_raw_json_string());
    } else if (!is_json_number(word) && word != "true" && word != "false" && word != "null" &&
               word != "NaN" && word != "Infinity" && word != "-Infinity") {
      invalid(detail::quoted(word) + " is no value");
    }
  }

  json::document parse(std::string_view line) {
    if (line.front() != '{')
      lines_.refuse("each line must be a JSON object, and this starts with " +
                    detail::quoted(line));
    if (line.size() + simdjson::SIMDJSON_PADDING > padded_.size()) {
      // The line as it was joined, this copy, its strings, and where its values are.
      reading_.memory.hold_for_reading(lines_.place() + ": the line", 5 * line.size());
      padded_.resize(line.size() + line.size() / 4 + simdjson::SIMDJSON_PADDING);
    }
    std::ranges::copy(line, padded_.begin());
    if (replace_half_pairs({padded_.data(), line.size()}))
      note_once("files with half a surrogate pair", "half of a surrogate pair is read as U+FFFD");
    std::fill_n(padded_.data() + line.size(), simdjson::SIMDJSON_PADDING, ' ');
    return get(parser_.iterate(padded_.data(), line.size(), padded_.size()));
  }

  std::string_view text_in(json::value& value) {
    if (is_string(value)) return get(value.get_string());
    const std::string field = detail::quoted(reading_.rules.field);
    if (trimmed(value.raw_json_token()) != "null")
      lines_.refuse("its field " + field + " is not a string");
    note_once("files with a null text", "its field " + field + " is null, and is read as empty");
    return {};
  }

  /// For the first line of the file that it is true of.
  void note_once(const std::string& kind, const std::string& text) {
    if (noted_.insert(kind).second) reading_.notes.add(kind, lines_.place() + ": " + text);
  }

  void read_line(std::string_view line) {
    const InputRules& rules = reading_.rules;
    json::document document = parse(line);
    std::optional<std::string_view> text, name;
    for (auto item : get(document.get_object())) {
      json::field field = get(std::move(item));
      const std::string_view key = get(field.unescaped_key());
      json::value value = field.value();
      if ((key == rules.field && text) || (key == rules.name_field && name))
        lines_.refuse("it has the field " + detail::quoted(key) + " twice");
      if (key == rules.field) {
        text = text_in(value);
        if (key == rules.name_field) name = text;
      } else if (key == rules.name_field && is_string(value)) {
        name = get(value.get_string());
      } else {
        const std::string_view word = trimmed(value.raw_json_token());
        if (key == rules.name_field && is_json_number(word)) name = word;
        check(value, 1);
      }
    }
    if (document.current_location().error() != simdjson::OUT_OF_BOUNDS)
      invalid("more follows the object");
    if (!text)
      lines_.refuse("it has no field " + detail::quoted(rules.field) + "; --field names another");
    if (name && name->size() > longest_name)
      lines_.refuse("the name is past the limit of " + std::to_string(longest_name) + " bytes");
    if (!name && rules.name_field != InputRules().name_field) {
      note_once("files with unnamed records", "no string or number is in " +
                                                  detail::quoted(rules.name_field) +
                                                  ", so a number names the record");
    }
    reading_.sink.start_record(name ? *name : reading_.numbered_name(lines_.line_number()),
                               lines_.bookmark());
    reading_.sink.append(as_bytes(*text));
  }

  LineReader lines_;
  const Reading& reading_;
  json::parser parser_;
  std::vector<char> padded_;
  std::set<std::string> noted_;
};

}  // namespace

void read_jsonl(std::unique_ptr<Source> source, const Reading& reading) {
  JsonLines(std::move(source), reading).run();
}

/// People index JSON as text too, so content alone never decides for it.
Likeness like_jsonl(const Head& head) {
  if (head.lines().empty()) return Likeness::none;
  const std::string_view first = head.lines().front();
  const bool is_cut = head.lines().size() == 1 && !head.is_whole();
  return first.starts_with('{') && trimmed_left(first.substr(1)).starts_with('"') &&
                 (is_cut || first.ends_with('}'))
             ? Likeness::starts_so
             : Likeness::none;
}

}  // namespace sufsync::detail
