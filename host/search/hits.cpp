#include "host/search/hits.hpp"

#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/search/many_hits.hpp"
#include "host/sort/position_sort.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_hits = u64{1} << 19;  // are held at once, beside those of one pattern

RangeSource source_of(const RankLists& lists, u64 pattern) {
  return [&, pattern](const std::function<void(const HitRange&)>& visit) {
    for (u64 strand = 0; strand < lists.strands; ++strand) {
      const u64 list = pattern * lists.strands + strand;
      for (u64 i = lists.start(list); i < lists.start(list + 1); ++i)
        visit({lists.ranges[i], strand, lists.mismatches.empty() ? 0 : u64{lists.mismatches[i]}});
    }
  };
}

/// The hits of some consecutive lists, each in order.
class ListedHits {
 public:
  /// `starts` is as for read_hits.
  void find(const IndexData& index, const RankLists& lists, Range own, std::vector<u64> starts,
            Backend backend) {
    starts_ = std::move(starts);
    positions_.reserve(starts_.back());
    mismatches_.reserve(lists.mismatches.empty() ? 0 : starts_.back() + 1);
    const u64 origin = lists.start(own.begin);
    read_hits(index, backend, std::span(lists.ranges).subspan(origin, starts_.size() - 1), starts_,
              {positions_.data(), starts_.back()});
    for_chunks(own.end - own.begin, 256, [&](u64 begin, u64 end) {
      PositionSorter sorter(engine_for(backend).routines);
      for (u64 list = own.begin + begin; list < own.begin + end; ++list) {
        const Range ranges{lists.start(list) - origin, lists.start(list + 1) - origin};
        if (lists.mismatches.empty()) {
          sorter.sort(positions(ranges));
        } else {
          sort_with_mismatches(sorter, ranges, lists.mismatches.data() + origin);
        }
      }
    });
  }

  [[nodiscard]] std::span<u64> positions(Range ranges) {
    return {positions_.data() + starts_[ranges.begin], positions_.data() + starts_[ranges.end]};
  }
  [[nodiscard]] std::span<const u8> mismatches(Range ranges) const {
    if (mismatches_.size() == 0) return {};
    return {mismatches_.data() + starts_[ranges.begin], mismatches_.data() + starts_[ranges.end]};
  }

 private:
  void sort_with_mismatches(PositionSorter& sorter, Range ranges, const u8* of_ranges) {
    constexpr u64 bits = std::bit_width(most_mismatches);
    for (u64 i = ranges.begin; i < ranges.end; ++i) {
      for (u64& position : positions({i, i + 1})) position = position << bits | of_ranges[i];
    }
    sorter.sort(positions(ranges));
    for (u64 at = starts_[ranges.begin]; at < starts_[ranges.end]; ++at) {
      mismatches_[at] = static_cast<u8>(positions_[at] & low_mask(bits));
      positions_[at] >>= bits;
    }
  }

  std::vector<u64> starts_;
  Array<u64> positions_;
  Array<u8> mismatches_;
};

}  // namespace

void locate_lists(const IndexData& index, u64 first, const RankLists& lists,
                  const Index::HitParts& receive, HitBounds bounds, const QueryOptions& how) {
  const u64 strands = lists.strands;
  const auto has_many = [&](u64 list) {
    return bounds.in_parts && min_of(lists.hits(list / strands), bounds.limit) > most_hits;
  };
  ListedHits hits;
  for (u64 begin = 0, end = 0; begin < lists.size(); begin = end) {
    if (has_many(begin)) {
      hits = {};
      locate_many(index, first + begin / strands, source_of(lists, begin / strands), strands,
                  receive, bounds.limit, how);
      end += strands;
      continue;
    }
    std::vector<u64> starts{0};
    for (; starts.back() < most_hits && end < lists.size() && !has_many(end); end += strands) {
      const u64 before = starts.back();
      for (u64 i = lists.start(end); i < lists.start(end + strands); ++i)
        starts.push_back(starts.back() +
                         min_of(lists.ranges[i].size(), bounds.limit - (starts.back() - before)));
    }
    with_threads(how.threads, [&] {
      hits.find(index, lists, {begin, end}, std::move(starts), how.backend);
    });
    const auto ranges_of = [&, origin = lists.start(begin)](u64 list) {
      return Range{lists.start(list) - origin, lists.start(list + 1) - origin};
    };
    for (u64 list = begin; list < end; list += strands) {
      const Range forward = ranges_of(list),
                  reverse = strands == 2 ? ranges_of(list + 1) : Range{0, 0};
      receive({first + list / strands, hits.positions(forward), hits.positions(reverse),
               hits.mismatches(forward), hits.mismatches(reverse)});
    }
  }
}

}  // namespace sufsync::detail
