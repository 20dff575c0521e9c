// Each hit is turned into a key: its position, above its strand and its mismatches where those can
// differ. The keys are cut into windows, and all the ranks are read once for each window. A window
// is held as a list of keys, or as a bit for each key if that takes fewer windows.
#include "host/search/many_hits.hpp"

#include "host/access/arrays.hpp"
#include "host/access/needs.hpp"
#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/search/hit_lists.hpp"
#include "host/sort/position_sort.hpp"

namespace sufsync::detail {
namespace {

class ManyHits {
 public:
  ManyHits(const IndexData& index, u64 pattern, const RangeSource& source, u64 strands,
           const Index::HitParts& receive, u64 limit, const QueryOptions& how)
      : index_(index),
        pattern_(pattern),
        source_(source),
        receive_(receive),
        limit_(limit),
        how_(how),
        mismatch_bits_(static_cast<u64>(std::bit_width(how.mismatches.value_or(0)))),
        tag_bits_(mismatch_bits_ + strands - 1),
        keys_(index.view.n << tag_bits_),
        lists_(how) {}

  void run() {
    note_use(FastPath::hits_in_parts);
    u64 total = 0;
    source_([&](const HitRange& range) { total += range.ranks.size(); });
    total = min_of(total, limit_);
    if (total <= most_listed) {
      give_listed({0, keys_});
    } else if (total / most_listed + 2 < ceil_div(keys_, most_bits)) {
      for (const Interval window : windows_of_lists()) give_listed(window);
    } else {
      for (u64 at = 0; at < keys_; at += most_bits)
        give_from_bits({at, min_of(keys_, at + most_bits)});
    }
    lists_.give(pattern_, receive_);
  }

 private:
  static constexpr u64 most_listed = u64{1} << 20, most_bits = u64{1} << 28;
  static constexpr u64 hits_a_batch = u64{1} << 16;

  /// Calls visit(key) for each hit, on this thread.
  template <class Visit>
  void for_keys(const Visit& visit) const {
    std::vector<Interval> ranges;
    std::vector<u64> starts{0}, tags, positions(hits_a_batch);
    const auto read = [&] {
      with_threads(how_.threads, [&] {
        read_hits(index_, how_.backend, ranges, starts, std::span(positions).first(starts.back()));
      });
      for (u64 i = 0; i < ranges.size(); ++i) {
        for (u64 at = starts[i]; at < starts[i + 1]; ++at)
          visit(min_of(positions[at], index_.view.n - 1) << tag_bits_ | tags[i]);
      }
      ranges.clear();
      tags.clear();
      starts.resize(1);
    };
    u64 left = limit_;
    source_([&](const HitRange& range) {
      for (u64 rank = range.ranks.begin, size = 0; rank < range.ranks.end && left != 0;
           rank += size, left -= size) {
        size = std::min({range.ranks.end - rank, left, hits_a_batch - starts.back()});
        ranges.push_back({rank, rank + size});
        tags.push_back(range.strand << mismatch_bits_ | range.mismatches);
        starts.push_back(starts.back() + size);
        if (starts.back() == hits_a_batch) read();
      }
    });
    read();
  }

  /// Returns windows that each have at most most_listed hits.
  [[nodiscard]] std::vector<Interval> windows_of_lists() const {
    constexpr u64 bin = most_listed / 2;
    std::vector<u32> counts(ceil_div(keys_, bin));
    for_keys([&](u64 key) { ++counts[key / bin]; });
    std::vector<Interval> windows{{0, 0}};
    for (u64 held = 0; const u64 count : counts) {
      if ((held += count) > most_listed) {
        windows.push_back({windows.back().end, windows.back().end});
        held = count;
      }
      windows.back().end += bin;
    }
    return windows;
  }

  void give_listed(Interval window) {
    std::vector<u64> keys;
    for_keys([&](u64 key) {
      if (key - window.begin < window.size()) keys.push_back(key);
    });
    PositionSorter(engine_for(how_.backend).routines).sort(keys);
    for (const u64 key : keys) give(key);
  }

  void give_from_bits(Interval window) {
    BitBuffer bits(window.size());
    u64* words = bits.words();
    for_keys([=](u64 key) {
      if (key - window.begin < window.size())
        words[(key - window.begin) / 64] |= u64{1} << key % 64;
    });
    bits.for_ones(0, bits.word_count(), [&](u64 offset) { give(window.begin + offset); });
  }

  void give(u64 key) {
    const u64 strand = (key & low_mask(tag_bits_)) >> mismatch_bits_;
    if (lists_.size() == hits_a_batch) lists_.give(pattern_, receive_);
    lists_.add(strand, key >> tag_bits_, key & low_mask(mismatch_bits_));
  }

  const IndexData& index_;
  u64 pattern_;
  const RangeSource& source_;
  const Index::HitParts& receive_;
  u64 limit_;
  const QueryOptions& how_;
  u64 mismatch_bits_, tag_bits_, keys_;
  HitLists lists_;  // of the next part
};

}  // namespace

void locate_many(const IndexData& index, u64 pattern, const RangeSource& source, u64 strands,
                 const Index::HitParts& receive, u64 limit, const QueryOptions& how) {
  ManyHits(index, pattern, source, strands, receive, limit, how).run();
}

}  // namespace sufsync::detail
