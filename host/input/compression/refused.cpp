#include "host/input/compression/refused.hpp"

#include <array>

namespace sufsync::detail {

std::string_view refused_container(Source& source) {
  using namespace std::string_view_literals;
  using Header = std::span<const u8>;
  struct Container {
    std::string_view name, signature;
    u64 size = 0;  // of the header, if more than the signature is checked
    bool (*valid)(Header header) = nullptr;
  };
  static constexpr std::array<Container, 17> containers{{
      {"a zip archive", "PK\3\4", 10, [](Header h) { return h[4] < 100 && h[9] == 0; }},
      {"a zip archive", "PK\5\6\0\0\0\0"sv},
      {"a zip archive", "PK\7\x08PK\3\4"},
      {"a 7z archive", "7z\xbc\xaf\x27\x1c"},
      {"a RAR archive", "Rar!\x1a\x07"},
      {"LZ4 data", "\x04\x22\x4d\x18", 6,
       [](Header h) { return h[4] >> 6 == 1 && (h[5] & 0x8f) == 0; }},
      {"LZ4 data", "\x02\x21\x4c\x18"},
      {"compress (.Z) data", "\x1f\x9d", 3, [](Header h) { return h[2] >= 0x89 && h[2] <= 0x90; }},
      {"lzip data", "LZIP\1"},
      {"LZMA data", "\x5d\0\0"sv, 13, [](Header h) { return load_word(&h[5]) == ~u64{0}; }},
      {"lzop data", "\x89LZO\0\r\n\x1a\n"sv},
      {"Snappy data", "\xff\6\0\0sNaPpY"sv},
      {parquet_name, "PAR1\x15"},
      {"a BAM file", "BAM\1"},
      {"a CRAM file", "CRAM", 6, [](Header h) { return h[4] >= 1 && h[4] <= 4 && h[5] <= 1; }},
      {"a 2bit file", "\x43\x27\x41\x1a\0\0\0\0"sv},
      {"an SRA archive", "NCBI.sra", 9, [](Header h) { return h[8] == 0x88 || h[8] == 5; }},
  }};
  for (const Container& row : containers) {
    if (!source.starts_with(row.signature)) continue;
    const Header header = source.peek(row.size);
    if (row.valid == nullptr || (header.size() == row.size && row.valid(header))) return row.name;
  }
  return {};
}

}  // namespace sufsync::detail
