// The names of the public enums' values. Those of Format are in the table of input formats.
#include <array>

#include <sufsync/options.hpp>

namespace sufsync {
namespace {

template <class Enum, std::size_t N>
std::string_view name_in(const std::array<std::string_view, N>& names, Enum value) {
  const auto number = static_cast<std::size_t>(value);
  return number < N ? names[number] : "unknown";
}

}  // namespace

std::string_view name(Backend backend) {
  return name_in<Backend, 7>({"auto", "scalar", "avx2", "avx512", "neon", "thrust", "cuda"},
                             backend);
}

std::string_view name(Layout layout) {
  return name_in<Layout, 3>({"auto", "sync", "walk"}, layout);
}

std::string_view name(PrefixStructure prefix) {
  return name_in<PrefixStructure, 3>({"auto", "direct", "wavelet"}, prefix);
}

std::string_view name(PatternFormat format) {
  return name_in<PatternFormat, 6>({"auto", "lines", "fasta", "fastq", "jsonl", "table"}, format);
}

std::string_view name(Holder holder) {
  return name_in<Holder, 4>({"record", "file", "sample", "haplotype"}, holder);
}

std::string_view name(Strand strand) {
  return name_in<Strand, 3>({"auto", "forward", "both"}, strand);
}

std::string_view name(Only only) { return name_in<Only, 3>({"both", "sa", "isa"}, only); }

}  // namespace sufsync
