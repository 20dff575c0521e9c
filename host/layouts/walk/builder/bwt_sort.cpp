// Two suffixes that agree on 3 * tau symbols, and are not periodic, have their next synchronizing
// position at the same distance. So the rank of that position orders them. Only one member of each
// periodic group is sorted, and the order of the rest is read off the sorted periodic runs.
#include "host/layouts/walk/builder/bwt_sort.hpp"

#include <mutex>

#include "host/bits/bit_vector_builder.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

/// Returns the first tau to try. It covers about the same number of bits, whatever the alphabet.
u64 first_tau(const TextView& text) { return text.width <= 4 ? 127 : 63; }

/// The periodic groups in suffix order, and where they fall among the other suffixes.
class PeriodicGroups {
 public:
  PeriodicGroups(const Context& context, u64 tau, PeriodicBuilder& builder)
      : text_(context.text),
        tau_(tau),
        builder_(builder),
        order_(builder.groups().size()),
        added_(order_.size() + 1) {
    const std::vector<PeriodicBuilder::Group>& groups = builder.groups();
    if (groups.empty()) return;
    BitBuffer members(text_.size);
    for (const auto& group : groups) members.put(group.member, 1);
    Store store;
    const BitVector numbers = build_bit_vector(members, store);
    std::vector<U40> by_position(groups.size());
    for (u64 i = 0; i < groups.size(); ++i) by_position[numbers.rank(groups[i].member)] = i;
    const SuffixSort sort{{text_, 3 * tau - 1, {}}, members, groups.size()};
    sort.run(context, [&](const SortedBucket& bucket) {
      u64 rank = bucket.first_rank;
      for (const Keyed& item : bucket.items)
        order_[rank++] = by_position[numbers.rank(position_of(item))];
    });
    for (u64 i = 0; i < groups.size(); ++i) added_[i + 1] = added_[i] + group(i).size - 1;
  }

  [[nodiscard]] const PeriodicBuilder::Group& group(u64 rank) const {
    return builder_.groups()[order_[rank]];
  }

  /// Places the groups whose members are in this bucket, and emits what lies between them.
  void split(const SortedBucket& bucket, Emitter& emitter) {
    std::span<Keyed> rest = bucket.items;
    const u64 last = position_of(rest.back());
    u64 next = static_cast<u64>(std::ranges::partition_point(order_,
                                                             [&](u64 number) {
                                                               return less(
                                                                   builder_.groups()[number].member,
                                                                   position_of(rest.front()));
                                                             }) -
                                order_.begin());
    u64 row = bucket.first_rank + added_[next];
    for (; next < order_.size() && !less(last, group(next).member); ++next) {
      const auto before = static_cast<u64>(
          std::ranges::partition_point(
              rest,
              [&](const Keyed& item) { return less(position_of(item), group(next).member); }) -
          rest.begin());
      emitter.emit(row, rest.first(before), true);
      builder_.place(group(next), row + before);
      row += before + group(next).size;
      rest = rest.subspan(before + 1);
    }
    emitter.emit(row, rest, true);
  }

 private:
  /// Compares two suffixes, of which one is periodic. That one can tie only with itself, or with a
  /// short suffix by way of the padding.
  [[nodiscard]] bool less(u64 a, u64 b) const {
    const int sign = text_.compare(a, b, 3 * tau_ - 1);
    return sign != 0 ? sign < 0 : a > b;
  }

  TextView text_;
  u64 tau_;
  PeriodicBuilder& builder_;
  std::vector<U40> order_;
  std::vector<u64> added_;  // the suffixes of earlier groups, besides their one member each
};

/// Overwrites `bits` with the suffixes to sort: every position that is not periodic, and one of
/// each periodic group. Returns their number.
u64 choose_suffixes(BitBuffer& bits, u64 tau, const PeriodicBuilder& periodic) {
  for_chunks(bits.word_count(), u64{1} << 16,
             [&](u64 begin, u64 end) { std::fill(bits.words() + begin, bits.words() + end, 0); });
  std::atomic<u64> left_out = 0;
  for_chunks(periodic.runs().size(), 1024, [&](u64 begin, u64 end) {
    for (const PeriodicRun& run : std::span(periodic.runs()).subspan(begin, end - begin)) {
      BitWriter writer(bits, run.begin);
      for (u64 at = run.begin; at < run.stop(tau); at += 63) {
        writer.append(low_mask(min_of(63, run.stop(tau) - at)), min_of(63, run.stop(tau) - at));
      }
      left_out += run.stop(tau) - run.begin;
    }
  });
  for_chunks(bits.word_count(), u64{1} << 16, [&](u64 begin, u64 end) {
    for (u64 word = begin; word < end; ++word) bits.words()[word] = ~bits.words()[word];
  });
  if (bits.size() % 64 != 0) bits.words()[bits.size() / 64] &= low_mask(bits.size() % 64);
  for (const auto& group : periodic.groups()) bits.put(group.member, 1);
  return bits.size() - left_out + periodic.groups().size();
}

