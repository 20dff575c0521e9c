// The suffixes at the level's positions are sorted by giving each position a name for what follows
// it.
//
// - Usually the name is the next position's phrase, whose lead is this position.
// - Where a periodic run comes between the two, the name is the run's *head*, with the run's length
//   and direction. The head is this position and the first 3 * tau - 1 symbols of the run.
// - The last position is named by its own symbol.
//
// Heads and that last symbol are in the dictionary as phrases of length 0.
#include "host/layouts/sync/chain/top_level.hpp"

#include "host/base/assertions.hpp"
#include "host/sort/doubling.hpp"
#include "host/sort/suffix_sort.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

/// Returns the position of the first one from `begin` on, or `end` if there is none before that.
u64 next_one(const BitBuffer& bits, u64 begin, u64 end) {
  for (; begin < end; begin += max_field_width) {
    if (const u64 ones = bits.get(begin, min_of(max_field_width, end - begin)); ones != 0)
      return begin + static_cast<u64>(std::countr_zero(ones));
  }
  return end;
}

class TopLevelBuilder {
 public:
  TopLevelBuilder(const Context& context, MemoryWatch& watch)
      : context_(context), watch_(watch), nesting_(watch.shape.nesting), tau_(nesting_.tau) {}

  TopLevel run() && {
    parse();
    // Every position of the text has one of the level at or after it.
    SUFSYNC_ASSERT(is_increasing(top_.positions) && top_.phrases.size() == top_.positions.size());
    SUFSYNC_ASSERT(context_.text.size == 0 ||
                   top_.positions.span().back() == context_.text.size - 1);
    describe_runs();
    Array<U40> names = rank_what_follows();
    context_.reporter.start("sorting synchronizing suffixes", names.size());
    top_.ranks = PartlySorted(std::move(names)).finish(context_.sorter, context_.reporter);
    for (u64 i = 0; i < breaks_.size(); ++i) top_.runs[i].sync_rank = top_.ranks[breaks_[i].after];
    breaks_ = {};
    top_.runs =
        sort_periodic_runs(context_.on(top_.dictionary.text.view()), tau_, std::move(top_.runs));
    return std::move(top_);
  }

 private:
  /// A periodic run between two positions of the level.
  struct __attribute__((packed)) Break {
    U40 after;  // the number of the position after it
    U40 head;   // its head in the dictionary, unless the run starts the text
  };

  /// Adds to the block what follows each position in begin..end. The first position of the text,
  /// and each that comes after a periodic run, is preceded by its own phrase.
  void parse_block(u64 begin, u64 end, ParsedBlock& block) const {
    const u64 levels = nesting_.levels();
    const u64 context = nesting_.context(levels);
    block.origin = begin - min_of(begin, ceil_div(tau_, 64) * 64);
    const u64 size = min_of(context_.text.size, end + nesting_.depth(levels)) - block.origin;
    block.window = context_.whole->window(block.origin, size, block.room);
    const std::vector<BitBuffer> sets =
        scan_nested_sets(context_.sorter, block.window, nesting_, levels);
    const auto add = [&](u64 start, u64 lead, u64 length, u64 symbols) {
      block.occurrences.push_back({{start, static_cast<u16>(min_of(symbols, size - start)),
                                    static_cast<u16>(length), static_cast<u8>(lead)}});
    };
    u64 at = next_one(sets.back(), begin - block.origin, size);
    bool follows_run = at < size && at - find_phrase_start(sets.front(), at, tau_) >= tau_;
    if (begin == 0 && at < end && !follows_run) add(0, 0, at + 1, at + context);
    for (u64 next = 0; at < end - block.origin; at = next) {
      if (follows_run) add(at - tau_, 1, tau_, tau_ + context);
      next = next_one(sets.back(), at + 1, size);
      follows_run = next - at > tau_ && next_one(sets.front(), at + 1, at + 1 + tau_) > at + tau_;
      follows_run || next == size ? add(at, 1, 0, 3 * tau_)
                                  : add(at, 1, next - at, next - at + context);
    }
  }

  void parse() {
    const u64 n = context_.text.size;
    // A block with its margins is one task of the scans, and its occurrences stay in the cache.
    const u64 block_size = std::clamp<u64>(nesting_.gap(nesting_.levels()) / 4, 4, 60) * scan_block;
    context_.reporter.start("scanning", n);
    bool is_own_phrase = true;  // The next occurrence is the phrase that ends at the next position.
    const auto find = [&](u64 number, ParsedBlock& block) {
      parse_block(number * block_size, min_of(n, (number + 1) * block_size), block);
    };
    const auto take = [&](u64 /*number*/, const ParsedBlock& block, const Dictionary& dictionary) {
      for (const PhraseOccurrence& occurrence : block.occurrences) {
        if (!is_own_phrase) {
          top_.positions.push_back(block.origin + occurrence.phrase.start);
          top_.phrases.push_back(last_named_);
        } else if (occurrence.phrase.lead != 0) {
          breaks_.push_back({top_.positions.size(), last_named_});
        }
        last_named_ = occurrence.number;
        is_own_phrase = occurrence.phrase.length == 0;
      }
      watch_.has_at_least(
          top_.positions.size(), dictionary.phrases.size(), dictionary.text.size(),
          static_cast<double>(top_.positions.size() == 0 ? 0 : u64{top_.positions.span().back()}) /
              static_cast<double>(n));
      context_.reporter.advance(block_size);
    };
    top_.dictionary = name_phrases(context_.text.width, ceil_div(n, block_size), find, take);
    watch_.has_dictionary(nesting_.levels(), top_.dictionary.phrases.size(),
                          top_.dictionary.text.size());
    watch_.shape.levels.back().positions = static_cast<double>(top_.positions.size());
  }

