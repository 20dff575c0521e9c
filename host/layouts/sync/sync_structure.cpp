#include "host/layouts/sync/sync_structure.hpp"

#include "host/layouts/sync/search/bwt_runs.hpp"

namespace sufsync::detail {
namespace {

/// `owner` keeps the BWT's memory, unless the index does.
Steps steps_of(const RunLengthBwt& bwt, const std::shared_ptr<Store>& owner = {}) {
  return [bwt, owner](const Routines& routines, std::span<BackwardTask> tasks) {
    routines.search->run_length_search(bwt, tasks.data(), tasks.size());
  };
}

}  // namespace

Steps SyncStructure::steps(const Codes& /*codes*/, u64 /*searches*/) const {
  return stored_bwt() != nullptr ? steps_of(*stored_bwt()) : Steps();
}

u64 SyncStructure::searches_to_repay_bwt() const {
  constexpr u64 pieces_a_search = 16;
  const PieceMap pieces = rank_pieces();
  if (pieces.has_end_bits() || pieces.pieces() >> 28 != 0) return npos;
  return 64 + pieces.pieces() / pieces_a_search;
}

Steps SyncStructure::steps_in_memory(const Codes& codes, bool may_fail) const {
  BwtRuns runs = find_bwt_runs(*this, rank_pieces(), codes, may_fail);
  if (runs.empty()) return {};
  const auto store = std::make_shared<Store>();
  return steps_of(write_run_length_bwt(std::move(runs), codes, size(), *store), store);
}

std::optional<DeviceCall> SyncStructure::search_call() const {
  if (stored_bwt() == nullptr) return std::nullopt;
  return DeviceCall{DeviceKernel::run_length_search, stored_bwt()};
}

u64 SyncStructure::complete_search_tables(const Codes& codes, Store& store, u64 room) {
  std::atomic<u64> bytes = 0;
  const auto keeps = [&](u64 runs) { return (bytes += runs * bytes_to_write_a_run) <= room; };
  BwtRuns runs = find_bwt_runs(*this, rank_pieces(), codes, false, keeps);
  if (bytes > room) return bytes;
  SearchTables& tables = search_tables.value();
  tables.bwt = write_run_length_bwt(std::move(runs), codes, size(), store);
  tables.has_bwt = 1;
  return bytes;
}

void SyncStructure::read_text(const Routines& routines, const Codes& codes,
                              std::span<const Excerpt> excerpts) const {
  constexpr u64 most_at_once = u64{1} << 13;
  u64 total = 0;
  for (const Excerpt& excerpt : excerpts) total += excerpt.codes.size();
  std::vector<u64> ranks(min_of(total, most_at_once));
  std::vector<Consecutive> ranges;
  while (!excerpts.empty()) {
    ranges.clear();
    for (u64 used = 0; const Excerpt& excerpt : excerpts) {
      if (used + excerpt.codes.size() > ranks.size()) break;
      ranges.push_back({excerpt.begin, excerpt.codes.size(), &ranks[used]});
      used += excerpt.codes.size();
    }
    read_first_symbols(routines, ranges);
    for (u64 i = 0; i < ranges.size(); ++i) {
      for (u64 k = 0; k < ranges[i].count; ++k)
        excerpts[i].codes[k] = static_cast<u32>(codes.code_at_rank(ranges[i].answers[k]));
    }
    excerpts = excerpts.subspan(ranges.size());
  }
}

Interval SyncStructure::between_ones(const BitVector& ends, u64 place) {
  constexpr u64 reach = 4;
  const u64 own = place / BitVector::per_word;
  const auto bits = [&](u64 word) { return ends.bits_of(min_of(word, ends.words.size / 8)); };
  u64 first = own;
  u64 before = bits(own) & low_mask(place % BitVector::per_word);
  while (before == 0 && first != 0 && own - first < reach) before = bits(--first);
  u64 last = own;
  u64 after = bits(own) & ~low_mask(place % BitVector::per_word);
  while (after == 0 && last - own < reach) after = bits(++last);
  return {first * BitVector::per_word + width_of(before),
          last * BitVector::per_word +
              (after == 0 ? BitVector::per_word : static_cast<u64>(std::countr_zero(after)) + 1)};
}

}  // namespace sufsync::detail
