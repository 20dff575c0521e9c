#include "host/input/formats/table.hpp"

#include <sufsync/error.hpp>

#include "host/input/compression/table.hpp"
#include "host/input/formats/fasta.hpp"
#include "host/input/formats/symbols.hpp"

namespace sufsync {
namespace detail {
namespace {

constexpr std::array<InputFormat, 5> format_rows{{
    {Format::automatic, 0, "auto", 1, true, false, "", read_symbols},
    {Format::bytes, 1, "bytes", 1, false, false, "", read_symbols},
    {Format::fasta, 2, "fasta", 1, true, true, ".fa .fasta .fna .faa .fas ", read_fasta},
    {Format::u16, 3, "u16", 2, true, false, "", read_symbols},
    {Format::u32, 4, "u32", 4, true, false, "", read_symbols},
}};

const InputFormat* find_format(Format format) {
  const auto* found = std::ranges::find(format_rows, format, &InputFormat::format);
  return found == format_rows.end() ? nullptr : found;
}

}  // namespace

std::span<const InputFormat> input_formats() { return format_rows; }

const InputFormat& input_format(Format format) {
  const InputFormat* row = find_format(format);
  if (row == nullptr) throw UsageError("the format is unknown");
  return *row;
}

const InputFormat& format_by_name(const std::filesystem::path& path) {
  std::string name = path.filename();
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<u8>(c)));
  for (const Compression& row : compressions()) {
    if (name.ends_with(row.extension)) name.resize(name.size() - row.extension.size());
  }
  const u64 dot = name.rfind('.');
  for (const InputFormat& row : format_rows) {
    if (dot != std::string::npos &&
        row.extensions.find(name.substr(dot) + ' ') != std::string::npos)
      return row;
  }
  return format_rows.front();
}

}  // namespace detail

std::string_view name(Format format) {
  const detail::InputFormat* row = detail::find_format(format);
  return row != nullptr ? row->name : "unknown";
}

}  // namespace sufsync
