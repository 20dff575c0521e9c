// The texts and the queries of the GPU kit's races.
#include <random>

#include "bench/gpu/gpu_race.hpp"
#include "host/input/compression/table.hpp"

namespace sufsync::bench {

std::vector<u8> start_of(const std::filesystem::path& path, u64 most) {
  const auto source = detail::decompressed(detail::open_source(path));
  std::vector<u8> bytes;
  for (std::span<const u8> part; bytes.size() < most && !(part = source->next()).empty();)
    bytes.insert(bytes.end(), part.begin(), part.end());
  bytes.resize(std::min<u64>(bytes.size(), most));
  return bytes;
}

std::vector<u8> ordinary_text(u64 beside) {
  std::vector<u8> text(std::min<u64>(beside, 128'000'000));
  std::mt19937_64 random(2);
  for (u64 i = 0, bits = 0; i < text.size(); ++i, bits >>= 2) {
    if (i % 32 == 0) bits = random();
    text[i] = static_cast<u8>("ACGT"[bits & 3]);
  }
  return text;
}

std::vector<u64> random_places(u64 n, u64 count) {
  std::vector<u64> places(count);
  std::mt19937_64 random(1);
  for (u64& place : places) place = random() % n;
  return places;
}

}  // namespace sufsync::bench
