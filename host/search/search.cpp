#include "host/search/search.hpp"

#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/search/bisection.hpp"
#include "host/search/engine.hpp"
#include "host/search/spellings.hpp"

namespace sufsync::detail {

Search::Search(const IndexData& searched, const QueryOptions& options, const Needs& needs,
               u64 searches)
    : index(searched),
      how(options),
      strands(check_query(index, how, needs) ? 2 : 1),
      routines(engine_for(how.backend).routines),
      tables_(index.strands().codes(strands == 2, needs.strands == StrandRule::as_in_mems)) {
  const bool has_steps = index.view.structure->has_steps();
  for (const Query array : {Query::sa, Query::isa}) {
    if (!has_steps) check_answerable(index.view.only, array, "search");
  }
  if (strands == 2) require_search_kernel(index, how.backend);
  // A search with differences takes about as long as so many exact ones, which its finder is
  // prepared for.
  searches *= !allows_mismatches(how) ? strands : (has_steps ? 16 : 2000);
  on_threads([&] { finder_ = finder_for(index, std::max<u64>(searches, 1)); });
  mirrors_ = needs.strands == StrandRule::as_in_mems && backward() == nullptr;
  if (mirrors_)
    finder_ =
        std::make_shared<MirroredBisection>(std::static_pointer_cast<const Bisection>(finder_));
}

bool Search::code(std::span<const u32> symbols, u64 strand, u32* codes) const {
  const bool are_known = index.view.content() == Content::tokens
                             ? index.codes().encode(symbols, codes)
                             : code_strand(routines, tables_, symbols, strand, codes);
  if (mirrors_) std::reverse(codes, codes + symbols.size());
  return are_known;
}

void Search::find(std::span<PatternSearch> patterns) const {
  if (!has_spellings()) return finder_->find(routines, patterns);
  find_spellings(*finder_, routines, index.strands(), patterns, [](u64, Interval) {});
}

void Search::find_whole(std::span<PatternSearch> patterns) const {
  if (!has_spellings()) {
    finder_->find(routines, patterns);
    for (PatternSearch& one : patterns) one.ranks = one.is_found() ? one.ranks : Interval{};
    return;
  }
  std::vector<u64> counts(patterns.size());
  find_spellings(*finder_, routines, index.strands(), patterns,
                 [&](u64 i, Interval ranks) { counts[i] += ranks.size(); });
  for (u64 i = 0; i < counts.size(); ++i) patterns[i].ranks = {0, counts[i]};
}

u64 Search::length_by_chance() const {
  return 2 + static_cast<u64>(1.25 * static_cast<double>(width_of(index.view.n)) /
                              std::max(1.0, index.codes().entropy()));
}

}  // namespace sufsync::detail
