// The routines of the search. As routines.cpp, it is compiled once for each instruction set.
#include "simd/search/flat_search.hpp"
#include "simd/search/letters.hpp"
#include "simd/search/run_length_search.hpp"
#include "simd/search/same_codes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {
namespace {

template <bool Compact = false>
void walk_search(const WalkView& shared, BackwardTask* tasks, std::size_t count, bool to_one_row) {
  if (!Compact && shared.is_compact != 0)
    return walk_search<true>(shared, tasks, count, to_one_row);
  WalkView view = shared;
  fix_form(view, Compact);
  search_backward<One, 32>(view, tasks, count, to_one_row);
}

void run_length_search(const RunLengthBwt& bwt, BackwardTask* tasks, std::size_t count) {
  RunLengthSearch<Lanes<false>>(bwt).run(tasks, count);
}

}  // namespace

const SearchRoutines search_routines{
    .walk_search = walk_search<>,
    .flat_search = flat_search,
    .run_length_search = run_length_search,
    .code_letters = code_letters,
    .are_bases = are_bases,
    .same_codes = same_codes,
};

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
