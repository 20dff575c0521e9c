#include "host/layouts/common/footprint.hpp"

#include "host/layouts/walk/builder/bwt_sort.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

/// The program itself, and huge pages that are partly used.
constexpr double fixed_bytes = 16 << 20;
/// A bit for each position, and the same with ranks.
constexpr double marked_bytes = 1.0 / 8 + 8.0 / Marks::per_word;
/// A synchronizing position while they are ranked: itself, its order, rank and state. If all are in
/// one tie, also that tie and its scratch, in each of two threads' hands.
constexpr double ranking_bytes = 5 + 11 + 2 * 18;

double text_bytes(const TextView& text) { return static_cast<double>(text.size * text.width) / 8; }

MemoryNeed with_overhead(const TextView& text, double sorting, double otherwise) {
  const double base = fixed_bytes + text_bytes(text);
  return {static_cast<u64>(base + sorting) + SuffixSort::overhead(text.size),
          static_cast<u64>(base + otherwise)};
}

}  // namespace

MemoryNeed walk_footprint(const TextView& text, const WalkShape& shape, u64 stride, Arrays arrays) {
  const auto n = static_cast<double>(text.size);
  const auto positions = static_cast<double>(usual_sync_positions(text));
  const u64 count = ceil_div(text.size, stride);
  const double samples = static_cast<double>(count * width_below(count)) / 8 + n / 8;
  const double ranking = n * marked_bytes + positions * ranking_bytes;
  const double sorting = n * marked_bytes + positions * 5 + text_bytes(text) + samples;

  const double trees = walk_bits(text.size, shape, stride, {false, false}) / 8 * 1.05;
  const double later_levels = n * 4 * static_cast<double>(min_of(ceil_div(text.width, 8) - 1, 2));
  const double encoding = text_bytes(text) + samples + trees + later_levels + n / 16;
  const double sampling = samples + walk_bits(text.size, shape, stride, arrays) / 8 * 1.02;
  const auto leftover = static_cast<double>(SuffixSort::overhead(text.size)) / 2;  // kept by malloc
  return with_overhead(text, std::max(ranking, sorting), std::max(encoding, sampling) + leftover);
}

MemoryNeed sync_footprint(const TextView& text, const SyncShape& shape, double index_bits,
                          PrefixStructure prefix) {
  constexpr double margin = 1.15;  // The shape is an estimate.
  const auto n = static_cast<double>(text.size);
  const double ranking = n * marked_bytes + shape.positions * ranking_bytes;
  const double tries = n / 8 + shape.positions * 2 + shape.entries * 5 + shape.edges * 16;
  // The matrix is built from two arrays of strings, and is then held while the groups are sorted.
  const double matrix = prefix == PrefixStructure::wavelet ? shape.positions * 16 : 0;
  const double grouping = tries + matrix + n * marked_bytes + shape.groups * 5;
  const double writing = tries + matrix / 2 + n * marked_bytes + shape.groups * 12 +
                         std::max(shape.groups * 5 + index_bits / 16, index_bits / 8);
  const auto leftover = static_cast<double>(SuffixSort::overhead(text.size)) / 2;
  return with_overhead(text, margin * std::max(ranking, grouping),
                       margin * std::max(writing, tries + shape.positions * 36) + leftover);
}

}  // namespace sufsync::detail
