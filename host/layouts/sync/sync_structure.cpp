#include "host/layouts/sync/sync_structure.hpp"

#include "host/base/fast_paths.hpp"
#include "host/layouts/common/backward_search.hpp"
#include "host/layouts/sync/chain_structure.hpp"
#include "host/layouts/sync/group_structure.hpp"
#include "host/layouts/sync/search/bisection.hpp"
#include "host/layouts/sync/search/run_table.hpp"

namespace sufsync::detail {

std::unique_ptr<Structure> blank_sync(const Contents& contents) {
  const auto wavelet = contents.numbers.find("has_wavelet");
  if (contents.version == 1 || (wavelet != contents.numbers.end() && wavelet->second != 0))
    return std::make_unique<GroupStructure>(contents.n, GroupView{});
  return std::make_unique<ChainStructure>(contents.n, ChainView{});
}

std::unique_ptr<Finder> SyncStructure::make_finder(const Codes& codes, u64 patterns) const {
  if (const RunBwt* bwt = stored_bwt()) {
    const auto steps = [bwt](const Routines& routines, std::span<BackwardTask> tasks) {
      routines.run_search(*bwt, tasks.data(), tasks.size());
    };
    return std::make_unique<BackwardSearch>(steps, *this, codes, patterns);
  }
  BwtRuns found = RunTable::pays(rank_pieces(), patterns)
                      ? find_bwt_runs(*this, rank_pieces(), codes)
                      : BwtRuns();
  if (found.empty()) return std::make_unique<Bisection>(*this, codes, patterns);
  const auto runs = std::make_shared<const RunTable>(std::move(found), codes, size());
  const auto steps = [runs](const Routines& /*routines*/, std::span<BackwardTask> tasks) {
    note_use(FastPath::run_table);
    runs->search(tasks);
  };
  return std::make_unique<BackwardSearch>(steps, *this, codes, patterns);
}

std::optional<DeviceCall> SyncStructure::search_call() const {
  if (stored_bwt() == nullptr) return std::nullopt;
  return DeviceCall{DeviceKernel::run_search, stored_bwt()};
}

void SyncStructure::complete_search_tables(const Codes& codes, Store& store) {
  SearchTables& tables = search_tables.value();
  tables.bwt =
      write_run_bwt(find_bwt_runs(*this, rank_pieces(), codes, false), codes, size(), store);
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

Interval SyncStructure::between_marks(const Marks& ends, u64 place) {
  constexpr u64 reach = 4;
  const u64 own = place / Marks::per_word;
  const auto marks = [&](u64 word) { return ends.marks_of(min_of(word, ends.words.size / 8)); };
  u64 first = own;
  u64 before = marks(own) & low_mask(place % Marks::per_word);
  while (before == 0 && first != 0 && own - first < reach) before = marks(--first);
  u64 last = own;
  u64 after = marks(own) & ~low_mask(place % Marks::per_word);
  while (after == 0 && last - own < reach) after = marks(++last);
  return {first * Marks::per_word + width_of(before),
          last * Marks::per_word +
              (after == 0 ? Marks::per_word : static_cast<u64>(std::countr_zero(after)) + 1)};
}

}  // namespace sufsync::detail
