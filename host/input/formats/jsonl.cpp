// JSON Lines, by simdjson. Its on-demand parser checks only what is visited, so every value is.
// That lets through what Python's json module writes: NaN, Infinity, and integers of any size.
#include <simdjson.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "host/base/message.hpp"
#include "host/input/formats/json_escapes.hpp"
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

/// Half of a surrogate pair has no UTF-8, and becomes U+FFFD. Returns whether there was one.
bool replace_half_pairs(std::span<char> line) {
  const std::string_view text(line.data(), line.size());
  bool found = false;
  for (u64 at = 0; (at = text.find('\\', at)) != std::string_view::npos; at += 2) {
    if (escaped_code(text.substr(at)) >> 11 != 0xd800 >> 11) continue;
    if (is_surrogate_pair(text.substr(at))) {
      at += 6;
    } else {
      std::ranges::copy(std::string_view("fffd"), &line[at + 2]);
      found = true;
    }
  }
  return found;
}

/// The value of a field that is sought. Its name may be a path, such as a.b.
struct SoughtField {
  enum class Kind { missing, null, string, strings, number, tokens, other };
  struct Piece {
    std::string_view text;
    const char* start;
  };

  Kind kind = Kind::missing;
  u64 depth = ~u64{0};  // A field that has the whole name wins over a nested one.
  bool is_repeated = false;
  std::string_view text = {};  // of a string or a number; of a bad list, its first bad item
  const char* start = nullptr;
  std::vector<Piece> pieces = {};  // of strings

  /// Adds what one item of a list has.
  void join(const SoughtField& item) {
    is_repeated = is_repeated || item.is_repeated;
    if (item.kind == Kind::missing || kind == Kind::other) return;
    const bool is_text =
        item.kind == Kind::null || item.kind == Kind::string || item.kind == Kind::strings;
    kind = is_text ? Kind::strings : Kind::other;
    if (item.kind == Kind::other) text = item.text;
    if (item.kind == Kind::string) pieces.push_back({item.text, item.start});
    pieces.insert(pieces.end(), item.pieces.begin(), item.pieces.end());
  }
};

/// The rest of each sought name that can still match inside an object: first that of the text's
/// field, and then that of the name's field.
using Paths = std::array<std::optional<std::string_view>, 2>;

class JsonLines {
 public:
  JsonLines(std::unique_ptr<Source> source, const Reading& reading)
      : lines_(std::move(source), reading.slice, false, reading.copy), reading_(reading) {}

  void run() {
    for (;;) {
      if (padded_.size() >> 20 != 0 && reading_.memory.make_room) free_long_line();
      try {
        const auto line =
            lines_.whole_line(longest_json_line, [this](u64 size) { check_joined(size); });
        if (!line) return;
        if (!trimmed(*line).empty()) read_line(*line);
        reading_.sink.end_line(lines_.bookmark(), lines_.end_offset(), false);
      } catch (const BadLine& bad) {
        if (!reading_.rules.skip_bad_lines) throw;
        reading_.notes.add_skipped_line(bad.what());
        reading_.sink.end_line(lines_.bookmark(), lines_.end_offset(), true);
      }
    }
  }

 private:
  using Kind = SoughtField::Kind;

  [[noreturn]] void refuse_depth() const {
    lines_.refuse("it is nested past the limit of " + std::to_string(deepest_json));
  }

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

