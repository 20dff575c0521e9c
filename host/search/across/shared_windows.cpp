// Each shard finds its own repeats, and gives its fresh text (fresh_text.hpp). No shard is then
// read again.
//
// 1. A window's *anchor* is the least hash among its shorter windows, so equal windows have equal
// anchors.
//    Neighbours that have one anchor are a *segment*. The segments are sorted by anchor, and those
//    whose anchor another shard has too are the candidates.
// 2. The candidates' windows are sorted by their own hashes. Each gets a *partner* of equal hash in
// another shard.
// 3. The pairs are sorted by address, and the text of neighbouring ones is compared at once. A hash
// for which
//    that fails is settled by comparing all of its windows, so a collision costs time and nothing
//    else.
#include "host/search/across/shared_windows.hpp"

#include <set>

#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/search/across/fresh_text.hpp"
#include "host/search/across/window_hashes.hpp"
#include "host/search/repeated_windows.hpp"
#include "host/sort/external_sort.hpp"

namespace sufsync::detail {
namespace {

/// A segment is its address, above its number of windows less 1.
constexpr u64 segment_bits = 8, longest_segment = u64{1} << segment_bits;
/// The most windows that are read from disk at once, unless they are long.
constexpr u64 most_windows = u64{1} << 16;

/// Calls visit(values) for the items of each key that several have.
template <class Visit>
void for_groups(ExternalSort& items, const Visit& visit) {
  std::vector<u64> group;
  u64 key = 0;
  const auto end_group = [&] {
    if (group.size() > 1) {
      std::ranges::sort(group);
      visit(std::span<const u64>(group));
    }
    group.clear();
  };
  items.drain([&](std::span<const Keyed> some) {
    for (const Keyed item : some) {
      if (item.key != std::exchange(key, item.key)) end_group();
      group.push_back(item.value);
    }
  });
  end_group();
}

template <class Symbol>
class SharedWindows {
 public:
  SharedWindows(const IndexData& index, const Routines& routines, u64 least, bool keep_first)
      : routines_(routines),
        least_(least),
        choices_(min_of(least / 2 + 1, longest_segment)),
        keep_first_(keep_first),
        sort_bytes_(index.memory.working / 3),
        hasher_(least),
        text_(least),
        segments_(routines, sort_bytes_) {}

  void add_shard(const IndexData& shard, u64 start, const BitBuffer& later) {
    text_.add_shard(shard, start, later, routines_,
                    std::bind_front(&SharedWindows::add_segments, this));
  }

  /// Appends the positions and numbers of the windows that an earlier shard has or, without
  /// `keep_first`, any other.
  void find(Spool& shared) {
    find_candidates();
    ExternalSort found(routines_, sort_bytes_ / 2);  // addresses, and numbers of windows
    const std::set<u64> colliding = compare(find_pairs(), found);
    if (!colliding.empty()) settle(colliding, found);
    typename FreshText<Symbol>::Positions positions(text_);
    u64 done = 0;  // A window with a colliding hash may have been found twice.
    found.drain([&](std::span<const Keyed> some) {
      for (const auto [address, count] : some) {
        if (address + count <= done) continue;
        positions.for_parts({std::max(address, done), address + count},
                            [&](u64 position, u64 windows) {
                              shared.append({position, windows});
                            });
        done = address + count;
      }
    });
  }

 private:
  void add_segments(u64 address, std::span<const Symbol> symbols,
                    std::span<const Interval> stretches) {
    std::vector<u64> starts{0};
    for (const Interval stretch : stretches) starts.push_back(starts.back() + stretch.size());
    const WindowHasher hasher(least_ - choices_ + 1);
    const u64 grain = stretches.size() / thread_count() / 4 + 1;
    const auto parts = map_chunks(stretches.size(), grain, [&](u64 begin, u64 end) {
      std::vector<Keyed> segments;
      std::vector<u64> anchors, scratch;
      for (u64 i = begin; i < end; ++i) {
        hasher.hash(symbols.subspan(starts[i], stretches[i].size()), anchors);
        take_minima(anchors, choices_, scratch);
        for (u64 first = 0, stop = 1; first < anchors.size(); first = stop++) {
          const u64 most = min_of(anchors.size(), first + longest_segment);
          while (stop < most && anchors[stop] == anchors[first]) ++stop;
          segments.push_back(
              {anchors[first], (address + starts[i] + first) << segment_bits | (stop - first - 1)});
        }
      }
      return segments;
    });
    for (const std::vector<Keyed>& part : parts) {
      for (const Keyed segment : part) segments_.add(segment);
    }
  }

  void find_candidates() {
    ExternalSort sorted(routines_, sort_bytes_);
    for_groups(segments_, [&](std::span<const u64> group) {
      if (group.back() >> segment_bits < text_.end_of_shard(group.front() >> segment_bits)) return;
      for (const u64 segment : group)
        sorted.add({segment >> segment_bits, (segment & low_mask(segment_bits)) + 1});
    });
    Interval open;
    const auto close = [&] {
      if (open.size() != 0) candidates_.append({open.begin, open.size()});
    };
    sorted.drain([&](std::span<const Keyed> some) {
      for (const auto [address, count] : some) {
        if (address != open.end || open.size() >= std::max(most_windows, least_)) {
          close();
          open.begin = address;
        }
        open.end = address + count;
      }
    });
    close();
  }

