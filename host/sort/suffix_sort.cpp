// Each *pass* takes a range of buckets. It scans the text in blocks, and each block stores its
// suffixes of those buckets, in the order of the buckets. Each bucket then gathers its share from
// every block, and is sorted in cache.
#include "host/sort/suffix_sort.hpp"

#include <array>
#include <atomic>
#include <memory>
#include <numeric>

#include "host/base/assertions.hpp"
#include "host/sort/splitters.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_buckets_per_pass = u64{1} << 12;

/// A Found without its bucket, which its place in the block's array now tells.
struct __attribute__((packed)) Held {
  u64 key_and_before;
  u32 offset;
};
static_assert(sizeof(Held) == SuffixSort::item_bytes);

struct Block {
  const Held* items = nullptr;
  std::vector<u32> ends;  // of each bucket's share
  Array<Held> spill;      // used if the sample has misjudged the pass
};

/// Each thread has room for a block, so more threads get smaller ones.
u64 block_size(u64 n) {
  const u64 share = n / 64 / std::max<u64>(2, thread_count());
  const u64 size = std::max({u64{1} << 16, min_of(share, u64{1} << 19), n / 2048});
  return ceil_div(size, scan_block) * scan_block;
}

struct Worker {
  Array<Found> found;
  Array<Keyed> items;
  std::unique_ptr<BucketSorter> sorter;
};

class Passes {
 public:
  Passes(const SuffixSort& job, const Sorter& sorter, Splitters& splitters, u64 capacity)
      : job_(job),
        sorter_(sorter),
        splitters_(splitters),
        block_size_(block_size(job.chosen.size())),
        blocks_(ceil_div(job.chosen.size(), block_size_)),
        workers_(thread_count()),
        held_(capacity) {}

  /// The suffixes handed out so far.
  [[nodiscard]] u64 done() const { return done_; }

  /// `room` never grows from pass to pass.
  void run(Range buckets, u64 room, Reporter& reporter,
           const std::function<void(const SortedBucket&)>& receive) {
    room_ = room;
    held_.discard_from(room);
    splitters_.prepare(buckets);
    used_ = 0;
    for_each_index(blocks_.size(), [&](u64 block) {
      collect(block, buckets, workers_[thread_number()].found);
      reporter.advance(0);
    });
    // The blocks' ends of a bucket add up to its end among all the suffixes of the pass.
    std::vector<u64> starts(buckets.end - buckets.begin + 1);
    for_chunks(starts.size() - 1, 256, [&](u64 begin, u64 end) {
      for (const Block& block : blocks_) {
        for (u64 bucket = begin; bucket < end; ++bucket) starts[bucket + 1] += block.ends[bucket];
      }
    });
    for_each_index(starts.size() - 1, [&](u64 bucket) {
      const u64 size = starts[bucket + 1] - starts[bucket];
      if (size == 0) return;
      Worker& worker = workers_[thread_number()];
      if (!worker.sorter) worker.sorter = std::make_unique<BucketSorter>(job_.order, sorter_);
      worker.items.reserve(size);
      const std::span items(worker.items.data(), size);
      gather(bucket, items.data());
      worker.sorter->sort(items);
      receive({done_ + starts[bucket], items, worker.sorter->ties()});
      reporter.advance(size);
    });
    done_ += starts.back();
  }

 private:
  /// Writes the offset of each one in these words, from `first` on, and returns how many there are.
  /// It writes eight at a time, with no branch on each, so `offsets` needs eight to spare.
  static u64 list_ones(std::span<const u64> words, u64 first, bool mostly_zero, u32* offsets) {
    u64 count = 0;
    for (u64 word = 0; word < words.size(); ++word) {
      if (mostly_zero && words[word] == 0) continue;
      u32* to = offsets + count;
      u64 rest = words[word];
      count += count_ones(rest);
      do {
#pragma GCC unroll 8
        for (u64 i = 0; i < 8; ++i, rest &= rest - 1)
          *to++ = static_cast<u32>(first + word * 64) +
                  static_cast<u32>(__builtin_ctzll(rest | u64{1} << 63));
      } while (rest != 0);
    }
    return count;
  }

  /// Reads the first key of each suffix of a block, and the symbol before it.
  void read_keys(u64 block_start, const u32* offsets, std::span<Found> items) const {
    const TextView text = job_.order.text;
    const u64 key_mask = job_.order.chunk_mask(0);
    const TextView early = text.one_chunk_early();
    const u64 before_mask = low_mask(min_of(8, text.width));
    for (u64 i = 0; i < items.size(); ++i) {
      const u64 bit = (block_start + offsets[i]) * text.width;
      items[i] = {(text.chunk(bit) & key_mask) << 8 | (early.chunk(bit) & before_mask), offsets[i],
                  0};
    }
  }

