#include "host/layouts/sync/chain/shape.hpp"

#include "host/bits/piece_writer.hpp"
#include "host/layouts/sync/chain/tables.hpp"

namespace sufsync::detail {
namespace {

u64 whole(double count) { return static_cast<u64>(count); }
u64 width_for(double count) { return width_below(whole(count)); }

double lower_positions(const ChainShape& shape, u64 i) {
  return i == 0 ? shape.n : shape.levels[i - 1].positions;
}

/// What level i + 1 adds to SA.
double piece_bits(const ChainShape& shape, u64 i) {
  const ChainShape::Level& level = shape.levels[i];
  return PieceShape{whole(lower_positions(shape, i)), whole(level.pieces),
                    width_for(level.positions), width_of(shape.nesting.gap(i + 1))}
      .bits();
}

/// And to ISA.
double table_bits(const ChainShape& shape, u64 i) {
  const ChainShape::Level& level = shape.levels[i];
  if (i == 0) return level.places * static_cast<double>(width_for(shape.n));
  return PieceShape{whole(level.places), whole(level.table_entries),
                    width_for(shape.levels[i - 1].places), width_for(lower_positions(shape, i))}
      .bits();
}

double list_bits(const ChainShape& shape) {
  return shape.levels.back().positions * static_cast<double>(width_for(shape.n));
}

double top_map_bits(const ChainShape& shape) {
  const ChainShape::Level& top = shape.levels.back();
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

/// It follows build_chain, stage by stage.
std::pair<double, double> ChainShape::peak_bytes() const {
  const auto bitmaps = [&](u64 count) { return static_cast<double>(count) * n / 8; };
  const double top = levels.back().positions;
  double sorting = bitmaps(levels.size() - 1) + SyncSet::ranking_bytes(n, top);
  double held = top * 2 * sizeof(U40) + list_bits(*this) / 8;  // with the top's positions and ranks
  double otherwise = bitmaps(levels.size() + 1);
  for (u64 i = levels.size(); i-- > 0;) {
    const Level& level = levels[i];
    const double items = i + 1 == levels.size() ? top : levels[i + 1].entries;
    held += Bundles::bytes_for(items, level.bundles);
    otherwise =
        std::max(otherwise, held + bitmaps(i + 2) + items * (sizeof(Occurrence) + 3 * sizeof(U40)));
    held += detail::Level::bytes_for(i + 1, level.entries);
    const double stepping =
        held + bitmaps(i) + detail::Level::scratch_bytes(i + 1, n, level.entries);
    sorting = std::max(sorting, stepping);
    held += piece_bits(*this, i) / 8;
    otherwise = std::max(otherwise, stepping + piece_bits(*this, i) / 8);
  }
  for (u64 i = 0; i < levels.size(); ++i) {
    held += table_bits(*this, i) / 8;
    otherwise = std::max(otherwise, held + layout_bytes(levels[i].bundles));
    held += levels[i].bundles * sizeof(U40) - detail::Level::bytes_for(i + 1, levels[i].entries);
  }
  return {sorting, std::max(otherwise, held + (top_map_bits(*this) +
                                               PeriodicBuilder::bits_for(n, runs, periodic, {})) /
                                                  8)};
}

}  // namespace sufsync::detail
