// What the queries about patterns share.
#pragma once

#include "host/search/hits.hpp"

namespace sufsync::detail {

/// Throws if the index lacks an array that its search needs.
void check_searchable(const IndexData& index);

/// Throws if the backend is a device's. `query` is what has no kernel there.
void require_cpu(Backend backend, const std::string& query);
/// Throws if the backend is a device's, and the layout searches only on the CPU.
void require_search_kernel(const IndexData& index, Backend backend);

/// Whether to search both strands. Throws if both are asked for and the text has no strands.
bool wants_both_strands(const IndexData& index, Strand strand);

/// Whether a pattern may then occur in several spellings.
inline bool has_spellings(const IndexData& index, bool both) {
  return both && !index.strands().twins().empty();
}

/// How a pattern is taken: as it is written, or as one of two strands.
enum class Spelling { literal, forward, reverse };

/// Writes the codes of a pattern, with `no_code` for a symbol that the text lacks. Returns whether
/// it has them all.
bool encode(const IndexData& index, std::span<const u32> pattern, Spelling spelling, u32* codes);
inline constexpr u32 no_code = ~u32{0};

/// How many patterns a thread takes at once.
u64 patterns_a_task(const Patterns& patterns);

struct DeviceTimes;

/// Index::ranks. With `both`, each pattern has two: its own, and its reverse complement's.
void find_ranks(const IndexData& index, const Patterns& patterns, bool both,
                std::span<Interval> ranks, Backend backend, DeviceTimes* times = nullptr);

/// As find_ranks, with every spelling, and on the threads that `how` names.
RankLists find_lists(const IndexData& index, const Patterns& patterns, bool both,
                     const QueryOptions& how);

inline bool allows_mismatches(const QueryOptions& how) { return how.mismatches || how.iupac; }
/// Throws UsageError if `how` asks for mismatches or IUPAC's codes. `query` is the name of the
/// query that cannot have them.
void require_exact(const QueryOptions& how, const std::string& query);

/// Hands on each pattern's ranges in turn, on this thread, with or without mismatches. At least the
/// first `limit` hits of each are given.
void find_ranges(const IndexData& index, const Patterns& patterns, const QueryOptions& how,
                 u64 limit, const RangeReceiver& receiver);

/// Throws unless the index and the options allow `next` or `score`, which is the query.
void check_for_followers(const IndexData& index, const QueryOptions& how, const std::string& query);

/// Which strands `mems` and `shares` search.
bool searches_both(const IndexData& index, Strand strand);
/// Returns the finder that `mems` and `shares` use.
std::shared_ptr<const Finder> match_finder(const IndexData& index, const Patterns& patterns,
                                           bool both);
/// Replaces the letter N by no_code in a text of nucleotides, since it matches nothing there.
void hide_unknown_bases(const IndexData& index, std::span<u32> codes);

}  // namespace sufsync::detail