  /// The chosen suffixes of a block whose first keys fall in these buckets, each with its bucket.
  /// Where a bucket starts within one key's suffixes, some turn out to lie outside.
  std::span<const Found> find(u64 begin, Range buckets, Array<Found>& found) const {
    const TextView text = job_.order.text;
    const u64 end = min_of(text.size, begin + block_size_);
    const u64 least = splitters_.least_key(buckets);
    const u64 most = splitters_.most_key(buckets) | ~job_.order.chunk_mask(0);
    // A key that the next pass has too would bring these suffixes up again.
    const bool clears = job_.clearable != nullptr && splitters_.cuts_a_key(buckets);
    const u64 outside = buckets.end - buckets.begin;
    std::array<u64, scan_block / 64> kept{};
    std::array<u32, scan_block + 8> offsets;
    found.reserve(min_of(end - begin, job_.count));
    u64 size = 0;
    for (u64 at = begin; at < end; at += scan_block) {
      const u64 words = ceil_div(min_of(scan_block, end - at), 64);
      sorter_.routines().scan_keys(text, at, job_.chosen.words() + at / 64, words, least, most,
                                   kept.data());
      const u64 count =
          list_ones({kept.data(), words}, at - begin, room_ < text.size / 64, offsets.data());
      const std::span fresh(found.data() + size, count);
      size += count;
      read_keys(begin, offsets.data(), fresh);
      splitters_.classify(fresh, begin);
      for (const Found& item : fresh.first(clears ? count : 0)) {
        if (item.bucket != outside)
          job_.clearable->words()[(begin + item.offset) / 64] ^= u64{1} << (item.offset % 64);
      }
    }
    return {found.data(), size};
  }

  /// Leaves a block's suffixes in the pass's room, in the order of their buckets.
  void collect(u64 number, Range buckets, Array<Found>& scratch) {
    const std::span found = find(number * block_size_, buckets, scratch);
    Block& block = blocks_[number];
    const u64 outside = buckets.end - buckets.begin;
    block.ends.assign(outside + 1, 0);
    for (const Found& item : found) ++block.ends[item.bucket];
    std::exclusive_scan(block.ends.begin(), block.ends.end(), block.ends.begin(), u32{0});
    const u64 size = block.ends.back();
    const u64 start = used_.fetch_add(size);
    const bool fits = start + size <= room_;
    block.spill = Array<Held>(fits ? 0 : size);
    Held* items = fits ? held_.data() + start : block.spill.data();
    for (const Found& item : found) {
      if (item.bucket == outside) continue;
      Held* to = items + block.ends[item.bucket]++;
      prefetch_line<1, 2>(reinterpret_cast<const u8*>(to) + 64);
      *to = {item.key_and_before, item.offset};
    }
    block.items = items;
  }

  /// Joins the shares that the blocks hold of one bucket.
  void gather(u64 bucket, Keyed* to) const {
    const auto share = [&](u64 number) {
      const Block& block = blocks_[number];
      return std::span(block.items + (bucket == 0 ? 0 : block.ends[bucket - 1]),
                       block.items + block.ends[bucket]);
    };
    for (u64 number = 0; number < blocks_.size(); ++number) {
      if (number + 4 < blocks_.size()) {
        const std::span later = share(number + 4);
        for (u64 i = 0; i < min_of(later.size(), 40); i += 5) prefetch_line(later.data() + i);
      }
      for (const Held& item : share(number)) {
        const u64 position = number * block_size_ + item.offset;
        *to++ = {item.key_and_before >> 8, position << 8 | (item.key_and_before & 0xff)};
      }
    }
  }

  const SuffixSort& job_;
  const Sorter& sorter_;
  Splitters& splitters_;
  u64 block_size_;
  std::vector<Block> blocks_;
  std::vector<Worker> workers_;
  Array<Held> held_;
  std::atomic<u64> used_ = 0;
  u64 room_ = 0, done_ = 0;
};

}  // namespace

u64 SuffixSort::overhead(u64 n) {
  const u64 block = min_of(n, block_size(n));
  const u64 sample = n / 1024 * 2 * sizeof(Keyed);
  const u64 share_ends =
      ceil_div(n, block_size(n)) * min_of(most_buckets_per_pass, n / 1024) * sizeof(u32);
  const u64 bucket = std::max(min_of(n, u64{1} << 18), n / 3000) * 3 * sizeof(Keyed);
  return sample + share_ends +
         thread_count() * (block * sizeof(Found) + bucket + RepeatSorter::bytes_for(n));
}

void SuffixSort::run(const Context& context,
                     const std::function<void(const SortedBucket&)>& receive) const {
  SUFSYNC_ASSERT(chosen.count() == count && (clearable == nullptr || clearable == &chosen));
  if (count == 0) return;
  const Sorter& sorter = context.sorter;
  const u64 last_bytes = context.memory.pass_bytes(order.text.size * output_bits / 8);
  const auto room_for = [&](u64 left) {
    const u64 bytes = min_of(last_bytes, left * item_bytes);
    return min_of(left, ceil_div(8 * bytes + left * output_bits, 8 * item_bytes + output_bits));
  };
  const u64 capacity = room_for(count);
  const u64 bucket_size = std::max(
      min_of(
          sorter.preferred_size(),
          capacity == count ? count : ceil_div(last_bytes / item_bytes / 16 + 1, thread_count())),
      ceil_div(capacity, most_buckets_per_pass));
  Splitters splitters = count <= bucket_size ? Splitters(order, count)
                                             : Splitters(order, sorter, chosen, bucket_size);

  Passes passes(*this, sorter, splitters, capacity);
  for (Range buckets{0, 0}; buckets.end < splitters.buckets();) {
    const u64 left = count - passes.done();
    const u64 room = room_for(left);
    // The sample misjudges a pass by a few percent, so passes aim below their room.
    const u64 aim = room == left ? ~u64{0} : room - room / 16;
    buckets.begin = buckets.end;
    u64 size = splitters.estimated_size(buckets.end++);
    while (buckets.end < splitters.buckets() &&
           size + splitters.estimated_size(buckets.end) <= aim) {
      size += splitters.estimated_size(buckets.end++);
    }
    passes.run(buckets, room, context.reporter, receive);
  }
  SUFSYNC_ASSERT(passes.done() == count);
}

}  // namespace sufsync::detail
