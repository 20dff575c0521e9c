// Takes an index file apart and puts it together, with right checksums whatever it holds. It
// follows docs/format.md, and shares no code with the library.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace sufsync::test {

struct IndexFile {
  explicit IndexFile(const std::string& bytes);
  [[nodiscard]] std::string bytes() const;

  std::uint32_t version;
  std::uint64_t n;
  std::map<std::string, std::uint64_t> numbers;
  std::map<std::string, std::string> parts;
};

/// Any bytes, with the checksums of their header and table made right.
std::string resealed(std::string bytes);

}  // namespace sufsync::test