  void check(json::value value, u64 depth) const {
    if (depth > deepest_json) refuse_depth();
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

  /// The memory is for the line as it was joined, a copy, its strings, and where its values are.
  void hold_line(u64 size) {
    reading_.memory.hold_for_reading(lines_.place() + ": the line", 5 * size);
  }

  /// The shards that follow can use the memory.
  void free_long_line() {
    lines_.shrink();
    decltype(padded_)().swap(padded_);
    decltype(tokens_)().swap(tokens_);
    parser_ = json::parser();
    reading_.memory.hold_only(held_before_);
  }

  /// Of a line that does not fit, the rest is only counted, so that the error gives its whole need.
  void check_joined(u64 size) {
    try {
      if (size >> 20 != 0) hold_line(size);
    } catch (const Error&) {
      for (std::optional<std::string_view> part;
           size <= longest_json_line && (part = lines_.more());)
        size += part->size();
      hold_line(size);
    }
  }

  json::document parse(std::string_view line) {
    if (line.front() != '{')
      lines_.refuse("each line must be a JSON object, and this starts with " +
                    detail::quoted(line));
    if (line.size() + simdjson::SIMDJSON_PADDING > padded_.size()) {
      hold_line(line.size());
      padded_.resize(line.size() + line.size() / 4 + simdjson::SIMDJSON_PADDING);
    }
    std::ranges::copy(line, padded_.begin());
    if (replace_half_pairs({padded_.data(), line.size()}))
      note_once("files with half a surrogate pair", "half of a surrogate pair is read as U+FFFD");
    std::fill_n(padded_.data() + line.size(), simdjson::SIMDJSON_PADDING, ' ');
    return get(parser_.iterate(padded_.data(), line.size(), padded_.size()));
  }

  /// Reads a list of tokens, or of strings.
  SoughtField read_list(json::value value, u64 depth) {
    SoughtField list{Kind::tokens, depth, false, {}, value.raw_json_token().data()};
    tokens_.clear();
    u64 nulls = 0;
    for (auto item : get(value.get_array())) {
      json::value element = get(item);
      const std::string_view word = trimmed(element.raw_json_token());
      u32 token = 0;
      const auto [stop, failure] = std::from_chars(word.data(), word.data() + word.size(), token);
      tokens_.push_back(token);
      if (failure == std::errc() && stop == word.data() + word.size() &&
          (word.front() != '0' || word.size() == 1))
        continue;
      if (list.text.empty()) list.text = word;
      nulls += u64{word == "null"};
      word.starts_with('"') ? list.pieces.push_back({get(element.get_string()), word.data()})
                            : check(element, depth + 1);
    }
    const bool has_strings = reading_.rules.enters_lists && !list.pieces.empty() &&
                             list.pieces.size() + nulls == tokens_.size();
    if (!list.text.empty()) list.kind = has_strings ? Kind::strings : Kind::other;
    if (tokens_.empty()) list.kind = Kind::strings;
    return list;
  }

  SoughtField read_value(json::value value, u64 depth, bool takes_lists) {
    const std::string_view word = trimmed(value.raw_json_token());
    const auto found = [&](Kind kind, std::string_view text) {
      return SoughtField{kind, depth, false, text, word.data()};
    };
    if (word.starts_with('"')) return found(Kind::string, get(value.get_string()));
    if (word.starts_with('[') && takes_lists) return read_list(value, depth);
    check(value, depth);
    if (is_json_number(word)) return found(Kind::number, word);
    return found(word == "null" ? Kind::null : Kind::other, {});
  }

  /// Reads a field of an object, or an item of a list. `inner` has the names that pass into it as
  /// they are.
  void visit(std::string_view key, json::value value, const Paths& paths, Paths inner, u64 depth) {
    std::array<bool, 2> is_best{};
    for (u64 i = 0; i < 2; ++i) {
      const std::string_view path = paths[i].value_or("");
      if (!paths[i] || !path.starts_with(key)) continue;
      is_best[i] = path == key && depth < found_[i].depth;
      if (path == key && depth == found_[i].depth) found_[i].is_repeated = true;
      if (path.substr(key.size()).starts_with('.')) inner[i] = path.substr(key.size() + 1);
    }
    // In a chat, one message's content is a string where another's is a list of parts.
    is_best[0] = is_best[0] || (joins_ != 0 && inner[0] && depth < found_[0].depth &&
                                value.raw_json_token().starts_with('"'));
    const bool goes_in = (inner[0] || inner[1]) && !is_best[0];
    if (goes_in && value.raw_json_token().starts_with('{')) {
      search(get(value.get_object()), inner, depth + 1);
    } else if (goes_in && value.raw_json_token().starts_with('[') && reading_.rules.enters_lists) {
      search_list(value, inner, depth + 1);
    } else if (is_best[0] || is_best[1]) {
      const SoughtField found = read_value(value, depth, is_best[0]);
      for (u64 i = 0; i < 2; ++i) {
        if (is_best[i]) found_[i] = found;
      }
    } else {
      check(value, depth);
    }
  }

  void search(json::object object, const Paths& paths, u64 depth) {
    if (depth > deepest_json) refuse_depth();
    for (auto item : object) {
      json::field field = get(std::move(item));
      const std::string_view key = get(field.unescaped_key());
      visit(key, field.value(), paths, {}, depth);
    }
  }

  /// A number picks one item. Any other name of the text's field is sought in each, and the strings
  /// are joined.
  void search_list(json::value list, Paths paths, u64 depth) {
    if (depth > deepest_json) refuse_depth();
    const std::string_view path = paths[0].value_or(""), head = path.substr(0, path.find('.'));
    const bool joins =
        head.find_first_not_of("0123456789") != std::string_view::npos && depth < found_[0].depth;
    SoughtField joined{Kind::missing, depth};
    const Paths each{joins ? std::exchange(paths[0], std::nullopt) : std::nullopt, std::nullopt};
    u64 number = 0;
    joins_ += u64{joins};
    for (auto item : get(list.get_array())) {
      if (joins) found_[0] = {};
      visit(std::to_string(number++), get(item), paths, each, depth);
      if (joins) joined.join(found_[0]);
    }
    joins_ -= u64{joins};
    if (number == 0) joined.kind = Kind::strings;
    if (joins) found_[0] = joined.kind == Kind::missing ? SoughtField() : std::move(joined);
  }

  void check_fields() {
    const InputRules& rules = reading_.rules;
    const auto& [text, name] = found_;
    if (text.is_repeated || name.is_repeated)
      lines_.refuse("it has the field " +
                    detail::quoted(text.is_repeated ? rules.field : rules.name_field) + " twice");
    if (text.kind == Kind::missing)
      lines_.refuse("it has no field " + detail::quoted(rules.field) + "; " + option_name("field") +
                    " names another");
    if (text.kind == Kind::other && text.text.starts_with('{'))
      lines_.refuse(
          "its field " + detail::quoted(rules.field) +
          " is a list of objects; name the field of theirs that has the text, as in " +
          detail::quoted(rules.field + (rules.field.ends_with("content") ? ".text" : ".content")));
    if (text.kind == Kind::other && !text.text.empty()) {
      lines_.refuse("its field " + detail::quoted(rules.field) + " is a list with " +
                    detail::quoted(text.text) +
                    ", and a token is a whole number from 0 to 2^32 - 1");
    }
    if (text.kind == Kind::other || text.kind == Kind::number)
      lines_.refuse("its field " + detail::quoted(rules.field) +
                    " is not a string, or a list of strings or of tokens");
    if (name.text.size() > longest_name)
      lines_.refuse("the name is past the limit of " + std::to_string(longest_name) + " bytes");
    if (text.kind == Kind::null)
      note_once("files with a null text",
                "its field " + detail::quoted(rules.field) + " is null, and is read as empty");
  }

  /// Adds a note, but only for the first line of the file that it applies to.
  void note_once(const std::string& kind, const std::string& text) {
    if (noted_.insert(kind).second) reading_.notes.add(kind, lines_.place() + ": " + text);
  }

  void read_line(std::string_view line) {
    const InputRules& rules = reading_.rules;
    json::document document = parse(trimmed(line));
    found_ = {};
    joins_ = 0;
    search(get(document.get_object()), {rules.field, rules.name_field}, 1);
    if (document.current_location().error() != simdjson::OUT_OF_BOUNDS)
      invalid("more follows the object");
    check_fields();
    const SoughtField &text = found_[0], &name = found_[1];
    const bool has_name = name.kind == Kind::string || name.kind == Kind::number;
    if (!has_name && rules.name_field != InputRules().name_field) {
      note_once("files with unnamed records", "no string or number is in " +
                                                  detail::quoted(rules.name_field) +
                                                  ", so a number names the record");
    }
    RecordSink& sink = reading_.sink;
    sink.start_record(has_name ? name.text : reading_.numbered_name(lines_.line_number()),
                      lines_.bookmark());
    const u64 offset = lines_.text_offset() + (line.size() - trimmed_left(line).size());
    const auto give = [&](SoughtField::Piece piece) {
      sink.text_starts_at(offset + static_cast<u64>(piece.start - padded_.data()));
      text.kind == Kind::tokens ? sink.append(std::span<const u64>(tokens_))
                                : sink.append(as_bytes(piece.text));
    };
    if (text.kind != Kind::strings) return give({text.text, text.start});
    for (const SoughtField::Piece& piece : text.pieces) {
      if (&piece != text.pieces.data()) sink.append(as_bytes("\n"));
      give(piece);
    }
  }

  LineReader lines_;
  const Reading& reading_;
  u64 held_before_ = reading_.memory.held_for_reading();
  json::parser parser_;
  std::vector<char> padded_;
  std::array<SoughtField, 2> found_;  // as in Paths
  std::vector<u64> tokens_;
  std::set<std::string> noted_;
  u64 joins_ = 0;  // how many lists whose strings are joined lie around the current value
};

}  // namespace

void read_jsonl(std::unique_ptr<Source> source, const Reading& reading) {
  JsonLines(std::move(source), reading).run();
}

/// People also index JSON as plain text, so a file's content alone never makes it JSON Lines.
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
