// `sufsync info`.
#include <nlohmann/json.hpp>

#include "host/cli/arguments.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

std::string as_json(const Info& info) {
  nlohmann::ordered_json json{{"n", info.n},
                              {"sigma", info.sigma},
                              {"records", info.records},
                              {"layout", name(info.layout)},
                              {info.tau != 0 ? "tau" : "stride", info.tau + info.stride},
                              {"levels", info.levels},
                              {"only", name(info.only)},
                              {"lcp", info.lcp},
                              {"searchable", info.searchable},
                              {"fast_search", info.fast_search},
                              {"bytes", info.bytes},
                              {"bits_per_symbol", info.bits_per_symbol},
                              {"packed_text_bits", info.packed_text_bits},
                              {"worst_case_bound_bits", info.worst_case_bound_bits},
                              {"format_version", info.format_version},
                              {"input_format", info.input_format_name()}};
  if (info.prefix != PrefixStructure::automatic) json["prefix"] = name(info.prefix);
  if (!info.fold.empty()) json["fold"] = detail::printable(info.fold);
  if (info.shards != 0) json["shards"] = info.shards;
  for (const auto& [part, bytes] : info.parts) json["parts"][part] = bytes;
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::string as_table(const Info& info) {
  std::string text;
  const auto row = [&](std::string_view label, const std::string& value) {
    text += padded(label, 18) + value + "\n";
  };
  row("symbols", std::to_string(info.n));
  row("distinct symbols", std::to_string(info.sigma));
  row("records", std::to_string(info.records));
  if (info.shards != 0) row("shards", std::to_string(info.shards));
  row("input format", std::string(info.input_format_name()));
  if (!info.fold.empty()) row("folded", "by Unicode " + detail::printable(info.fold));
  row("structure", describe_layout(info));
  row("format version", std::to_string(info.format_version));
  const auto size_row = [&](std::string_view label, double bits, const char* remark) {
    row(label, detail::shown_bytes(static_cast<u64>(bits / 8)) + ", " +
                   fixed(info.n == 0 ? 0 : bits / static_cast<double>(info.n), 2) +
                   " bits a symbol" + remark);
  };
  size_row("size", 8 * static_cast<double>(info.bytes), "");
  size_row("packed text", static_cast<double>(info.packed_text_bits), "");
  size_row("worst-case bound", info.worst_case_bound_bits, " (repetitive text can go below it)");

  auto parts = info.parts;
  std::ranges::stable_sort(parts, std::greater(), [](const auto& part) { return part.second; });
  const auto add_part = [&](std::string_view part, u64 bytes) {
    const double bits =
        info.bits_per_symbol * static_cast<double>(bytes) / static_cast<double>(info.bytes);
    text +=
        padded(part, 28) + padded(std::to_string(bytes), -14) + padded(fixed(bits, 2), -15) + "\n";
  };
  text += "\n" + padded("part", 28) + padded("bytes", -14) + padded("bits a symbol", -15) + "\n";
  u64 small = 0;
  for (const auto& [part, bytes] : parts) {
    if (bytes < info.bytes / 1000) {
      small += bytes;
    } else {
      add_part(part, bytes);
    }
  }
  if (small != 0) add_part("(smaller parts)", small);
  return text;
}

struct InfoCommand : Command {
  IndexArguments from;
  bool json = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.on("--json", json, "Print JSON");
  }

  void run() override {
    const Info info = from.open().info();
    print(json ? as_json(info) : as_table(info));
  }
};

const bool info_is_listed = list_command<InfoCommand>(
    {Group::indexes, "info", "Describe an index, and where its bytes go", {"text.sfx --json"}});

}  // namespace
}  // namespace sufsync::cli
