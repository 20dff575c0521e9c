#include "host/lcp/neighbours.hpp"

#include <numeric>

#include "host/sort/suffix_order.hpp"
#include "kernels/base/steps.hpp"

namespace sufsync::detail {
namespace {

/// Goes through the ones of a BitBuffer.
class OneCursor {
 public:
  /// Starts at a word, and passes over the first `skipped` ones from there.
  OneCursor(const BitBuffer& bits, u64 word, u64 skipped) : words_(bits.words()), word_(word) {
    while (skipped != 0 && skipped >= count_ones(words_[word_]))
      skipped -= count_ones(words_[word_++]);
    for (rest_ = words_[word_]; skipped != 0; --skipped) rest_ &= rest_ - 1;
  }

  /// Returns the position of the next one, which must exist.
  u64 next() {
    while (rest_ == 0) rest_ = words_[++word_];
    return word_ * 64 +
           static_cast<u64>(std::countr_zero(std::exchange(rest_, rest_ & (rest_ - 1))));
  }

 private:
  const u64* words_;
  u64 word_, rest_ = 0;
};

/// The words of Neighbours::mixed_ that hold a bit of each kind.
u64 compared_word(u64 position) { return position / 64 * 3; }
u64 end_word(u64 sum) { return sum / 64 + sum / 128 + 1; }

}  // namespace

inline u64 Neighbours::end_of(u64 position, u64 other) const {
  const u64 most = text_.size - std::max(position, other);
  const u64 bits =
      text_.common_bits(position * text_.width, other * text_.width, most * text_.width);
  return position + (bits >> 32 == 0 ? static_cast<u32>(bits) / static_cast<u32>(text_.width)
                                     : bits / text_.width);
}

inline void Neighbours::record(u64 position, u64 end) {
  mixed_.merge(compared_word(position), u64{1} << position % 64);
  mixed_.merge(end_word(position + end), u64{1} << (position + end) % 64);
}

template <class PairAt>
void Neighbours::compare(u64 count, const PairAt& pair_at) {
  std::array<Keyed, 2 * lookahead> found;
  const auto fetch = [&](u64 k) {
    text_.prefetch(pair_at(k).first);
    text_.prefetch(pair_at(k).second);
  };
  const auto measure = [&](u64 k) {
    const auto [position, other] = pair_at(k);
    const Keyed own = found[k % found.size()] = {position, end_of(position, other)};
    mixed_.prefetch(64 * compared_word(own.key));
    mixed_.prefetch(64 * end_word(own.key + own.value));
  };
  run_pipeline<true>(count, lookahead, fetch, measure, [&](u64 k) {
    record(found[k % found.size()].key, found[k % found.size()].value);
  });
}

void Neighbours::add(u64 first_rank, std::span<Keyed> items, bool has_before) {
  if (items.empty()) return;
  const TextView text = text_;
  constexpr u64 no_symbol = u64{1} << 32;
  const auto earlier = [&](u64 i) { return std::max<u64>(position_of(items[i]), 1) - 1; };
  for_prefetched(
      0, items.size(), [&](u64 i) { text.prefetch(has_before ? 0 : earlier(i)); },
      [&](u64 i) {
        items[i].key = position_of(items[i]) == 0
                           ? no_symbol
                           : (has_before ? items[i].value & 0xff : text[earlier(i)]);
      });
  u64 count = 0;  // The keys become the numbers of the items to compare.
  for (u64 i = 1, before = items[0].key; i < items.size(); ++i) {
    const u64 own = items[i].key;
    items[count].key = i;
    count += u64{own != std::exchange(before, own)};
  }
  compare(count, [&](u64 k) {
    return std::pair(position_of(items[items[k].key]), position_of(items[items[k].key - 1]));
  });
  const std::lock_guard lock(mutex_);
  stretches_.push_back({first_rank, position_of(items.front()), position_of(items.back())});
  added_ += items.size();
}

std::vector<u64> Neighbours::count_before(const BitBuffer& bits) {
  std::vector<u64> counts(ceil_div(bits.word_count(), words_a_count));
  for_chunks(counts.size(), 64, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i)
      counts[i] =
          bits.count_words(i * words_a_count, min_of(bits.word_count(), (i + 1) * words_a_count));
  });
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), u64{0});
  return counts;
}

void Neighbours::unmix() {
  const BitBuffer mixed = std::move(mixed_);
  compared_ = BitBuffer(text_.size);
  ends_ = BitBuffer(128 * compared_.word_count());
  for_chunks(compared_.word_count(), u64{1} << 14, [&](u64 begin, u64 end) {
    for (u64 word = begin; word < end; ++word) {
      compared_.words()[word] = mixed.words()[3 * word];
      std::copy_n(mixed.words() + 3 * word + 1, 2, ends_.words() + 2 * word);
    }
  });
}

void Neighbours::finish() {
  std::ranges::sort(stretches_, {}, [](const Stretch& stretch) { return u64{stretch.first_rank}; });
  for_chunks(stretches_.size(), 64, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) {
      const u64 position = stretches_[i].first;
      const u64 other = i == 0 ? 0 : u64{stretches_[i - 1].last};
      if (position != 0 && other != 0 && text_[position - 1] == text_[other - 1]) continue;
      record(position, i == 0 ? position : end_of(position, other));
    }
  });
  unmix();
  compared_before_ = count_before(compared_);
  ends_before_ = count_before(ends_);
}

void Neighbours::read_ends(u64 first, std::span<u64> ends) const {
  // The last compared position up to the first one, and its number. Position 0 is compared.
  const u64 group = first / 64 / words_a_count;
  const u64 number = compared_before_[group] +
                     compared_.count_words(group * words_a_count, first / 64) +
                     count_ones(compared_.words()[first / 64] << (63 - first % 64)) - 1;
  const auto cursor_at = [&](const BitBuffer& bits, const std::vector<u64>& before) {
    const auto own =
        static_cast<u64>(std::ranges::upper_bound(before, number) - before.begin()) - 1;
    return OneCursor(bits, own * words_a_count, number - before[own]);
  };
  OneCursor sums = cursor_at(ends_, ends_before_);
  ends[0] = sums.next() - cursor_at(compared_, compared_before_).next();
  const u64 stop = first + ends.size();
  std::fill(ends.begin() + 1, ends.end(), 0);
  compared_.for_ones(first / 64, ceil_div(stop, 64), [&](u64 position) {
    if (position > first && position < stop) ends[position - first] = sums.next() - position;
  });
  for (u64 most = 0; u64 & end : ends) end = most = std::max(most, end);
}

}  // namespace sufsync::detail
