#include "host/layouts/sync/sync_structure.hpp"

#include "host/base/fast_paths.hpp"
#include "host/layouts/sync/search/bwt_run_table.hpp"
#include "host/search/backward_search.hpp"
#include "host/search/bisection.hpp"

namespace sufsync::detail {

std::unique_ptr<Finder> SyncStructure::make_finder(const Codes& codes, u64 patterns) const {
  if (const RunLengthBwt* bwt = stored_bwt()) {
    const auto steps = [bwt](const Routines& routines, std::span<BackwardTask> tasks) {
      routines.run_length_search(*bwt, tasks.data(), tasks.size());
    };
    return std::make_unique<BackwardSearch>(steps, *this, codes, patterns);
  }
  BwtRuns found = BwtRunTable::pays(rank_pieces(), patterns)
                      ? find_bwt_runs(*this, rank_pieces(), codes)
                      : BwtRuns();
  if (found.empty()) return std::make_unique<Bisection>(*this, codes, patterns);
  const auto runs = std::make_shared<const BwtRunTable>(std::move(found), codes, size());
  const auto steps = [runs](const Routines& /*routines*/, std::span<BackwardTask> tasks) {
    note_use(FastPath::bwt_run_table);
    runs->search(tasks);
  };
  return std::make_unique<BackwardSearch>(steps, *this, codes, patterns);
}

std::optional<DeviceCall> SyncStructure::search_call() const {
  if (stored_bwt() == nullptr) return std::nullopt;
  return DeviceCall{DeviceKernel::run_length_search, stored_bwt()};
}

void SyncStructure::complete_search_tables(const Codes& codes, Store& store) {
  SearchTables& tables = search_tables.value();
  tables.bwt =
      write_run_length_bwt(find_bwt_runs(*this, rank_pieces(), codes, false), codes, size(), store);
  tables.has_bwt = 1;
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
