#include "host/search/mismatches/forward.hpp"

namespace sufsync::detail {

void ForwardMatcher::ask(const Branch& branch, u64 rank) {
  const Pass& pass = *branch.pass;
  reader_.ask_inside(rank, pass.start, pass.pattern->codes.size() - pass.start);
  asked_.emplace_back(&branch, rank);
}

ForwardMatcher::Outcome ForwardMatcher::outcome_of(const Branch& branch, u64 rank,
                                                   std::span<const u32> text) const {
  const Pass& pass = *branch.pass;
  const LoosePattern& pattern = *pass.pattern;
  Outcome outcome{rank, npos, 0, {}};
  u64 mismatches = branch.mismatches, counted = 0;
  for (u64 i = 0; i < text.size(); ++i) {
    if (text[i] == pattern.codes[pass.start + i]) continue;
    if (outcome.departures++ < outcome.listed.size())
      outcome.listed[outcome.departures - 1] = i << 32 | text[i];
    if (matching_.matches(pattern, pass.start + i, text[i])) continue;
    if (++mismatches > most_ || codes_.is_separator(text[i]) || pattern.is_fixed(pass.start + i))
      return outcome;
    counted += u64{i < pass.counted};
  }
  if (pass.start + text.size() != pattern.codes.size()) {
    outcome.departures = npos;  // The text ends here.
  } else if (counted >= pass.least) {
    outcome.mismatches = mismatches;
  }
  return outcome;
}

void ForwardMatcher::settle(const Branch& branch, const Outcome& first, const Outcome& last) {
  if (last.rank - first.rank < 2) return;
  if (!first.is_like(last)) return gaps_.push_back({branch, first, last});
  if (first.mismatches != npos)
    hits_.push_back({branch.pass, {first.rank + 1, last.rank}, 0, first.mismatches});
}

void ForwardMatcher::advance() {
  constexpr u64 most_together = 256;
  const u64 gaps = min_of(gaps_.size(), most_together);
  taken_.assign(gaps_.end() - static_cast<std::ptrdiff_t>(gaps), gaps_.end());
  gaps_.resize(gaps_.size() - gaps);
  const auto fresh = std::span(branches_).last(min_of(branches_.size(), most_together - gaps));

  asked_.clear();
  for (const Gap& gap : taken_) ask(gap.branch, (gap.first.rank + gap.last.rank) / 2);
  for (const Branch& branch : fresh) {
    ask(branch, branch.ranks.begin);
    if (branch.ranks.size() > 1) ask(branch, branch.ranks.end - 1);
  }
  outcomes_.clear();
  reader_.read([&](u64 i, u64 /*position*/, std::span<const u32> text) {
    const auto [branch, rank] = asked_[i];
    outcomes_.push_back(outcome_of(*branch, rank, text));
    if (outcomes_.back().mismatches != npos)
      hits_.push_back({branch->pass, {rank, rank + 1}, 0, outcomes_.back().mismatches});
  });

  const Outcome* next = outcomes_.data();
  for (const Gap& gap : taken_) {
    settle(gap.branch, gap.first, *next);
    settle(gap.branch, *next++, gap.last);
  }
  for (const Branch& branch : fresh) {
    const Outcome& first = *next++;
    if (branch.ranks.size() > 1) settle(branch, first, *next++);
  }
  branches_.resize(branches_.size() - fresh.size());
}

}  // namespace sufsync::detail
