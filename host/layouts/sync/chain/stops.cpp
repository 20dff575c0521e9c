#include "host/layouts/sync/chain/stops.hpp"

#include "host/base/assertions.hpp"
#include "host/sort/suffix_sort.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 phrases_a_task = u64{1} << 10;

/// Cuts a phrase into stretches of at most max_field_width places, and calls visit(place, width)
/// for each.
template <class Visit>
void for_fields_of(const Phrase& phrase, const Visit& visit) {
  for (u64 at = phrase.begin(); at < phrase.end(); at += max_field_width)
    visit(at, min_of(max_field_width, phrase.end() - at));
}

class StopSorter {
 public:
  StopSorter(const Context& context, Dictionary dictionary, Level& level, MemoryWatch& watch)
      : context_(context),
        watch_(watch),
        nesting_(watch.shape.nesting),
        dictionary_(std::move(dictionary)),
        level_(level),
        context_size_(nesting_.context(level.number)) {}

  Stops run(const PeriodicBuilder& periodic) && {
    if (level_.number == 1) add_periodic_groups(periodic);
    text_ = dictionary_.text.view();
    choose_stops();
    count_stops();
    if (level_.number != 1) name_lower_phrases();
    sort();
    SUFSYNC_ASSERT(holds_for_all(stops_.sorted.size(), [&](u64 i) {
      const SortedStop& stop = stops_.sorted[i];
      if (stop.stop == SortedStop::periodic) return stop.phrase < periodic.groups().size();
      return level_.phrases[stop.phrase].first_stop + stop.stop <
             level_.phrases[stop.phrase + 1].first_stop;
    }));
    return std::move(stops_);
  }

 private:
  /// Puts a stretch of each root before the dictionary's text, with a suffix for each of its
  /// groups.
  void add_periodic_groups(const PeriodicBuilder& periodic) {
    if (periodic.groups().empty()) return;
    const u64 symbols = 3 * nesting_.tau;
    GrowingText text(context_.text.width), root;
    for (u64 i = 0, start = 0; i < periodic.groups().size(); ++i) {
      const PeriodicBuilder::Group& group = periodic.groups()[i];
      const u64 period = periodic.run_of(group).period;
      if (i == 0 || group.family != periodic.groups()[i - 1].family) {
        root.clear(context_.text.width);
        context_.whole->copy(periodic.run_of(group).root(), period, root);
        for (start = text.size(); text.size() < start + period + symbols;)
          text.append(root.view(), 0, period);
      }
      // The group's suffixes lie its phase before an anchor, and so 3 * tau more before a root.
      groups_.push_back({start + (period - (symbols + group.phase) % period) % period, i});
    }
    std::ranges::sort(groups_, {}, &Keyed::key);
    periodic_end_ = text.size();
    text.append(dictionary_.text.view(), 0, dictionary_.text.size());
    dictionary_.text = std::move(text);
    for (Phrase& phrase : dictionary_.phrases.span()) phrase.start = phrase.start + periodic_end_;
  }

