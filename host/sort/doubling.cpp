#include "host/sort/doubling.hpp"

#include <atomic>

#include "host/base/assertions.hpp"
#include "host/base/parallel.hpp"

namespace sufsync::detail {

struct PartlySorted::Scratch {
  Array<Keyed> items, spare;
  std::vector<Range> ties;
};

PartlySorted::PartlySorted(Array<U40> ranks)
    : order_(ranks.size()), ranks_(std::move(ranks)), states_(ranks_.size()) {
  // Until the last suffix of a tie has been placed, the tie's first entry of order_ counts those
  // that are left.
  const u64 size = ranks_.size();
  const u64 share = std::max(u64{1} << 16, ceil_div(size, min_of(thread_count(), 8)));
  const auto for_own = [&](const auto& visit) {
    for_chunks(size, share, [&](u64 begin, u64 end) {
      const auto is_own = [=](u64 rank) { return rank - begin < end - begin; };
      for_prefetched(
          0, size, [&](u64 k) { order_.prefetch(is_own(ranks_[k]) ? u64{ranks_[k]} : begin); },
          [&](u64 k) {
            if (is_own(ranks_[k])) visit(k, ranks_[k]);
          });
    });
  };
  for_own([&](u64 /*suffix*/, u64 rank) { order_[rank] = order_[rank] + 1; });
  for (u64 rank = 0; rank < size; rank += order_[rank])
    std::fill_n(states_.data() + rank + 1, order_[rank] - 1, tied);
  for_own([&](u64 suffix, u64 rank) {
    const u64 left = order_[rank] - 1;
    order_[rank] = left;
    order_[rank + left] = suffix;
  });
}

void PartlySorted::place(u64 first_rank, std::span<const Keyed> items,
                         std::span<const Range> ties) {
  for (const Range tie : ties) {
    std::fill(states_.data() + first_rank + tie.begin + 1, states_.data() + first_rank + tie.end,
              tied);
  }
  u64 rank = first_rank;
  for_prefetched(
      0, items.size(), [&](u64 i) { ranks_.prefetch(items[i].key); },
      [&](u64 i) {
        if (states_[first_rank + i] == apart) rank = first_rank + i;
        order_[first_rank + i] = items[i].key;
        ranks_[items[i].key] = rank;
      });
}

/// Cuts the order into tasks that no tie crosses.
std::vector<u64> PartlySorted::cut() const {
  constexpr u64 grain = u64{1} << 13;
  const u64 size = states_.size();
  std::vector<u64> cuts{0};
  while (cuts.back() < size) {
    const u64 from = min_of(size, cuts.back() + grain);
    const auto* next =
        static_cast<const State*>(std::memchr(states_.data() + from, apart, size - from));
    cuts.push_back(next == nullptr ? size : static_cast<u64>(next - states_.data()));
  }
  return cuts;
}

template <class Visit>
void PartlySorted::for_ties(Range task, const Visit& visit) const {
  for (u64 at = task.begin + 1; at < task.end; ++at) {
    while (at + 8 < task.end && load_word(reinterpret_cast<const u8*>(&states_[at])) == 0) at += 8;
    if (states_[at] == apart) continue;
    const u64 begin = at - 1;
    while (at < task.end && states_[at] != apart) ++at;
    visit(Range{begin, at});
  }
}

/// Sorts each tie by the ranks of the suffixes that start `depth` names later. Returns how many
/// suffixes were tied.
u64 PartlySorted::refine(Range task, u64 depth, const Sorter& sorter, Scratch& scratch) {
  scratch.items.reserve(task.end - task.begin);
  scratch.spare.reserve(task.end - task.begin);
  scratch.ties.clear();
  Keyed* items = scratch.items.data();
  u64 count = 0;
  for_ties(task, [&](Range tie) {
    scratch.ties.push_back(tie);
    for (u64 at = tie.begin; at < tie.end; ++at) items[count++].value = order_[at];
  });
  for_prefetched(
      0, count, [&](u64 i) { ranks_.prefetch(items[i].value + depth); },
      [&](u64 i) { items[i].key = ranks_[items[i].value + depth]; });

  for (const Range tie : scratch.ties) {
    const std::span own(items, tie.end - tie.begin);
    items += own.size();
    if (std::ranges::all_of(own, [&](const Keyed& item) { return item.key == own[0].key; }))
      continue;
    sorter.sort(own, scratch.spare.data());
    for (u64 i = 0; i < own.size(); ++i) {
      order_[tie.begin + i] = own[i].value;
      if (i != 0) states_[tie.begin + i] = own[i].key == own[i - 1].key ? tied : just_parted;
    }
  }
  return count;
}

/// Gives new ranks to the suffixes that refine() has parted. It is a separate pass, since other
/// tasks read these ranks during refine().
void PartlySorted::rename(Range task) {
  std::vector<Keyed> changes;
  for (State* at = states_.data() + task.begin;;) {
    const State* end = states_.data() + task.end;
    at = static_cast<State*>(std::memchr(at, just_parted, static_cast<u64>(end - at)));
    if (at == nullptr) break;
    const auto rank = static_cast<u64>(at - states_.data());
    *at = apart;
    do {
      const u64 suffix = order_[static_cast<u64>(at++ - states_.data())];
      ranks_.prefetch(suffix);
      changes.push_back({suffix, rank});
      if (changes.size() < 4 * lookahead) continue;
      for (const Keyed& change : changes) ranks_[change.key] = change.value;
      changes.clear();
    } while (at != end && *at == tied);
  }
  for (const Keyed& change : changes) ranks_[change.key] = change.value;
}

Array<U40> PartlySorted::finish(const Sorter& sorter, Reporter& reporter) && {
  for (u64 depth = 1, before = order_.size(); before != 0; depth *= 2) {
    // It lasts for one round. A large tie may go to another thread in the next, and every thread
    // would come to hold room for it.
    std::vector<Scratch> scratch(thread_count());
    const std::vector<u64> cuts = cut();
    std::atomic<u64> left = 0;
    for_each_index(cuts.size() - 1, [&](u64 i) {
      left += refine({cuts[i], cuts[i + 1]}, depth, sorter, scratch[thread_number()]);
    });
    for_each_index(cuts.size() - 1, [&](u64 i) { rename({cuts[i], cuts[i + 1]}); });
    reporter.advance(before - left);
    before = left;
  }
  SUFSYNC_ASSERT(is_permutation_of_indexes(ranks_));
  return std::move(ranks_);
}

}  // namespace sufsync::detail
