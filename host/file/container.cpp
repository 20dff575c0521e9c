#include "host/file/container.hpp"

#include <array>

#include <sufsync/error.hpp>

#include "host/base/checksum.hpp"
#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/file/companions.hpp"

namespace sufsync::detail {
namespace {

constexpr std::array<u8, 8> magic{0x89, 'S', 'U', 'F', 'S', 'Y', 'N', 'C'};
constexpr u32 byte_order = 0x01020304;
constexpr u64 alignment = 64;
constexpr u64 most_entries = 1024;

struct Header {
  std::array<u8, 8> magic;
  u32 version, byte_order;
  u64 n, file_size, entries;
  u64 table_checksum;
  u64 unused;
  u64 checksum;  // of the fields before it
};

struct TableEntry {
  std::array<char, 40> name;  // ends in zeros
  u64 offset;                 // 0 for a number
  u64 value;                  // the number, or the part's size
  u64 checksum;               // of the part and its padding
};
static_assert(sizeof(Header) == alignment && sizeof(TableEntry) == alignment);

template <class T>
std::span<u8> bytes_of(T* items, u64 count = 1) {
  return {reinterpret_cast<u8*>(items), count * sizeof(T)};
}

u64 own_checksum(Header header) {
  return checksum_of(bytes_of(&header).first(offsetof(Header, checksum)));
}

[[noreturn]] void refuse(const InputFile& file, const std::string& why) {
  throw Error(file.name() + ": " + why);
}

[[noreturn]] void damaged(const InputFile& file, const std::string& what) {
  refuse(file, what + " is damaged; restore or rebuild the index");
}

Header read_header(const InputFile& file) {
  const std::optional<u64> known = file.size();
  if (!known) refuse(file, "an index must be a regular file, not a pipe or a device");
  const u64 size = *known;
  if (size == 0) refuse(file, "the file is empty, not a sufsync index");
  Header header{};
  file.read_at(0, bytes_of(&header).first(min_of(size, sizeof header)));
  if (std::memcmp(header.magic.data(), magic.data(), min_of(size, magic.size())) != 0) {
    header.magic = magic;
    if (own_checksum(header) == header.checksum) damaged(file, "the header");
    refuse(file, "not a sufsync index (`sufsync build` makes one)");
  }
  if (size < sizeof header) refuse(file, "the index is cut short, within its header");
  if (own_checksum(header) != header.checksum) {
    // A later format may check its header in another way. So a version that we do not know is
    // believed, unless one that we know would make the checksum right.
    Header ours = header;
    for (ours.version = 1; ours.version <= newest_version; ++ours.version) {
      if (ours.version == header.version || own_checksum(ours) == header.checksum)
        damaged(file, "the header");
    }
  }
  if (header.version > newest_version) {
    refuse(file, "the index has format version " + std::to_string(header.version) +
                     ", and this sufsync reads up to " + std::to_string(newest_version) +
                     ": upgrade sufsync");
  }
  if (header.version == 0 || header.byte_order != byte_order || header.entries > most_entries ||
      header.file_size < (header.entries + 1) * alignment) {
    damaged(file, "the header");
  }
  return header;
}

[[noreturn]] void wrong_size(const InputFile& file, const Header& header, const std::string& what) {
  refuse(file, "the index " + what + ": the file has " + std::to_string(file.size().value_or(0)) +
                   " bytes, and should have " + std::to_string(header.file_size));
}

std::vector<TableEntry> read_table(const InputFile& file, const Header& header) {
  const u64 size = file.size().value_or(0);
  if (size < (header.entries + 1) * alignment)
    wrong_size(file, header, "is cut short, within the table of parts");
  std::vector<TableEntry> table(header.entries);
  file.read_at(sizeof header, bytes_of(table.data(), table.size()));
  if (checksum_of(bytes_of(table.data(), table.size())) != header.table_checksum)
    damaged(file, "the table of parts");
  u64 end = (header.entries + 1) * alignment;
  for (const TableEntry& entry : table) {
    if (entry.name.back() != 0) damaged(file, "the table of parts");
    if (entry.offset == 0) continue;
    if (entry.offset != end || entry.value >> 56 != 0) damaged(file, "the table of parts");
    end += stored_size(entry.value);
    if (end > header.file_size) damaged(file, "the table of parts");
    if (end > size)
      wrong_size(file, header, "is cut short, within part " + detail::quoted(entry.name.data()));
  }
  if (end != header.file_size) damaged(file, "the table of parts");
  if (size != end) wrong_size(file, header, "has bytes after its end");
  return table;
}

Buffer read_whole_file(const InputFile& file, u64 size, bool map) {
  if (map) {
    Buffer memory = Buffer::map(file.descriptor(), size);
    if (memory.data() == nullptr) throw_errno(file.name(), "map");
    return memory;
  }
  try {
    Buffer memory(size);
    for_chunks(size, u64{1} << 22, [&](u64 begin, u64 end) {
      file.read_at(begin, {memory.data() + begin, end - begin});
    });
    return memory;
  } catch (const std::bad_alloc&) {
    refuse(file, "out of memory while loading " + shown_bytes(size) + "; " +
                     flag_or("--no-check", "opening it without the check") +
                     " maps the file instead");
  }
}

}  // namespace

u64 stored_size(u64 size) { return ceil_div(size + part_slack, alignment) * alignment; }

u64 table_size(const Contents& contents) {
  return (1 + contents.numbers.size() + contents.parts.size()) * alignment;
}

u64 write_container(const Contents& contents, OutputFile& file) {
  std::vector<TableEntry> table;
  const auto add = [&](const std::string& name, u64 offset, u64 value, u64 checksum) {
    TableEntry entry{{}, offset, value, checksum};
    if (name.size() >= entry.name.size())
      throw std::logic_error("a part's name is too long: " + name);
    std::ranges::copy(name, entry.name.begin());
    table.push_back(entry);
  };
  for (const auto& [name, value] : contents.numbers) add(name, 0, value, 0);
  u64 end = table_size(contents);
  for (const auto& [name, part] : contents.parts) {
    add(name, end, part.size,
        checksum_of({part.data, part.size}, stored_size(part.size) - part.size));
    end += stored_size(part.size);
  }
  const std::span table_bytes = bytes_of(table.data(), table.size());
  Header header{magic,        contents.version,         byte_order, contents.n, end,
                table.size(), checksum_of(table_bytes), 0,          0};
  header.checksum = own_checksum(header);

  file.write(bytes_of(&header));
  file.write(table_bytes);
  const std::array<u8, part_slack + alignment> zeros{};
  for (const auto& [name, part] : contents.parts) {
    file.write({part.data, part.size});
    file.write({zeros.data(), stored_size(part.size) - part.size});
  }
  return header.checksum;
}

Contents read_container(const std::filesystem::path& path, const OpenOptions& options,
                        Buffer& memory, std::string_view checked) {
  const InputFile file(path);
  const Header header = read_header(file);
  const std::vector<TableEntry> table = read_table(file, header);
  memory = read_whole_file(file, header.file_size, options.map);

  Contents contents{header.version, header.n, {}, {}, header.checksum};
  for (const TableEntry& entry : table) {
    const std::string name = entry.name.data();
    if (entry.offset == 0) {
      contents.numbers[name] = entry.value;
      continue;
    }
    const u8* data = memory.data() + entry.offset;
    if (options.checksums && name.starts_with(checked) &&
        checksum_of({data, stored_size(entry.value)}) != entry.checksum) {
      damaged(file, "part " + detail::quoted(name));
    }
    contents.parts[name] = {data, entry.value};
  }
  return contents;
}

bool looks_like_index(const std::filesystem::path& path) {
  return InputFile(path).starts_with(index_signature);
}

void check_replaceable(const std::filesystem::path& path, bool force) {
  if (!would_replace(path)) return;
  std::error_code unknown;
  const auto tokens = tokens_beside(is_symlink(path, unknown) ? canonical(path, unknown) : path);
  if ((force && !tokens) || looks_like_index(path)) return;
  throw Error(shown(path) + (tokens ? ": it describes the tokens of " + shown(*tokens) +
                                          ", so no index replaces it"
                                    : ": the file exists and is not a sufsync index; " +
                                          option_name("force") + " replaces it"));
}

}  // namespace sufsync::detail
