#include "host/layouts/sync/chain/level.hpp"

#include "host/bits/marks_builder.hpp"
#include "host/bits/piece_writer.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 bundles_a_task = u64{1} << 12;
constexpr u64 entries_a_task = u64{1} << 15;

/// Calls visit(position, ones) for the phrase, a field of `bits` at a time. With no bits, all are
/// ones.
template <class Visit>
void for_fields_of(const Bundle& bundle, const BitBuffer& bits, const Visit& visit) {
  for (u64 at = bundle.phrase_start(); at <= bundle.member; at += max_field_width) {
    const u64 width = min_of(max_field_width, bundle.member + 1 - at);
    visit(at, bits.size() == 0 ? low_mask(width) : bits.get(at, width));
  }
}

}  // namespace

double Level::bytes_for(u64 number, double entries) {
  return entries * static_cast<double>(sizeof(Entry) + (number == 1 ? 0 : sizeof(U40)));
}

double Level::scratch_bytes(u64 number, double n, double entries) {
  const u64 lower_items = number == 1 ? 0 : sizeof(Occurrence) + sizeof(U40);
  return entries * sizeof(U40) +
         std::max(marked_bytes(n), entries * (static_cast<double>(lower_items) + 0.25));
}

Descent::Descent(const Context& context, const Nesting& nesting, Level& level, BitBuffer lower,
                 PeriodicBuilder& periodic)
    : context_(context),
      nesting_(nesting),
      level_(level),
      periodic_(periodic),
      chosen_(context.text.size) {
  const Bundles& bundles = level.bundles;
  for_chunks(bundles.count(), bundles_a_task, [&](u64 begin, u64 end) {
    const auto prefetch = [&](u64 i) {
      chosen_.prefetch(bundles[i].member);
      if (lower.size() != 0) lower.prefetch(bundles[i].member);
    };
    for_prefetched(begin, end, prefetch, [&](u64 i) {
      for_fields_of(bundles[i], lower, [&](u64 at, u64 ones) { chosen_.put(at, ones); });
    });
  });
  lower = {};
  if (level.number == 1) {
    for (const PeriodicBuilder::Group& group : periodic.groups()) chosen_.put(group.member, 1);
  }
  numbers_ = build_marks(chosen_, marks_store_);
  count_ = numbers_.rank(chosen_.size());
}

void Descent::list_entries() {
  const Bundles& bundles = level_.bundles;
  const Array<Entry>& entries = level_.entries = Array<Entry>(count_);
  for_chunks(bundles.count(), bundles_a_task, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 i) { numbers_.fetch<OneLane>(bundles[i].phrase_start()); },
        [&](u64 i) { bundles[i].first_entry = numbers_.rank(bundles[i].phrase_start()); });
    const auto prefetch = [&](u64 i) {
      chosen_.prefetch(bundles[i].member);
      entries.prefetch(bundles[i].first_entry);
      entries.prefetch(bundles[i].first_entry + 8);
    };
    for_prefetched(begin, end, prefetch, [&](u64 i) {
      Bundle& bundle = bundles[i];
      u64 next = bundle.first_entry;
      for_fields_of(bundle, chosen_, [&](u64 at, u64 ones) {
        for (; ones != 0; ones &= ones - 1) {
          const u64 position = at + static_cast<u64>(std::countr_zero(ones));
          entries[next++] = {i, static_cast<u16>(bundle.member - position)};
        }
      });
      bundle.entries = static_cast<u16>(next - bundle.first_entry);
    });
  });
  for (u64 i = 0; level_.number == 1 && i < periodic_.groups().size(); ++i)
    entries[numbers_.rank(periodic_.groups()[i].member)] = {i, Entry::periodic};
}

void Descent::sort_entries() {
  // Entries that agree to the level's depth have one delta, so their bundles order them.
  const auto by_bundle = [&](std::span<Keyed> items) {
    rank_positions(numbers_, items);
    for_prefetched(
        0, items.size(), [&](u64 i) { level_.entries.prefetch(items[i].key); },
        [&](u64 i) { items[i].key = level_.entries[items[i].key].value; });
  };
  order_ = Array<U40>(count_);
  const SuffixSort sort{{context_.text, nesting_.depth(level_.number), by_bundle}, chosen_, count_};
  sort.run(context_, [&](const SortedBucket& bucket) {
    rank_positions(numbers_, bucket.items);
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) order_[rank++] = item.key;
  });
  chosen_ = {};
  marks_store_ = {};
}

