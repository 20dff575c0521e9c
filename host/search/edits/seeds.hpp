// Finds where a pattern may occur with edits, and loses no hit.
//
// Cut it into *seeds*, and let seed j have k(j) edits. If the sum of k(j) + 1 is above the
// pattern's edits, every hit has a seed that is within its own. With a larger sum it has two.
#pragma once

#include "host/search/edits/matcher.hpp"

namespace sufsync::detail {

/// It is an automaton too, which reads a text backward from the seed's end.
class Seed {
 public:
  static constexpr u64 most_edits = 3, longest = 63;
  /// For each number of edits: bit i says that the text so far fits the last i symbols.
  using State = std::array<u64, most_edits + 1>;

  Seed(const EditMatcher& matcher, Interval own, u64 allowed);

  Interval symbols;
  u64 edits;
  /// The one string that it accepts, if there is only one. Then it has no masks.
  std::span<const u32> exact;
  /// Each code that a symbol matches, with a bit for each such symbol.
  std::vector<std::pair<u32, u64>> masks;

  [[nodiscard]] State start() const;
  [[nodiscard]] u64 mask_of(u32 code) const;
  [[nodiscard]] State next(const State& state, u64 mask) const;
  [[nodiscard]] bool is_alive(const State& state) const { return state[edits] != 0; }
  [[nodiscard]] bool accepts(const State& state) const {
    return (state[edits] >> symbols.size() & 1) != 0;
  }
  /// Whether the text ends with a string that it accepts.
  [[nodiscard]] bool ends(std::span<const u32> text) const;

 private:
  u64 loose_ = 0, gaps_ = 0;  // the symbols that may differ, and the states that may skip a code
};

struct SeedPlan {
  std::vector<Seed> seeds;  // There are none if every plan would let nearly any text pass.
  bool in_pairs = false;    // Every hit has two seeds.
  double cost = 0;          // in nanoseconds, on a random text
};

/// Returns the plan that looks fastest.
SeedPlan plan_seeds(const EditMatcher& matcher, bool may_pair);

/// The suffixes that start with a string that a seed accepts. No place in the text is the end of
/// two such strings of one seed.
struct Candidate {
  u64 seed;
  Interval ranks;
  u64 lead;  // A hit that has no other edits begins this many symbols before such a suffix.
};

/// What a search may spend before a scan of the text is cheaper.
struct Budget {
  double time;  // in nanoseconds
  u64 items;    // the most that a list may hold

  bool spend(u64 count, double each) { return (time -= static_cast<double>(count) * each) >= 0; }
};

/// Returns nothing if the budget runs out.
std::optional<std::vector<Candidate>> find_candidates(const EditMatcher& matcher,
                                                      std::span<const Seed> seeds, Budget& budget);

/// About how many nanoseconds a step of the BWT takes, and a position of a suffix.
inline constexpr double step_cost = 30, position_cost = 60;

}  // namespace sufsync::detail
