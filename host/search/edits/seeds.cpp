#include "host/search/edits/seeds.hpp"

namespace sufsync::detail {

Seed::Seed(const EditMatcher& matcher, Interval own, u64 allowed) : symbols(own), edits(allowed) {
  if (edits == 0 && matcher.pattern.definite[own.end - 1] >= own.size()) {
    exact = std::span(matcher.pattern.codes).subspan(own.begin, own.size());
    return;
  }
  const Interval loose = matcher.pattern.loose;
  for (u64 at = own.begin; at < own.end; ++at) {
    const u64 bit = u64{1} << (own.end - at);
    if (at - loose.begin < loose.size()) loose_ |= bit;
    if (at - loose.begin <= loose.size()) gaps_ |= bit;
    matcher.matching.for_codes(matcher.pattern, at, [&](u32 code) {
      auto found = std::ranges::find(masks, code, &std::pair<u32, u64>::first);
      if (found == masks.end()) found = masks.insert(found, {code, 0});
      found->second |= bit;
    });
  }
}

Seed::State Seed::start() const {
  State state{1};
  for (u64 k = 1; k <= edits; ++k) state[k] = state[k - 1] | (state[k - 1] << 1 & loose_);
  return state;
}

u64 Seed::mask_of(u32 code) const {
  u64 found = 0;
  for (const auto& [own, mask] : masks) found |= own == code ? mask : 0;
  return found;
}

/// A code that stands between two seeds is counted against the later one, so it is never the first
/// that a seed reads.
Seed::State Seed::next(const State& state, u64 mask) const {
  State after{state[0] << 1 & mask};
  for (u64 k = 1; k <= edits; ++k)
    after[k] = (state[k] << 1 & mask) | after[k - 1] | (state[k - 1] & gaps_) |
               ((state[k - 1] | after[k - 1]) << 1 & loose_);
  return after;
}

bool Seed::ends(std::span<const u32> text) const {
  if (!exact.empty())
    return std::ranges::equal(exact, text.last(min_of(text.size(), exact.size())));
  State state = start();
  for (u64 at = text.size(); at != 0 && text[at - 1] != no_code && is_alive(state); --at) {
    if (accepts(state = next(state, mask_of(text[at - 1])))) return true;
  }
  return false;
}

namespace {

class SeedSearch {
 public:
  SeedSearch(const EditMatcher& matcher, std::span<const Seed> seeds)
      : search_(matcher.search), codes_(search_.index.codes()), seeds_(seeds) {}

  std::optional<std::vector<Candidate>> run(Budget& budget) && {
    std::vector<PatternSearch> exact;
    std::vector<u64> numbers;  // of their seeds
    for (u64 number = 0; number < seeds_.size(); ++number) {
      if (!seeds_[number].exact.empty()) {
        exact.push_back({seeds_[number].exact});
        numbers.push_back(number);
      } else if (search_.backward() !=
                 nullptr) {  // Otherwise it has a symbol that matches nothing.
        stack_.push_back({number, {}, 0, seeds_[number].start()});
      }
    }
    search_.finder().find(search_.routines, exact);
    for (u64 i = 0; i < exact.size(); ++i) {
      if (exact[i].is_found()) accept(numbers[i], exact[i].ranks, exact[i].codes.size());
    }
    while (!stack_.empty()) {
      if (!budget.spend(advance(), step_cost) || found_.size() > budget.items) return std::nullopt;
    }
    return std::move(found_);
  }

 private:
  /// The suffixes that start with one string, which a seed may still accept.
  struct Branch {
    u64 seed;
    Interval ranks;
    u64 length;
    Seed::State state;
  };

  void accept(u64 seed, Interval ranks, u64 length) {
    found_.push_back({seed, ranks, seeds_[seed].symbols.end - length});
  }

  void keep(const Branch& branch) {
    if (branch.ranks.begin >= branch.ranks.end) return;
    seeds_[branch.seed].accepts(branch.state) ? accept(branch.seed, branch.ranks, branch.length)
                                              : stack_.push_back(branch);
  }

  void expand(const Branch& branch) {
    const Seed& seed = seeds_[branch.seed];
    const auto extend = [&](u32 code, u64 mask) {
      const Seed::State state = seed.next(branch.state, mask);
      if (!seed.is_alive(state)) return;
      if (branch.length == 0) return keep({branch.seed, codes_.ranks(code), 1, state});
      children_.push_back({branch.seed, branch.ranks, branch.length + 1, state});
      taken_.push_back(code);
    };
    if (!seed.is_alive(seed.next(branch.state, 0))) {
      for (const auto& [code, mask] : seed.masks) extend(code, mask);
      return;
    }
    for (const u32 code : codes_.of_symbols()) extend(code, seed.mask_of(code));
  }

  /// Takes some steps together, and returns how many.
  u64 advance() {
    children_.clear();
    taken_.clear();
    while (!stack_.empty() && children_.size() < 1024) {
      const Branch branch = stack_.back();
      stack_.pop_back();
      expand(branch);
    }
    tasks_.resize(children_.size());
    for (u64 i = 0; i < tasks_.size(); ++i)
      tasks_[i] = {&taken_[i], 1, children_[i].ranks.begin, children_[i].ranks.end};
    if (!tasks_.empty()) search_.backward()->steps()(search_.routines, tasks_);
    for (u64 i = 0; i < tasks_.size(); ++i) {
      children_[i].ranks = {tasks_[i].begin, min_of(tasks_[i].end, search_.index.view.n)};
      if (tasks_[i].left == 0) keep(children_[i]);
    }
    return tasks_.size();
  }

  const Search& search_;
  const Codes& codes_;
  std::span<const Seed> seeds_;
  std::vector<Branch> stack_, children_;
  std::vector<u32> taken_;  // the code that leads to each child
  std::vector<BackwardTask> tasks_;
  std::vector<Candidate> found_;
};

}  // namespace

std::optional<std::vector<Candidate>> find_candidates(const EditMatcher& matcher,
                                                      std::span<const Seed> seeds, Budget& budget) {
  return SeedSearch(matcher, seeds).run(budget);
}

}  // namespace sufsync::detail