  [[nodiscard]] u64 begin_of(const Break& run) const {
    return run.after == 0 ? 0 : top_.positions[run.after - 1] + 1;
  }

  void describe_runs() {
    u64 length = 0;
    for (const Break& run : breaks_.span()) length += top_.positions[run.after] - begin_of(run);
    context_.memory.add(periodic_run_bytes(breaks_.size(), length));
    top_.runs.resize(breaks_.size());
    for_chunks(breaks_.size(), u64{1} << 12, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        const u64 after = breaks_[i].after;
        top_.runs[i] = describe_periodic_run(top_.dictionary.text.view(), tau_,
                                             begin_of(breaks_[i]), top_.positions[after],
                                             top_.dictionary.phrases[top_.phrases[after]].start);
      }
    });
  }

  /// Returns the numbers of the phrases that have a lead, in the order of their symbols.
  [[nodiscard]] Array<U40> sort_dictionary() const {
    const Dictionary& dictionary = top_.dictionary;
    const TextView text = dictionary.text.view();
    BitBuffer starts(text.size);
    for_chunks(dictionary.phrases.size(), u64{1} << 16, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i)
        starts.put(dictionary.phrases[i].start, dictionary.phrases[i].lead);
    });
    Array<U40> order(starts.count());
    context_.reporter.start("naming phrases", order.size());
    const PhraseFinder finder(dictionary);
    const SuffixSort sort{{text, nesting_.depth(nesting_.levels()), {}}, starts, order.size()};
    sort.run(context_, [&](const SortedBucket& bucket) {
      for (Keyed& item : bucket.items) item.key = position_of(item) + 1;
      finder.find(bucket.items);
      u64 rank = bucket.first_rank;
      for (const Keyed& item : bucket.items) order[rank++] = item.key;
    });
    return order;
  }

  /// Returns, for each position, how many positions are followed by something smaller.
  [[nodiscard]] Array<U40> rank_what_follows() {
    const u64 count = top_.positions.size();
    const Array<U40> order = sort_dictionary();
    Array<U40> names(count);
    for_chunks(count, u64{1} << 16, [&](u64 begin, u64 end) {
      for (u64 k = begin; k < end; ++k)
        names[k] = k + 1 == count ? U40(last_named_) : top_.phrases[k + 1];
    });
    for (const Break& run : breaks_.span()) {
      if (run.after != 0) names[run.after - 1] = run.head;
    }
    Array<U40> firsts(top_.dictionary.phrases.size());  // They count each phrase's uses first.
    for_prefetched(
        0, count, [&](u64 k) { firsts.prefetch(names[k]); },
        [&](u64 k) { firsts[names[k]] = firsts[names[k]] + 1; });
    u64 total = 0, most = 0;
    for_prefetched(
        0, order.size(), [&](u64 i) { firsts.prefetch(order[i]); },
        [&](u64 i) {
          const u64 uses = std::exchange(firsts[order[i]], total);
          total += uses;
          most = std::max(most, uses);
        });
    SUFSYNC_ASSERT(total == count);
    watch_.shape.tied = static_cast<double>(min_of(count, most * thread_count()));
    watch_.check();
    for_chunks(count, u64{1} << 16, [&](u64 begin, u64 end) {
      for_prefetched(
          begin, end, [&](u64 k) { firsts.prefetch(names[k]); },
          [&](u64 k) { names[k] = firsts[names[k]]; });
    });
    part_by_runs(names);
    return names;
  }

  /// Gives different names to positions that have the same head, by the lengths and directions of
  /// their runs.
  void part_by_runs(Array<U40>& names) const {
    const u64 skipped = breaks_.size() != 0 && breaks_[0].after == 0 ? 1 : 0;
    Array<Keyed> items(breaks_.size() - skipped);
    Array<Keyed> scratch(items.size());
    const auto key_of = [&](u64 run) {
      return periodic_run_key(top_.runs[run].rises, top_.runs[run].sync - top_.runs[run].begin);
    };
    for (u64 i = 0; i < items.size(); ++i) items[i] = {key_of(i + skipped), i + skipped};
    context_.sorter.sort(items.span(), scratch.data());
    for (Keyed& item : items.span()) item.key = names[breaks_[item.value].after - 1];
    context_.sorter.sort(items.span(), scratch.data());
    for (u64 i = 0, head = 0, tie = 0; i < items.size(); ++i) {
      if (items[i].key != items[head].key) head = tie = i;
      if (key_of(items[i].value) != key_of(items[tie].value)) tie = i;
      names[breaks_[items[i].value].after - 1] = items[i].key + tie - head;
    }
  }

  const Context& context_;
  MemoryWatch& watch_;
  const Nesting& nesting_;
  u64 tau_;
  TopLevel top_;
  Growing<Break> breaks_;  // in the order of the text, as top_.runs is until it is sorted
  u64 last_named_ = 0;
};

}  // namespace

TopLevel build_top_level(const Context& context, MemoryWatch& watch) {
  return TopLevelBuilder(context, watch).run();
}

}  // namespace sufsync::detail
