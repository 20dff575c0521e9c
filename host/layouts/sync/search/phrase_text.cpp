// ISA's first map leads from a position to a place in its phrase's table, and the text's own map
// leads from there to the phrase's symbols. A periodic position has no phrase. But the phrase after
// its run starts with tau more symbols of the run, so the position is moved there by whole periods.
#include "host/layouts/sync/search/phrase_text.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 spots_a_turn = 64;

struct PieceRecord {
  u64 shift, value;
};

/// Reads the record of the piece that holds each spot. Each step is a loop of its own, so that its
/// misses overlap.
void read_pieces(const PieceMap& shared, std::span<const TextSpot> spots, PieceRecord* records) {
  const PieceMap map = shared;
  std::array<PieceSearch<OneLane>, spots_a_turn> searches;
  for (u64 i = 0; i < spots.size(); ++i) searches[i].locate(map, spots[i].place);
  for (u64 i = 0; i < spots.size(); ++i) searches[i].narrow(map);
  for (u64 i = 0; i < spots.size(); ++i)
    searches[i].pick(map, searches[i].number(map, spots[i].place));
  for (u64 i = 0; i < spots.size(); ++i) searches[i].read(map, records[i].shift, records[i].value);
}

/// Returns a lower bound on the positions from this one back to the start of its periodic run.
u64 periodic_before(const PieceMap& map, u64 position) {
  if (map.has_end_bits()) return 1;
  PieceSearch<OneLane> search;
  search.locate(map, position);
  search.narrow(map);
  const u64 piece = search.number(map, position);
  const u64 low = position & low_mask(map.bucket_shift);
  return piece == search.first() ? low + 1 : low - map.low(piece - 1);
}

/// Moves a spot out of a periodic run, by whole periods. It goes to the start of the next phrase
/// for reading forward, and to that phrase's end for reading backward.
void leave_periodic_run(const ChainView& chain, Direction direction, u64 run, TextSpot& spot) {
  const Packed& runs = chain.periodic.runs;
  const u64 period =
      std::max<u64>(1, runs.get(run * PeriodicView::run_fields + PeriodicView::period));
  u64 last = runs.get(run * PeriodicView::run_fields + PeriodicView::anchor) + period;
  if (direction == Direction::backward) {
    last += chain.tau + 1 - 2 * period;
    spot.size = periodic_before(chain.isa.maps[0], spot.place);
  }
  spot.place = last - (last - spot.place) % period;
}

}  // namespace

void find_phrase_text(const ChainView& chain, const PieceMap& phrases, Direction direction,
                      std::span<TextSpot> spots) {
  const PieceMap& top = chain.isa.maps[0];
  const u64 half = phrases.value_width / 2;
  std::array<PieceRecord, spots_a_turn> records;
  for (u64 at = 0; at < spots.size(); at += spots_a_turn) {
    const std::span<TextSpot> some = spots.subspan(at, min_of(spots_a_turn, spots.size() - at));
    read_pieces(top, some, records.data());
    for (u64 i = 0; i < some.size(); ++i) {
      some[i].size = npos;
      if (records[i].value == chain.isa.periodic_value && chain.periodic.is_used()) {
        leave_periodic_run(chain, direction, records[i].shift, some[i]);
        read_pieces(top, some.subspan(i, 1), &records[i]);
      }
      some[i].place = (some[i].place + records[i].shift) & low_mask(top.shift_width);
    }
    read_pieces(phrases, some, records.data());
    for (u64 i = 0; i < some.size(); ++i) {
      const u64 before = (some[i].place - records[i].value) & low_mask(half);
      const u64 size =
          direction == Direction::backward ? before + 1 : (records[i].value >> half) - before;
      some[i] = {(some[i].place + records[i].shift) & low_mask(phrases.shift_width),
                 min_of(some[i].size, size)};
    }
  }
}

}  // namespace sufsync::detail
