#include "host/input/formats/unread.hpp"

#include <algorithm>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/token_tables.hpp"

namespace sufsync::detail {
namespace {

bool starts_with_any(std::string_view line, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](auto start) { return line.starts_with(start); });
}

bool has_control_bytes(std::string_view bytes) {
  return std::ranges::any_of(bytes, [](char c) {
    return static_cast<u8>(c) < ' ' && (c < '\t' || c > '\r') && c != '\x1b';
  });
}

/// Without a header: eleven columns or more, of which the second is the flags.
bool is_alignment(std::string_view line) {
  const std::string_view flags = line.substr(line.find('\t') + 1);
  const u64 digits = flags.find_first_not_of("0123456789");
  return std::ranges::count(line, '\t') >= 10 && digits != 0 && digits <= 4 &&
         flags[digits] == '\t' &&
         (line.find("M\t") != std::string_view::npos ||
          line.find("\t*\t") != std::string_view::npos);
}

}  // namespace

std::string advice_on_unread(const Head& head, const std::string& extension) {
  const std::string_view bytes = head.bytes();
  const std::string_view first = head.lines().empty() ? "" : head.lines().front();
  const auto is_named = [&](std::string_view list) {
    return !bytes.empty() && is_listed(extension, list);
  };
  // A stream of Arrow starts with a marker and the size of its schema, which is a multiple of 8.
  if (bytes.starts_with("ARROW1") || is_named(".arrow .arrows .feather ") ||
      (bytes.starts_with("\xff\xff\xff\xff") && bytes.size() > 16 && bytes[4] % 8 == 0 &&
       bytes.substr(7, 5) == std::string_view("\0\x10\0\0\0", 5)))
    return "seems to be Arrow; in Python, with the extra [arrow], "
           "sufsync.Index.build(FILE, field=\"text\") reads its records";
  if (bytes.starts_with(megatron_signature))
    return "seems to be Megatron's X.idx, which is read with the X.bin beside it";
  if (is_named(".bin .ds .npy .u16 .u32 .tokens ") && has_control_bytes(bytes))
    return "may be tokens with no header; " + option_name("format", "u16") + " or " +
           option_name("format", "u32") + " reads those";
  if (first.starts_with("LOCUS  ") || is_named(".gb .gbk .gbff .genbank "))
    return "seems to be GenBank; any2fasta makes FASTA of it";
  if ((first.starts_with("ID   ") && first.ends_with("BP.")) || is_named(".embl "))
    return "seems to be EMBL; any2fasta makes FASTA of it";
  if (first.starts_with("H\tVN:Z:") || is_named(".gfa .rgfa ") ||
      (first.starts_with("S\t") && std::ranges::count(first, '\t') >= 2 &&
       first.find_first_of("ACGTN*", first.find('\t', 2)) == first.find('\t', 2) + 1))
    return "seems to be GFA; gfatools gfa2fa makes FASTA of its segments, and odgi paths -f of its "
           "paths";
  if (starts_with_any(first, {"@HD\t", "@SQ\t", "@RG\t", "@PG\t", "@CO\t"}) || is_named(".sam ") ||
      is_alignment(first))
    return "seems to be SAM; samtools fasta makes FASTA of it";
  if (first.starts_with("##fileformat=VCF"))
    return "seems to be VCF; bcftools consensus makes FASTA of it and its reference";
  return {};
}

}  // namespace sufsync::detail