  /// Calls visit(address, hash, symbols) for each window of the candidates.
  template <class Visit>
  void for_candidates(const Visit& visit) const {
    ScratchReader<Symbol> text(text_.file(), most_windows);
    std::vector<u64> hashes;
    for (Spool::Reader list(candidates_); !list.is_done();) {
      const u64 address = list.next();
      const std::span<const Symbol> symbols = text.read(address, list.next() + least_ - 1);
      hasher_.hash(symbols, hashes);
      for (u64 i = 0; i < hashes.size(); ++i)
        visit(address + i, hashes[i], symbols.subspan(i, least_));
    }
  }

  /// Calls visit(address, partner) for the wanted ones among some equal windows, which are in
  /// order.
  template <class Visit>
  void for_pairs(std::span<const u64> group, const Visit& visit) const {
    const auto other = std::ranges::lower_bound(group, text_.end_of_shard(group.front()));
    if (other == group.end()) return;
    for (auto own = keep_first_ ? other : group.begin(); own != group.end(); ++own)
      visit(*own, own < other ? *other : group.front());
  }

  [[nodiscard]] std::unique_ptr<ExternalSort> find_pairs() const {
    ExternalSort windows(routines_, 2 * sort_bytes_);
    for_candidates([&](u64 address, u64 hash, std::span<const Symbol> /*symbols*/) {
      windows.add({hash, address});
    });
    auto pairs = std::make_unique<ExternalSort>(routines_, sort_bytes_);
    for_groups(windows, [&](std::span<const u64> group) {
      for_pairs(group, [&](u64 address, u64 partner) { pairs->add({address, partner}); });
    });
    return pairs;
  }

  /// Keeps the windows that equal their partners, and returns the hashes of the others.
  std::set<u64> compare(std::unique_ptr<ExternalSort> pairs, ExternalSort& found) const {
    ScratchReader<Symbol> own_text(text_.file(), most_windows), other_text(text_.file(), 0);
    std::set<u64> colliding;
    std::vector<u64> hashes;
    Keyed first{0, 0};
    u64 count = 0;
    const auto close = [&] {
      if (count == 0) return;
      const std::span<const Symbol> own = own_text.read(first.key, count + least_ - 1);
      if (std::ranges::equal(own, other_text.read(first.value, own.size())))
        return found.add({first.key, count});
      hasher_.hash(own, hashes);
      colliding.insert(hashes.begin(), hashes.end());
    };
    pairs->drain([&](std::span<const Keyed> some) {
      for (const Keyed pair : some) {
        if (pair.key != first.key + count || pair.value != first.value + count ||
            count >= std::max(most_windows, least_)) {
          close();
          first = pair;
          count = 0;
        }
        ++count;
      }
    });
    close();
    return colliding;
  }

  void settle(const std::set<u64>& colliding, ExternalSort& found) const {
    note_use(FastPath::colliding_windows);
    std::map<std::string, std::vector<u64>> groups;
    for_candidates([&](u64 address, u64 hash, std::span<const Symbol> symbols) {
      if (colliding.contains(hash))
        groups[{reinterpret_cast<const char*>(symbols.data()), symbols.size_bytes()}].push_back(
            address);
    });
    for (const auto& [symbols, group] : groups)
      for_pairs(group, [&](u64 address, u64 /*partner*/) { found.add({address, 1}); });
  }

  const Routines& routines_;
  u64 least_, choices_;  // A window has so many shorter ones to take its anchor from.
  bool keep_first_;
  u64 sort_bytes_;
  WindowHasher hasher_;
  FreshText<Symbol> text_;
  ExternalSort segments_;
  Spool candidates_{u64{1} << 20};  // the address and the number of some consecutive windows
};

template <class Symbol>
void find_repeated(const IndexData& index, Backend backend, u64 least, bool keep_first, Spool& own,
                   Spool& shared) {
  const Folder& folder = *index.folder;
  SharedWindows<Symbol> across(index, engine_for(backend).routines, least, keep_first);
  for (u64 number = 0; number < folder.size(); ++number) {
    const u64 start = folder[number].start;
    folder.visit(number, npos, [&](const Index& shard) {
      BitBuffer starts = repeated_windows(shard.data(), backend, least, keep_first);
      starts.for_stretches(0, starts.size(), true, [&](u64 begin, u64 end) {
        own.append({start + begin, end - begin});
      });
      if (folder.size() == 1) return;
      if (!keep_first) {
        starts = {};
        starts = repeated_windows(shard.data(), backend, least, true);
      }
      across.add_shard(shard.data(), start, starts);
    });
  }
  across.find(shared);
}

}  // namespace

RepeatedWindowsOfShards::RepeatedWindowsOfShards(const IndexData& index, Backend backend, u64 least,
                                                 bool keep_first)
    : folder_(*index.folder) {
  const auto find = index.view.text.symbol_bytes == 1 ? find_repeated<u8> : find_repeated<u32>;
  find(index, backend, min_of(least, max_text_size), keep_first, lists_[0], lists_[1]);
  for (const Spool& list : lists_) readers_.emplace_back(list);
}

BitBuffer RepeatedWindowsOfShards::starts_of(u64 shard) {
  const Folder::Shard& own = folder_[shard];
  BitBuffer starts(own.size());
  for (Spool::Reader& list : readers_) {
    while (list.peek() < own.end()) {
      const u64 first = list.next() - own.start;
      starts.fill(first, min_of(own.size(), first + list.next()), true);
    }
  }
  return starts;
}

}  // namespace sufsync::detail
