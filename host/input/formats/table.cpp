#include "host/input/formats/table.hpp"

#include <algorithm>
#include <array>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/npy.hpp"
#include "host/input/formats/token_tables.hpp"
#include "host/input/formats/unread.hpp"

namespace sufsync {
namespace detail {
namespace {

template <u64 SymbolBytes>
void read_tokens_of(std::unique_ptr<Source> source, const Reading& reading) {
  read_raw_tokens(std::move(source), reading, SymbolBytes);
}

constexpr std::array<InputFormat, 10> format_rows{{
    {Format::automatic, 0, "auto", Content::text, true, "", "", nullptr, nullptr},
    {Format::bytes, 1, "bytes", Content::text, true, "", "", nullptr, read_bytes},
    {Format::fasta, 2, "fasta", Content::sequences, false, ".fa .fasta .fna .faa .fas ",
     ".mfa .ffn .frn .fsa .afa .aln .a2m .a3m .seq .pep .cds ", like_fasta, read_fasta},
    {Format::u16, 3, "u16", Content::tokens, true, "", "", nullptr, read_tokens_of<2>},
    {Format::u32, 4, "u32", Content::tokens, true, "", "", nullptr, read_tokens_of<4>},
    {Format::fastq, 5, "fastq", Content::sequences, false, ".fq .fastq ", "", like_fastq,
     read_fastq},
    {Format::jsonl, 6, "jsonl", Content::text, false, ".jsonl .ndjson ", "", like_jsonl,
     read_jsonl},
    {Format::lines, 7, "lines", Content::text, false, "", "", nullptr, read_lines},
    {Format::npy, 8, "npy", Content::tokens, true, "", "", like_npy, read_npy_tokens},
    {Format::megatron, 9, "megatron", Content::tokens, false, "", "", nullptr, read_megatron},
}};

const InputFormat* find_format(Format format) {
  const auto* found = std::ranges::find(format_rows, format, &InputFormat::format);
  return found == format_rows.end() ? nullptr : found;
}

const InputFormat& format_in_version_1(const std::string& name) {
  const InputFormat& fasta = input_format(Format::fasta);
  std::string plain = name;
  for (char& c : plain) c = static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  if (plain.ends_with(".gz")) plain.resize(plain.size() - 3);
  const bool is_fasta =
      is_listed(plain.substr(min_of(plain.rfind('.'), plain.size())), fasta.extensions);
  return is_fasta ? fasta : input_format(Format::bytes);
}

const InputFormat& format_by_content(Source& source, const InputRules& rules, Notes& notes) {
  const Head head(source);
  const std::string extension = plain_extension(source.name());
  const InputFormat* named = nullptr;
  const InputFormat* similar = nullptr;
  for (const InputFormat& row : format_rows) {
    const Likeness likeness = row.likeness == nullptr ? Likeness::none : row.likeness(head);
    if (likeness == Likeness::well_formed) return row;
    if (likeness == Likeness::starts_so) similar = &row;
    if (is_listed(extension, row.extensions)) named = &row;
  }
  if (named != nullptr) return *named;
  if (rules.field_is_given && starts_as_object(head)) return input_format(Format::jsonl);
  if (similar != nullptr && is_listed(extension, similar->hints)) return *similar;
  if (const std::string advice = advice_on_unread(head, extension); !advice.empty()) {
    notes.add("files read as bytes that are in a format that is not read",
              source.name() + " is read as bytes, though it " + std::string(advice));
  } else if (similar != nullptr) {
    const bool names_fields =
        rules.field != InputRules().field || rules.name_field != InputRules().name_field;
    if (similar->format == Format::jsonl && names_fields) return *similar;
    notes.add("files read as bytes that start like another format",
              source.name() + " is read as bytes, though it starts like " +
                  std::string(similar->name) + "; " + option_name("format", similar->name) +
                  " reads its records");
  }
  return input_format(Format::bytes);
}

}  // namespace

std::span<const InputFormat> input_formats() { return format_rows; }

const InputFormat& input_format(Format format) {
  const InputFormat* row = find_format(format);
  if (row == nullptr) throw UsageError("the format is unknown");
  return *row;
}

const InputFormat& detect_format(Source& source, const InputRules& rules, Notes& notes) {
  const InputFormat& given = input_format(rules.format);
  if (given.content == Content::tokens && given.format != Format::megatron && is_npy(source))
    return input_format(Format::npy);
  if (given.format != Format::automatic) return given;
  return rules.as_version_1 ? format_in_version_1(source.name())
                            : format_by_content(source, rules, notes);
}

}  // namespace detail

std::string_view name(Format format) {
  const detail::InputFormat* row = detail::find_format(format);
  return row != nullptr ? row->name : "unknown";
}

}  // namespace sufsync
