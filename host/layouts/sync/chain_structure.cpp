#include "host/layouts/sync/chain_structure.hpp"

#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/layouts/sync/batches.hpp"
#include "host/layouts/sync/search/bwt_runs.hpp"
#include "host/layouts/sync/search/phrase_text.hpp"

namespace sufsync::detail {
namespace {

const SyncRoutines<ChainView>& batch_routines(const Routines& routines, const ChainView& view,
                                              Query query) {
  const ChainRoutines& own = query == Query::sa ? routines.chain_sa : routines.chain_isa;
  if (!view.fits_32_bits(query == Query::sa ? view.sa : view.isa)) return own.any;
  note_use(FastPath::lanes_of_32_bits);
  return own.in_32_bits;
}

/// Returns the most places that a map with parts of these sizes can have.
u64 places_backed(const PieceMap& map) {
  if (map.has_end_bits()) return 8 * map.ends.words.size;
  return 8 * map.firsts.bytes.size / std::max<u64>(map.firsts.width, 1) << map.bucket_shift;
}

/// Returns the places of the piece that holds a place, as far as its own bucket and the two beside
/// it show.
Interval piece_around(const PieceMap& map, const PieceSearch<OneLane>& search, u64 place) {
  const u64 piece = search.number(map, place);
  const u64 bucket = place >> map.bucket_shift;
  const auto past = [&](u64 in_bucket, u64 number) {
    return (in_bucket << map.bucket_shift) + map.low(number) + 1;
  };
  Interval around{past(bucket, piece - 1), past(bucket, piece)};
  if (piece == search.first()) {
    const bool is_near = bucket != 0 && map.firsts.get(bucket - 1) < piece;
    around.begin =
        is_near ? past(bucket - 1, piece - 1) : (bucket - min_of(bucket, 1)) << map.bucket_shift;
  }
  if (piece == search.end()) {
    const bool is_near = map.firsts.get(bucket + 2) > piece;
    around.end = is_near ? past(bucket + 1, piece) : (bucket + 2) << map.bucket_shift;
  }
  return around;
}

}  // namespace

const char* ChainStructure::unbacked_field() const {
  if (search_tables && has_text() && search_tables->text.has_map == 0) return "search.text.has_map";
  return size() > std::max(places_backed(view_.sa.maps[0]), places_backed(view_.isa.maps[0]))
             ? "n"
             : nullptr;
}

void ChainStructure::describe(Info& info) const {
  info.layout = Layout::sync;
  info.prefix = PrefixStructure::direct;
  info.tau = static_cast<unsigned>(view_.tau);
  info.levels = static_cast<unsigned>(view_.levels);
}

u64 ChainStructure::answer_one(const Routines& routines, Query query, u64 value) const {
  return (query == Query::sa ? routines.chain_sa : routines.chain_isa).any.one(view_, value);
}

void ChainStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                            std::span<const u64> queries, u64* answers) const {
  answer_sync(view_, size(), batch_routines(routines, view_, query), regrouping, queries, answers);
}

void ChainStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                            std::span<const u32> queries, u32* answers) const {
  answer_sync(view_, size(), batch_routines(routines, view_, query), regrouping, queries, answers);
}

DeviceCall ChainStructure::device_call(Query query) const {
  return {query == Query::sa ? DeviceKernel::chain_sa : DeviceKernel::chain_isa, &view_};
}

void ChainStructure::answer_ranges(const Routines& routines, Query query,
                                   std::span<const Consecutive> ranges) const {
  routines.chain_ranges(view_, query == Query::isa, ranges.data(), ranges.size());
}

void ChainStructure::keep_only(Arrays kept) {
  arrays = kept;
  if (!kept.isa) {
    view_.isa = {};
    view_.periodic.runs = view_.periodic.columns = {};
  }
  if (!kept.sa) {
    view_.sa = {};
    view_.periodic.members = {};
    view_.periodic.ones = {};
  }
}

void ChainStructure::find_text(Direction direction, std::span<TextSpot> spots) const {
  find_phrase_text(view_, search_tables.value().text.map, direction, spots);
}

std::optional<Array<U40>> ChainStructure::bwt_changes(
    const Codes& codes, const std::function<void(u64)>& expect) const {
  const PieceMap& pieces = view_.sa.maps[0];
  if (pieces.has_end_bits() || pieces.pieces() > size() / 24) return std::nullopt;
  if (view_.isa.maps[0].records.size == 0) return std::nullopt;
  expect(pieces.pieces());
  const BwtRuns parts = find_bwt_runs(*this, pieces, codes);
  if (parts.empty()) return std::nullopt;
  std::vector<u64> starts{0};
  for (const auto& part : parts) starts.push_back(starts.back() + part.size());
  // No BWT run leads to position 0, and the run of the last suffix leads nowhere, so one stands for
  // the other.
  const u64 whole_text = answer_one(engine_for(Backend::automatic).routines, Query::isa, 0);
  Array<U40> ranks(starts.back());
  for_each_index(parts.size(), [&](u64 i) {
    std::ranges::transform(parts[i], &ranks[starts[i]], [&](const BwtRun& run) {
      return run.next == size() ? U40(whole_text) : run.next;
    });
  });
  return ranks;
}

void ChainStructure::read_first_symbols(const Routines& routines,
                                        std::span<const Consecutive> ranges) const {
  answer_ranges(routines, Query::isa, ranges);
}

void ChainStructure::find_alike(std::span<const u64> ranks, Interval* alike) const {
  const PieceMap map = view_.sa.maps[0];
  std::vector<PieceSearch<OneLane>> searches(ranks.size());
  for (u64 i = 0; i < ranks.size(); ++i) searches[i].locate(map, ranks[i]);
  for (auto& search : searches) search.narrow(map);
  for (u64 i = 0; i < ranks.size(); ++i)
    alike[i] = map.has_end_bits() ? between_ones(map.ends, ranks[i])
                                  : piece_around(map, searches[i], ranks[i]);
}

}  // namespace sufsync::detail
