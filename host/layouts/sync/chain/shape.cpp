#include "host/layouts/sync/chain/shape.hpp"

#include <sufsync/error.hpp>
#include "host/bits/piece_writer.hpp"
#include "host/layouts/sync/chain/stops.hpp"
#include "host/layouts/sync/chain/tables.hpp"
#include "host/sort/doubling.hpp"

namespace sufsync::detail {
namespace {

u64 whole(double count) { return static_cast<u64>(count); }
u64 width_for(double count) { return width_below(whole(count)); }

double lower_positions(const ChainShape& shape, u64 i) {
  return i == 0 ? shape.n : shape.levels[i - 1].positions;
}

/// Returns the bits that level i + 1 adds to SA.
double piece_bits(const ChainShape& shape, u64 i) {
  const ChainShape::LevelCounts& level = shape.levels[i];
  return PieceShape{whole(lower_positions(shape, i)), whole(level.pieces),
                    width_for(level.positions), width_of(shape.nesting.gap(i + 1))}
      .bits();
}

/// Returns the bits that level i + 1 adds to ISA.
double table_bits(const ChainShape& shape, u64 i) {
  const ChainShape::LevelCounts& level = shape.levels[i];
  if (i == 0) return level.places * static_cast<double>(width_for(shape.n));
  return PieceShape{whole(level.places), whole(level.table_entries),
                    width_for(shape.levels[i - 1].places), width_for(lower_positions(shape, i))}
      .bits();
}

double list_bits(const ChainShape& shape) {
  return shape.levels.back().positions * static_cast<double>(width_for(shape.n));
}

double top_map_bits(const ChainShape& shape) {
  const ChainShape::LevelCounts& top = shape.levels.back();
  return PieceShape{whole(shape.n), whole(top.positions + shape.runs), width_for(top.places),
                    width_for(top.positions)}
      .bits();
}

}  // namespace

double ChainShape::bits(Arrays arrays) const {
  double sum = PeriodicBuilder::bits_for(n, runs, periodic, arrays);
  for (u64 i = 0; i < levels.size(); ++i)
    sum += (arrays.sa ? piece_bits(*this, i) : 0) + (arrays.isa ? table_bits(*this, i) : 0);
  return sum + (arrays.sa ? list_bits(*this) : 0) + (arrays.isa ? top_map_bits(*this) : 0);
}

/// This follows build_chain stage by stage, and must change when that does.
std::pair<double, double> ChainShape::peak_bytes() const {
  constexpr double number = sizeof(U40);
  const auto dictionary = [&](u64 i) {
    return levels[i].symbols * width / 8 + levels[i].phrases * sizeof(Phrase);
  };
  const auto naming = [&](u64 i) {
    return dictionary(i) + levels[i].phrases * HashIndex::bytes_a_string;
  };
  const auto finding = [&](u64 i) {
    return dictionary(i) + levels[i].symbols / 8 + levels[i].phrases * number;
  };
  // What a level keeps for its tables.
  const auto bundles = [&](u64 i) {
    return levels[i].bundles * sizeof(Bundle) + levels[i].phrases * sizeof(PhraseParts) +
           (i == 0 ? 0 : levels[i].stops * sizeof(u16));
  };
  const auto entries = [&](u64 i) { return levels[i].entries * number * (i == 0 ? 1 : 2); };

  const u64 last = levels.size() - 1;
  const double top = levels[last].positions;
  double held = 2 * top * number;
  double sorting = held + finding(last) + levels[last].phrases * number;
  double otherwise =
      held + std::max({naming(last), dictionary(last) + PartlySorted::bytes_for(top, tied),
                       dictionary(last) + 2 * top * number + list_bits(*this) / 8});
  held += list_bits(*this) / 8 + top / 6 + levels[last].bundles * number;
  for (u64 i = last + 1; i-- > 0;) {
    const LevelCounts& level = levels[i];
    held += bundles(i);
    const double grouping = level.bundles * (sizeof(BundleStart) + sizeof(Keyed) + number);
    const double lower = i == 0 ? 0 : dictionary(i - 1) + level.stops * number;
    const double stops = lower + level.stops * sizeof(SortedStop);
    sorting = std::max(sorting, held + finding(i) + stops);
    otherwise = std::max({otherwise, held + dictionary(i) + grouping,
                          i == 0 ? 0 : held + finding(i) + naming(i - 1) + level.stops * number});
    held += entries(i) + piece_bits(*this, i) / 8;
    otherwise = std::max(otherwise,
                         held + stops + (i == 0 ? 0 : levels[i - 1].bundles * sizeof(BundleStart)));
  }
  for (u64 i = 0; i <= last; ++i) {
    const double writing = table_bits(*this, i) / 8 + 2 * levels[i].bundles * number;
    otherwise = std::max(otherwise, held + std::max(writing, layout_bytes(levels[i].bundles)));
    held += table_bits(*this, i) / 8 + levels[i].bundles * number - bundles(i) - entries(i);
  }
  return {sorting, std::max(otherwise, held + (top_map_bits(*this) +
                                               PeriodicBuilder::bits_for(n, runs, periodic, {})) /
                                                  8)};
}

u64 ChainShape::sorted_symbols() const {
  return whole(std::min(n, std::max(levels.back().symbols / 8, 4 * levels.front().stops)));
}

void MemoryWatch::check() {
  const auto [sorting, otherwise] = shape.peak_bytes();
  const double more = std::max(sorting - allowed_.first, otherwise - allowed_.second);
  if (more <= 0) return;
  memory_.add(static_cast<u64>(more));
  allowed_ = {allowed_.first + more, allowed_.second + more};
}

void MemoryWatch::has_at_least(u64 positions, u64 phrases, u64 symbols, double share) {
  const auto check_times = [&](double factor) {
    ChainShape::LevelCounts& top = shape.levels.back();
    top.positions = std::max(top.positions, factor * static_cast<double>(positions));
    top.phrases = std::max(top.phrases, factor * static_cast<double>(phrases));
    top.symbols = std::max(top.symbols, factor * static_cast<double>(symbols));
    check();
  };
  try {
    check_times(1);
  } catch (const Error&) {
    check_times(1 / std::clamp(share, 0.5, 1.0));
    throw;
  }
}

void MemoryWatch::has_dictionary(u64 level, u64 phrases, u64 symbols) {
  shape.levels[level - 1].phrases = static_cast<double>(phrases);
  shape.levels[level - 1].symbols = static_cast<double>(symbols);
}

}  // namespace sufsync::detail
