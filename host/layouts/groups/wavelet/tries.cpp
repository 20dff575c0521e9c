#include "host/layouts/groups/wavelet/tries.hpp"

namespace sufsync::detail {
namespace {

/// Sends a trie's occurrences down its edges, keeping their order.
class Distributor {
 public:
  Distributor(const Context& context, Forest& forest) : context_(context), forest_(forest) {}

  void add_trie(std::span<const Occurrence> trie) {
    trie_ = trie;
    items_.reserve(trie.size());
    scratch_.reserve(trie.size());
    for (u64 i = 0; i < trie.size(); ++i) items_[i].value = i;
    forest_.counts.occurrences += trie.size();
    add_edge({items_.data(), trie.size()}, 0, 0);
  }

 private:
  /// The items agree on the `first_delta` symbols before them.
  void add_edge(std::span<Keyed> items, u64 first_delta, u64 depth) {
    const TextView& text = context_.text;
    const u64 member = trie_[items[0].value].position;
    u64 end_delta = trie_[items[0].value].deltas;
    for (const Keyed& item : items.subspan(1)) {
      const Occurrence& other = trie_[item.value];
      const u64 most = min_of(end_delta, other.deltas) - first_delta - 1;
      end_delta = first_delta + 1 +
                  text.common_before(member - first_delta, other.position - first_delta, most);
    }
    forest_.edges.push_back({items.size(), member, static_cast<u16>(first_delta),
                             static_cast<u16>(end_delta), static_cast<u16>(depth)});
    u64 ending = 0;
    for (Keyed& item : items) {
      const Occurrence& own = trie_[item.value];
      item.key = own.deltas == end_delta ? 0 : text[own.position - end_delta] + 1;
      ending += item.key == 0 ? 1 : 0;
    }

    ++forest_.counts.edges;
    forest_.counts.groups += end_delta - first_delta;
    if (ending == items.size()) return;
    context_.sorter.sort(items, scratch_.data());
    for (u64 begin = ending, end = ending; begin < items.size(); begin = end) {
      while (end < items.size() && items[end].key == items[begin].key) ++end;
      add_edge(items.subspan(begin, end - begin), end_delta, depth + 1);
    }
  }

  const Context& context_;
  Forest& forest_;
  std::span<const Occurrence> trie_;
  Array<Keyed> items_, scratch_;
};

}  // namespace

std::vector<Forest> build_tries(const Context& context, u64 tau,
                                std::span<const Occurrence> occurrences) {
  const TextView& text = context.text;
  const u64 count = occurrences.size();
  const u64 context_bytes = min_of(2 * tau * text.width / 8, 256);
  // A context that the end of the text cuts short is like no other.
  const auto continues = [&](u64 i) {
    if (i + lookahead < count) {
      const u8* at = text.data + occurrences[i + lookahead].position * text.width / 8;
      for (u64 byte = 0; byte <= context_bytes + 64; byte += 64) prefetch_line(at - 24 + byte);
    }
    const u64 a = occurrences[i - 1].position;
    const u64 b = occurrences[i].position;
    return std::max(a, b) + 2 * tau <= text.size && text.same(a, b, 2 * tau);
  };
  // A chunk takes the tries that start in it.
  return map_chunks(count, std::max(u64{1} << 13, count >> 12), [&](u64 begin, u64 end) {
    context.reporter.advance(end - begin);
    while (begin != 0 && begin < end && continues(begin)) ++begin;
    Forest forest;
    forest.first_occurrence = begin;
    Distributor distributor(context, forest);
    for (u64 stop = begin; begin < end; begin = stop) {
      for (++stop; stop < count && continues(stop);) ++stop;
      distributor.add_trie(occurrences.subspan(begin, stop - begin));
    }
    forest.edges.shrink_to_fit();
    return forest;
  });
}

TrieCounts total_counts(std::span<const Forest> forests) {
  TrieCounts total;
  for (const Forest& forest : forests) {
    total.occurrences += forest.counts.occurrences;
    total.edges += forest.counts.edges;
    total.groups += forest.counts.groups;
  }
  return total;
}

}  // namespace sufsync::detail