  void choose_stops() {
    chosen_ = BitBuffer(text_.size);
    for (const Keyed& group : groups_) chosen_.put(group.key, 1);
    for_chunks(dictionary_.phrases.size(), phrases_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i)
        for_fields_of(dictionary_.phrases[i],
                      [&](u64 at, u64 width) { chosen_.put(at, low_mask(width)); });
    });
    if (level_.number == 1) return;
    constexpr u64 block = 60 * scan_block;
    const u64 lower = level_.number - 1;
    context_.reporter.start("scanning phrases", text_.size);
    ChunkedText(text_).for_windows(
        block, nesting_.context(lower), [&](u64 begin, const TextView& window) {
          const BitBuffer bits =
              std::move(scan_nested_sets(context_.sorter, window, nesting_, lower).back());
          for (u64 word = 0; word < min_of(block / 64, bits.word_count()); ++word)
            chosen_.words()[begin / 64 + word] &= bits.words()[word];
          context_.reporter.advance(block);
        });
  }

  void count_stops() {
    const u64 count = dictionary_.phrases.size();
    Array<PhraseParts>& parts = level_.phrases;
    std::vector<u64> stops(ceil_div(count, phrases_a_task)), entries(stops.size());
    for_chunks(count, phrases_a_task, [&](u64 begin, u64 end) {
      u64 own_stops = 0, own_entries = 0;
      for (u64 i = begin; i < end; ++i) {
        parts[i] = {parts[i].first_bundle, own_stops, own_entries, dictionary_.phrases[i].length};
        u64 ones = 0;
        for_fields_of(dictionary_.phrases[i],
                      [&](u64 at, u64 width) { ones += count_ones(chosen_.get(at, width)); });
        own_stops += ones;
        own_entries += ones * (parts[i + 1].first_bundle - parts[i].first_bundle);
      }
      stops[begin / phrases_a_task] = own_stops;
      entries[begin / phrases_a_task] = own_entries;
    });
    parts[count].first_stop = context_.sorter.exclusive_scan(stops);
    parts[count].first_entry = context_.sorter.exclusive_scan(entries);
    for_chunks(count, phrases_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        parts[i].first_stop = parts[i].first_stop + stops[begin / phrases_a_task];
        parts[i].first_entry = parts[i].first_entry + entries[begin / phrases_a_task];
      }
    });
    ChainShape::LevelCounts& shape = watch_.shape.levels[level_.number - 1];
    shape.bundles = static_cast<double>(level_.bundles.size());
    shape.stops = static_cast<double>(parts[count].first_stop + groups_.size());
    shape.entries = static_cast<double>(parts[count].first_entry);
    watch_.check();
  }

  void name_lower_phrases() {
    const u64 count = dictionary_.phrases.size();
    const u64 context = nesting_.context(level_.number - 1);
    level_.deltas = Array<u16>(level_.phrases[count].first_stop);
    stops_.lower_phrases = Array<U40>(level_.deltas.size());
    context_.reporter.start("naming phrases", count);
    const auto find = [&](u64 number, ParsedBlock& block) {
      block.window = text_;
      for (u64 i = number * phrases_a_task; i < min_of(count, (number + 1) * phrases_a_task); ++i) {
        const Phrase& phrase = dictionary_.phrases[i];
        u64 start = phrase.begin(), stop = level_.phrases[i].first_stop;
        for_fields_of(phrase, [&](u64 at, u64 width) {
          for (u64 ones = chosen_.get(at, width); ones != 0; ones &= ones - 1) {
            const u64 place = at + static_cast<u64>(std::countr_zero(ones));
            block.occurrences.push_back(
                {{start, static_cast<u16>(min_of(place + context, text_.size) - start),
                  static_cast<u16>(place + 1 - start), 0}});
            level_.deltas[stop++] = static_cast<u16>(phrase.end() - 1 - place);
            start = place + 1;
          }
        });
      }
    };
    const auto take = [&](u64 number, const ParsedBlock& block, const Dictionary& /*dictionary*/) {
      u64 stop = level_.phrases[number * phrases_a_task].first_stop;
      for (const PhraseOccurrence& occurrence : block.occurrences)
        stops_.lower_phrases[stop++] = occurrence.number;
      context_.reporter.advance(phrases_a_task);
    };
    stops_.lower = name_phrases(text_.width, ceil_div(count, phrases_a_task), find, take);
    watch_.has_dictionary(level_.number - 1, stops_.lower.phrases.size(), stops_.lower.text.size());
  }

  /// A suffix of the dictionary's text, and its distance from the last position of its phrase.
  struct Suffix {
    u64 place, delta;
  };

  [[nodiscard]] bool are_tied(const Suffix& a, const Suffix& b) const {
    const u64 symbols = a.delta + context_size_;
    return a.delta == b.delta && a.delta != SortedStop::periodic &&
           std::max(a.place, b.place) + symbols <= text_.size &&
           text_.same(a.place, b.place, symbols);
  }

  /// Fills in the stop of an item whose key is the number of its phrase.
  Suffix describe(const Keyed& item, SortedStop& stop) const {
    const u64 place = position_of(item);
    if (place < periodic_end_) {
      stop = {std::ranges::lower_bound(groups_, place, {}, &Keyed::key)->value,
              SortedStop::periodic, 0};
      return {place, SortedStop::periodic};
    }
    const Phrase& phrase = dictionary_.phrases[item.key];
    u64 before = place - phrase.begin();
    if (level_.number != 1) {
      before = 0;
      for_fields_of({phrase.begin(), 0, static_cast<u16>(place - phrase.begin()), 0},
                    [&](u64 at, u64 width) { before += count_ones(chosen_.get(at, width)); });
    }
    stop = {item.key, static_cast<u16>(before & SortedStop::periodic), 0};
    return {place, phrase.end() - 1 - place};
  }

  /// Beyond a context, the dictionary's text differs from the real text. That affects only the
  /// order of stops that are tied, which their bundles decide later.
  void sort() {
    struct Edges {
      u64 first_rank;
      Suffix first, last;
    };
    Array<SortedStop>& sorted = stops_.sorted =
        Array<SortedStop>(level_.phrases[dictionary_.phrases.size()].first_stop + groups_.size());
    context_.reporter.start("sorting phrases", sorted.size());
    const PhraseFinder finder(dictionary_);
    std::mutex mutex;
    std::vector<Edges> buckets;
    const SuffixSort sort{{text_, nesting_.depth(level_.number), {}}, chosen_, sorted.size()};
    sort.run(context_, [&](const SortedBucket& bucket) {
      const std::span<Keyed> items = bucket.items;
      for (Keyed& item : items) item.key = position_of(item);
      finder.find(items);
      Edges edges{bucket.first_rank, {}, {}};
      const auto prefetch = [&](u64 i) {
        dictionary_.phrases.prefetch(items[i].key);
        if (level_.number != 1) chosen_.prefetch(position_of(items[i]));
      };
      for_prefetched(0, items.size(), prefetch, [&](u64 i) {
        SortedStop& stop = sorted[bucket.first_rank + i];
        const Suffix own = describe(items[i], stop);
        if (i == 0) edges.first = own;
        stop.is_tied = i != 0 && are_tied(edges.last, own);
        edges.last = own;
      });
      const std::lock_guard lock(mutex);
      buckets.push_back(edges);
    });
    std::ranges::sort(buckets, {}, &Edges::first_rank);
    for (u64 i = 1; i < buckets.size(); ++i)
      sorted[buckets[i].first_rank].is_tied = are_tied(buckets[i - 1].last, buckets[i].first);
  }

  const Context& context_;
  MemoryWatch& watch_;
  const Nesting& nesting_;
  Dictionary dictionary_;
  TextView text_;
  Level& level_;
  u64 context_size_;
  std::vector<Keyed> groups_;  // the place of each periodic group's suffix, and its number
  u64 periodic_end_ = 0;
  BitBuffer chosen_;  // the stops, and those suffixes
  Stops stops_;
};

}  // namespace

Stops sort_stops(const Context& context, Dictionary dictionary, const PeriodicBuilder& periodic,
                 Level& level, MemoryWatch& watch) {
  return StopSorter(context, std::move(dictionary), level, watch).run(periodic);
}

}  // namespace sufsync::detail