/// Returns the suffixes of `count` ranks of a segment. One select finds the first of them, and the
/// following ones of the bit vector give the rest.
std::vector<Keyed> periodic_suffixes(const PeriodicView& view, u64 segment, u64 first_rank,
                                     u64 count) {
  using P = PeriodicView;
  const auto field = [&](u64 which) {
    return view.segments.get(segment * P::segment_fields + which);
  };
  const u64 mask = view.segments.mask();
  const u64 columns = field(P::column_count);
  const u64 members = field(P::first_member);
  const u64 step = field(P::row_step);
  const u64 one = (first_rank + field(P::ones_minus_rank)) & mask;
  const u64 first =
      view.ones.select<OneLane>(view.bits, one, view.ones.fetch<OneLane>(view.bits, one));
  u64 row_start = first - (first - field(P::first_bit)) % columns;
  u64 offset = field(P::first_offset) + (row_start - field(P::first_bit)) / columns * step;

  std::vector<Keyed> items(count);
  u64 word = first / BitVector::per_word;
  u64 ones = view.bits.bits_of(word) & ~low_mask(first % BitVector::per_word);
  for (Keyed& item : items) {
    while (ones == 0) ones = view.bits.bits_of(++word);
    const u64 bit = word * BitVector::per_word + static_cast<u64>(std::countr_zero(ones));
    ones &= ones - 1;
    for (; bit - row_start >= columns; row_start += columns) offset += step;
    item.value = ((view.members.get(members + bit - row_start) + offset) & mask) << 8;
  }
  return items;
}

void emit_periodic(const Context& context, const PeriodicBuilder& periodic, Emitter& emitter) {
  Store store;
  const PeriodicView view = periodic.finish(context.sorter, {true, false}, store);
  for_each_index(periodic.groups().size(), [&](u64 number) {
    periodic.for_segments(periodic.groups()[number], [&](u64 segment, u64 size) {
      for_chunks(size, u64{1} << 13, [&](u64 begin, u64 end) {
        const u64 first_row = periodic.first_rank(segment) + begin;
        std::vector<Keyed> items = periodic_suffixes(view, segment, first_row, end - begin);
        emitter.emit(first_row, items, false);
        context.reporter.advance(end - begin);
      });
    });
  });
}

}  // namespace

u64 usual_sync_positions(const TextView& text) {
  return text.size * 9 / 4 / (first_tau(text) + 1) + 2 * max_tau;
}

SyncSet sparse_sync_set(const Context& context) {
  for (u64 tau = first_tau(context.text);; tau = 2 * tau + 1) {
    context.reporter.start("scanning", context.text.size);
    BitBuffer bits = scan_sync_set(context, tau);
    if (bits.count() <= usual_sync_positions(context.text) || 2 * tau + 1 > max_tau)
      return {std::move(bits), tau};
  }
}

RankedSyncSet rank_sync_set(const Context& context, SyncSet set) {
  Array<U40> ranks = rank_sync_suffixes(context, set);
  std::vector<PeriodicRun> runs = find_periodic_runs(context, set, ranks);
  return {set.tau,        std::move(set.bits),      std::move(set.store),
          set.ranked,     std::move(set.positions), std::move(ranks),
          std::move(runs)};
}

Bwt sort_bwt(const Context& context, RankedSyncSet set, u64 stride) {
  const TextView& text = context.text;
  set.positions = {};
  PeriodicBuilder periodic(context, set.tau, std::move(set.runs));
  PeriodicGroups groups(context, set.tau, periodic);
  const u64 count = choose_suffixes(set.bits, set.tau, periodic);

  Emitter emitter(context, stride);
  const auto by_next_sync = [&](std::span<Keyed> items) {
    rank_positions(set.ranked, items);
    for_prefetched(
        0, items.size(), [&](u64 i) { set.ranks.prefetch(items[i].key); },
        [&](u64 i) { items[i].key = set.ranks[items[i].key]; });
  };
  context.reporter.start("sorting suffixes", text.size);
  SuffixSort sort{{text, 3 * set.tau, by_next_sync}, set.bits, count, &set.bits};
  sort.output_bits = text.width + 1 + width_below(ceil_div(text.size, stride)) / stride;
  SampledBwt sampled{Stride(stride), {sort.order.first_key(std::max<u64>(text.size, 1) - 1)}};
  for (const auto& group : periodic.groups())
    sampled.exact_keys.push_back(sort.order.first_key(group.member));
  std::ranges::sort(sampled.exact_keys);
  if (text.width <= 8 && context.neighbours == nullptr) sort.order.for_bwt = &sampled;
  sort.run(context, [&](const SortedBucket& bucket) { groups.split(bucket, emitter); });
  set = {};
  emit_periodic(context, periodic, emitter);
  return std::move(emitter).finish();
}

}  // namespace sufsync::detail
