#include "host/file/manifest.hpp"

#include <charconv>

#include <simdjson.h>

#include <sufsync/index.hpp>

#include "host/base/json.hpp"
#include "host/base/message.hpp"
#include "host/file/files.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 manifest_version = 1;
constexpr u64 most_manifest_bytes = u64{1} << 31;
constexpr std::array<std::string_view, 3> content_names{"text", "sequences", "tokens"};

template <class Options, class Visit>
void visit_flags(Options& flags, const Visit& visit) {
  visit("format", flags.format);
  visit("field", flags.field);
  visit("field_is_given", flags.field_is_given);
  visit("name_field", flags.name_field);
  visit("separator", flags.separator);
  visit("decompress", flags.decompress);
  visit("skip_bad_lines", flags.skip_bad_lines);
  visit("fold", flags.fold);
  visit("name_by_file", flags.name_by_file);
  visit("layout", flags.layout);
  visit("prefix", flags.prefix);
  visit("tau", flags.tau);
  visit("levels", flags.levels);
  visit("stride", flags.stride);
  visit("max_bits", flags.max_bits);
  visit("only", flags.only);
  visit("lcp", flags.lcp);
  visit("fast_search", flags.fast_search);
  visit("memory", flags.memory);
  visit("shard_size", flags.shard_size);
}

template <class Value>
std::string json_value(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return json_of(name(value));
  } else if constexpr (std::is_same_v<Value, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_arithmetic_v<Value>) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
  } else if constexpr (std::is_same_v<Value, std::string>) {
    return json_of(value);
  } else {
    return value ? json_value(*value) : "null";
  }
}

/// simdjson refuses half a pair, so each becomes a zero byte and its two digits. A zero byte of the
/// string itself does the same.
std::string without_half_pairs(std::string_view text) {
  std::string json;
  json.reserve(text.size() + simdjson::SIMDJSON_PADDING);
  for (u64 at = 0; (at = text.find('\\')) != npos;) {
    const std::string_view escape = text.substr(at, 6);
    const bool is_pair =
        escape.starts_with("\\ud") && escape.size() == 6 && escape[3] >= '8' && escape[3] <= 'b';
    const bool is_byte = escape.starts_with("\\udc") || escape == "\\u0000";
    const u64 taken = min_of(text.size(), at + (is_pair ? 12 : (is_byte ? 4 : 2)));
    json += text.substr(0, is_byte ? at : taken);
    if (is_byte) json += "\\u0000";
    text.remove_prefix(taken);
  }
  return json += text;
}

/// What the parser throws, before the error gets its words.
struct BadManifest : std::exception {};

u64 number_of_hexadecimal(std::string_view digits, u64 size) {
  u64 number = 0;
  const auto [stop, failure] =
      std::from_chars(digits.data(), digits.data() + digits.size(), number, 16);
  if (failure != std::errc() || stop != digits.data() + digits.size() || digits.size() != size)
    throw BadManifest();
  return number;
}

std::string bytes_of_string(std::string_view text) {
  std::string bytes;
  for (u64 at = 0; (at = text.find('\0')) != npos; text.remove_prefix(at + 3))
    (bytes += text.substr(0, at)) +=
        static_cast<char>(number_of_hexadecimal(text.substr(at + 1, 2), 2));
  return bytes += text;
}

using Json = simdjson::dom::element;

template <class Value>
void read_value(Json json, Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    for (value = {}; name(value) != std::string_view(json);
         value = static_cast<Value>(static_cast<int>(value) + 1)) {
      if (name(value) == "unknown") throw BadManifest();
    }
    if (name(value) == "unknown") throw BadManifest();
  } else if constexpr (std::is_same_v<Value, bool> || std::is_same_v<Value, double>) {
    value = Value(json);
  } else if constexpr (std::is_integral_v<Value>) {
    if (!std::in_range<Value>(u64(json))) throw BadManifest();
    value = static_cast<Value>(u64(json));
  } else if constexpr (std::is_same_v<Value, std::string>) {
    value = bytes_of_string(json);
  } else if (!json.is_null()) {
    read_value(json, value.emplace());
  }
}

/// Calls read(value) if the object has this key.
template <class Read>
void read_if_there(Json object, std::string_view key, const Read& read) {
  if (Json value; object.get_object().value()[key].get(value) == simdjson::SUCCESS) read(value);
}

Manifest::Summary summary_of(Json root, Json flags) {
  Manifest::Summary summary;
  visit_flags(summary.flags, [&](std::string_view key, auto& value) {
    read_if_there(flags, key, [&](Json json) { read_value(json, value); });
  });
  read_if_there(root, "content", [&](Json json) {
    const auto* const found = std::ranges::find(content_names, std::string_view(json));
    if (found == content_names.end()) throw BadManifest();
    summary.content = static_cast<Content>(found - content_names.begin());
  });
  read_if_there(root, "has_jsonl", [&](Json json) { read_value(json, summary.has_jsonl); });
  read_value(root["records"].value(), summary.records);
  for (const Json name : root["names"].get_array()) read_value(name, summary.names.emplace_back());
  return summary;
}

