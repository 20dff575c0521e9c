#include "host/sort/splitters.hpp"

#include <array>
#include <bit>

namespace sufsync::detail {
namespace {

constexpr u64 samples_per_bucket = 8;
/// The suffixes of one key are split into several buckets only if they would fill more than this
/// many. Finding a bucket by comparing suffixes costs several times more than finding it by key.
constexpr u64 heavy_buckets = 16;
constexpr u64 no_key = u64{1} << TextView::chunk_bits;

/// One in every `step` of the chosen positions, unsorted, with their first keys.
std::vector<Keyed> sample_suffixes(const SuffixOrder& order, const BitBuffer& chosen, u64 step) {
  return collect_chunks(chosen.word_count(), u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<Keyed> sample;
    u64 next = jitter(begin, step);
    for (u64 word = begin, seen = 0; word < end; ++word) {
      const u64 ones = count_ones(chosen.words()[word]);
      for (; next < seen + ones;
           next = sample.size() * step + jitter(begin + sample.size(), step)) {
        const u64 position = word * 64 + select_one(chosen.words()[word], next - seen);
        sample.push_back({order.first_key(position), position << 8});
      }
      seen += ones;
    }
    return sample;
  });
}

}  // namespace

Splitters::Splitters(const SuffixOrder& order, u64 count) : order_(order), sizes_{count} {
  add(0, by_key);
  add(no_key, by_key);
}

Splitters::Splitters(const SuffixOrder& order, const Sorter& sorter, const BitBuffer& chosen,
                     u64 bucket_size)
    : order_(order), sizes_{0} {
  const u64 step = ceil_div(bucket_size, samples_per_bucket);
  std::vector<Keyed> sample = sample_suffixes(order, chosen, step);
  {
    Array<Keyed> scratch(sample.size());
    sorter.sort(sample, scratch.data());
  }
  const auto start_bucket = [&](u64 key, u64 position) {
    add(key, position);
    sizes_.push_back(0);
  };
  add(0, by_key);
  SuffixOrder exact = order;
  exact.for_bwt = nullptr;
  BucketSorter deep(exact, sorter);
  for (u64 begin = 0, end = 0; begin < sample.size(); begin = end) {
    const u64 key = sample[begin].key;
    while (end < sample.size() && sample[end].key == key) ++end;
    const bool heavy = end - begin > heavy_buckets * samples_per_bucket;
    const bool full = sizes_.back() + (end - begin) * step > bucket_size && sizes_.back() != 0;
    if (key != keys_.back() && (full || heavy)) start_bucket(key, by_key);
    if (!heavy) {
      sizes_.back() += (end - begin) * step;
      continue;
    }
    deep.sort(std::span(sample).subspan(begin, end - begin));
    for (u64 i = begin; i < end; ++i) {
      if (sizes_.back() >= heavy_buckets / 4 * bucket_size &&
          order.less(position_of(sample[i - 1]), position_of(sample[i]))) {
        start_bucket(key, position_of(sample[i]));
      }
      sizes_.back() += step;
    }
  }
  add(no_key, by_key);
}

void Splitters::add(u64 key, u64 position) {
  key_starts_.push_back(position == by_key ? keys_.size() : key_starts_.back());
  keys_.push_back(key);
  positions_.push_back(position);
}

/// Returns the last of the buckets first..last that starts at or before this suffix. Bucket `first`
/// is known to do so.
u64 Splitters::search_suffixes(u64 position, u64 first, u64 last) const {
  while (first < last) {
    const u64 middle = last - (last - first) / 2;
    if (order_.less(position, positions_[middle])) {
      last = middle - 1;
    } else {
      first = middle;
    }
  }
  return first;
}

void Splitters::prepare(Range buckets) {
  prepared_ = buckets;
  const u64 least = least_key(buckets);
  const u64 span = min_of(most_key(buckets) | ~order_.chunk_mask(0), no_key - 1) - least;
  cell_shift_ = width_of(span >> min_of(16, width_of(buckets.end - buckets.begin) + 5));
  cells_.resize((span >> cell_shift_) + 2);
  for (u64 cell = 0, bucket = buckets.begin; cell < cells_.size(); ++cell) {
    while (bucket < buckets.end && keys_[bucket + 1] <= least + (cell << cell_shift_)) ++bucket;
    cells_[cell] = static_cast<u32>(bucket);
  }
}

void Splitters::classify(std::span<Found> items, u64 block_start) const {
  // Several searches go step by step together, so that none waits for its own load.
  constexpr u64 together = 8;
  const Range buckets = prepared_;
  const u64* keys = keys_.data();
  const u64 least = least_key(buckets);
  for (u64 begin = 0; begin < items.size(); begin += together) {
    const u64 count = min_of(together, items.size() - begin);
    std::array<u64, together> wanted;
    std::array<u64, together> at;
    u64 spans = 0;
#pragma GCC unroll 8
    for (u64 i = 0; i < together; ++i) {
      wanted[i] = items[begin + min_of(i, count - 1)].key_and_before >> 8;
      const u32* cell = &cells_[(wanted[i] - least) >> cell_shift_];
      at[i] = cell[0];
      spans |= cell[1] - cell[0];
    }
    for (u64 step = std::bit_floor(spans); step != 0; step /= 2) {
#pragma GCC unroll 8
      for (u64 i = 0; i < together; ++i) {
        const u64 probe = min_of(at[i] + step, buckets.end);
        at[i] = keys[probe] <= wanted[i] ? probe : at[i];
      }
    }
    for (u64 i = 0; i < count; ++i) {
      Found& item = items[begin + i];
      if (positions_[at[i]] != by_key && keys[at[i]] == wanted[i]) {
        const u64 first = std::max(key_starts_[at[i]] + 1, buckets.begin) - 1;
        const u64 position = block_start + item.offset;
        // If one key fills many passes, most of its suffixes lie outside this pass. So the pass's
        // two ends are tried first.
        const bool is_cut = at[i] == buckets.end;
        if (!is_cut || order_.less(position, positions_[buckets.end])) {
          const bool is_before =
              first + 1 == buckets.begin && order_.less(position, positions_[buckets.begin]);
          at[i] = is_before ? first
                            : search_suffixes(position, std::max(first + 1, buckets.begin + 1) - 1,
                                              at[i] - (is_cut ? 1 : 0));
        }
      }
      item.bucket = static_cast<u32>(min_of(at[i] - buckets.begin, buckets.end - buckets.begin));
    }
  }
}

}  // namespace sufsync::detail
