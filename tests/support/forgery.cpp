#include "tests/support/forgery.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstring>

namespace sufsync::test {
namespace {

constexpr std::size_t entry_size = 64;

std::uint64_t word_at(const std::string& bytes, std::size_t at) {
  std::uint64_t word = 0;
  std::memcpy(&word, &bytes.at(at + 7) - 7, 8);
  return word;
}

std::string word(std::uint64_t value) { return {reinterpret_cast<const char*>(&value), 8}; }

std::string checksum(std::string_view bytes) {
  std::string hashes;
  for (std::size_t at = 0; at < bytes.size(); at += 1 << 20) {
    const std::string_view block = bytes.substr(at, 1 << 20);
    hashes += word(XXH3_64bits(block.data(), block.size()));
  }
  return word(XXH3_64bits(hashes.data(), hashes.size()));
}

std::string zero_padded(std::string bytes, std::size_t size) {
  bytes.resize(size);
  return bytes;
}

}  // namespace

IndexFile::IndexFile(const std::string& bytes)
    : version(static_cast<std::uint32_t>(word_at(bytes, 8))), n(word_at(bytes, 16)) {
  for (std::size_t at = entry_size; at <= word_at(bytes, 32) * entry_size; at += entry_size) {
    const std::string name = &bytes.at(at);
    if (word_at(bytes, at + 40) == 0) {
      numbers[name] = word_at(bytes, at + 48);
    } else {
      parts[name] = bytes.substr(word_at(bytes, at + 40), word_at(bytes, at + 48));
    }
  }
}

std::string IndexFile::bytes() const {
  const std::size_t entries = numbers.size() + parts.size();
  const std::size_t start = (1 + entries) * entry_size;
  std::string table;
  std::string body;
  for (const auto& [name, value] : numbers)
    table += zero_padded(name, 40) + word(0) + word(value) + word(0);
  for (const auto& [name, part] : parts) {
    const std::string stored = zero_padded(part, (part.size() + 127) / 64 * 64);
    table +=
        zero_padded(name, 40) + word(start + body.size()) + word(part.size()) + checksum(stored);
    body += stored;
  }
  const std::string header = "\x89SUFSYNC" + word(std::uint64_t{0x01020304} << 32 | version) +
                             word(n) + word(start + body.size()) + word(entries);
  return resealed(zero_padded(header, entry_size) + table + body);
}

std::string resealed(std::string bytes) {
  if (bytes.size() < entry_size) return bytes;
  bytes.replace(40, 8, checksum(bytes.substr(entry_size, word_at(bytes, 32) * entry_size)));
  bytes.replace(56, 8, checksum(bytes.substr(0, 56)));
  return bytes;
}

}  // namespace sufsync::test