Manifest manifest_of(Json root) {
  Manifest manifest;
  for (const Json entry : root["shards"].get_array()) {
    Manifest::Shard& shard = manifest.shards.emplace_back();
    read_value(entry["file"].value(), shard.file);
    read_value(entry["n"].value(), shard.n);
    read_if_there(entry, "id", [&](Json id) { shard.id = number_of_hexadecimal(id, 16); });
    if (shard.file.empty() || shard.file.find('\0') != npos || shard.n >= max_text_size)
      throw BadManifest();
  }
  if (manifest.shards.empty()) throw BadManifest();
  read_if_there(root, "files", [&](Json files) {
    for (const auto [path, name] : files.get_object())
      manifest.paths.emplace_back(bytes_of_string(path), bytes_of_string(name));
  });
  read_if_there(root, "flags", [&](Json flags) { manifest.summary = summary_of(root, flags); });
  return manifest;
}

/// Writes a line for each item, between two brackets.
template <class Items, class LineOf>
void add_lines(std::string& json, std::string_view brackets, const Items& items,
               const LineOf& line_of) {
  json += brackets[0];
  for (const auto& item : items)
    (json += &item == &items.front() ? "\n  " : ",\n  ") += line_of(item);
  (json += items.empty() ? "" : "\n ") += brackets[1];
}

}  // namespace

std::string read_manifest(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / manifest_name;
  if (std::error_code unknown;
      !is_regular_file(path, unknown) && unknown != std::errc::permission_denied) {
    throw Error(shown(folder) + ": is a folder without " + std::string(manifest_name) +
                ", so it is no index, or its build has not finished");
  }
  const InputFile file(path);
  if (file.size() > most_manifest_bytes)
    throw Error(file.name() + " is past the limit of " + shown_bytes(most_manifest_bytes));
  std::string text(file.size().value_or(0), '\0');
  file.read_at(0, {reinterpret_cast<u8*>(text.data()), text.size()});
  return text;
}

Manifest parse_manifest(std::string_view text, const std::filesystem::path& folder) {
  const std::string name = shown(folder / manifest_name);
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  try {
    simdjson::dom::parser parser;
    const std::string json = without_half_pairs(text);
    const Json root = parser.parse(json);
    if (u64(root["version"]) > manifest_version)
      throw Error(name + " is of a newer version: upgrade sufsync");
    return manifest_of(root);
  } catch (const simdjson::simdjson_error& error) {
    if (error.error() == simdjson::MEMALLOC) throw std::bad_alloc();
  } catch (const BadManifest&) {
  }
  throw Error(name + " is damaged, or is no manifest of shards");
}

std::string flags_text(const BuildOptions& flags) {
  std::string json;
  visit_flags(flags, [&](std::string_view key, const auto& value) {
    json += (json.empty() ? "{" : ", ") + json_of(key) + ": " + json_value(value);
  });
  return json + '}';
}

std::string manifest_text(const Manifest& manifest) {
  std::string json = "{\n \"version\": " + json_value(manifest_version) + ",\n \"shards\": ";
  add_lines(json, "[]", manifest.shards, [](const Manifest::Shard& shard) {
    return "{\"file\": " + json_of(shard.file) + ", \"n\": " + json_value(shard.n) +
           (shard.id ? ", \"id\": " + json_of(hexadecimal(*shard.id)) : "") + '}';
  });
  if (!manifest.paths.empty()) {
    add_lines(json += ",\n \"files\": ", "{}", manifest.paths, [](const auto& entry) {
      return json_of(entry.first) + ": " + json_of(entry.second);
    });
  }
  if (const std::optional<Manifest::Summary>& summary = manifest.summary) {
    json += ",\n \"flags\": " + flags_text(summary->flags) +
            ",\n \"records\": " + json_value(summary->records);
    if (summary->has_jsonl) json += ",\n \"has_jsonl\": true";
    if (const std::optional<Content> content = summary->content)
      json += ",\n \"content\": " + json_of(content_names[static_cast<u64>(*content)]);
    add_lines(json += ",\n \"names\": ", "[]", summary->names, json_of);
  }
  return json += "\n}\n";
}

bool is_shard_name(std::string_view name) {
  constexpr u64 least = 20;
  const u64 end = name.find_first_not_of("0123456789abcdef-");
  return end != npos && end >= least && name.substr(end) == ".sfx";
}

bool is_folder_of_shards(const std::filesystem::path& path) {
  std::error_code failure;
  if (!is_regular_file(path / manifest_name, failure)) return false;
  for (std::filesystem::directory_iterator entry(path, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    if (is_shard_name(entry->path().filename().native())) return true;
  }
  try {
    return !parse_manifest(read_manifest(path), path).shards.empty();
  } catch (const Error&) {
    return false;  // Other programs write files of this name too.
  }
}

}  // namespace sufsync::detail