/// Calls visit(place in the order, entry).
template <class Visit>
void Descent::for_sorted(u64 begin, u64 end, const Visit& visit) const {
  const auto prefetch = [&](u64 i) {
    level_.entries.prefetch(order_[min_of(i + lookahead, end - 1)]);
    level_.bundles.prefetch(level_.entries[order_[i]].value);
  };
  for_prefetched(begin, end, prefetch, [&](u64 i) { visit(i, level_.entries[order_[i]]); });
}

/// For each task, what comes before it.
struct Descent::Totals {
  std::vector<u64> first_ranks, first_pieces;
  u64 ranks = 0, pieces = 0, most_value = 0;
};

/// Sets a bit for each entry that ends a piece.
Descent::Totals Descent::count_pieces(const BitBuffer& ends) const {
  Totals totals;
  totals.first_ranks = totals.first_pieces = std::vector<u64>(ceil_div(count_, entries_a_task));
  for (const u64 most : map_chunks(count_, entries_a_task, [&](u64 begin, u64 end) {
         BitWriter writer(ends, begin);
         u64 ranks = 0;
         u64 pieces = 0;
         u64 most_value = 0;
         for_sorted(begin, end, [&](u64 i, const Entry& entry) {
           if (entry.delta == Entry::periodic) {
             ranks += periodic_.groups()[entry.value].size;
             periodic_.for_segments(periodic_.groups()[entry.value], [&](u64, u64) { ++pieces; });
             most_value = nesting_.tau;
             return writer.append(1, 1);
           }
           const Entry& next = level_.entries[order_[min_of(i + 1, count_ - 1)]];
           const u64 is_end = u64{next.delta != entry.delta} | u64{next.value != entry.value + 1};
           writer.append(is_end, 1);
           ranks += level_.bundles.size(entry.value);
           pieces += is_end;
           most_value = std::max<u64>(most_value, entry.delta);
         });
         totals.first_ranks[begin / entries_a_task] = ranks;
         totals.first_pieces[begin / entries_a_task] = pieces;
         return most_value;
       })) {
    totals.most_value = std::max(totals.most_value, most);
  }
  totals.ranks = context_.sorter.exclusive_scan(totals.first_ranks);
  totals.pieces = context_.sorter.exclusive_scan(totals.first_pieces);
  return totals;
}

Bundles Descent::run(PieceMap* map, Store& store) {
  context_.reporter.start("sorting phrases", count_);
  list_entries();
  sort_entries();
  context_.reporter.start("writing pieces");
  const BitBuffer ends(count_);
  const Totals totals = count_pieces(ends);
  level_.lower_ranks = totals.ranks;

  const bool is_first = level_.number == 1;
  const Bundles& bundles = level_.bundles;
  const u64 targets = std::max(bundles.ranks(), is_first ? periodic_.segment_count() : 0);
  PieceWriter writer(
      {totals.ranks, totals.pieces, width_below(targets), width_of(totals.most_value)});
  const Array<Occurrence> items(is_first ? 0 : count_);
  const Array<U40> first_ranks(items.size());
  for_chunks(count_, entries_a_task, [&](u64 begin, u64 end) {
    PieceWriter::Part part(writer, totals.first_ranks[begin / entries_a_task],
                           totals.first_pieces[begin / entries_a_task]);
    for_sorted(begin, end, [&](u64 i, Entry& entry) {
      const u64 rank = part.place();
      if (entry.delta == Entry::periodic) {
        const PeriodicBuilder::Group& group = periodic_.groups()[entry.value];
        periodic_.place(group, rank);
        return periodic_.for_segments(group, [&](u64 segment, u64 size) {
          part.cover(size);
          part.end_piece(segment, nesting_.tau);
        });
      }
      const Bundle& bundle = bundles[entry.value];
      part.cover(bundles.size(entry.value));
      if (ends[i]) part.end_piece(bundle.first_rank - rank, entry.delta);
      entry.value = rank - bundle.first_rank;
      if (is_first) return;
      const u64 before =
          order_[i] == bundle.first_entry ? bundle.length : level_.entries[order_[i] - 1].delta;
      items[i] = {bundle.member - entry.delta, static_cast<u16>(before - entry.delta)};
      first_ranks[i] = rank;
    });
    context_.reporter.advance(0);
  });
  if (map != nullptr) *map = std::move(writer).finish(store);
  if (is_first) return {};

  Bundles lower(context_.text, nesting_.context(level_.number - 1), items.span(),
                [&](u64 i) { return i < count_ ? u64{first_ranks[i]} : totals.ranks; });
  level_.lower_bundles = Array<U40>(count_);
  for_chunks(count_, entries_a_task, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 i) { level_.lower_bundles.prefetch(order_[i]); },
        [&](u64 i) { level_.lower_bundles[order_[i]] = lower.of_item(i); });
  });
  return lower;
}

}  // namespace sufsync::detail
