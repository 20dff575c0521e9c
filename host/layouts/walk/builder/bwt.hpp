// The BWT and its samples, as the sorts write them.
#pragma once

#include <mutex>

#include "host/lcp/neighbours.hpp"
#include "host/sort/context.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {

struct Bwt {
  /// The sampled rows of a stretch of ranks, in order.
  struct Samples {
    u64 first_row, end_row;
    u64 first;  // in `positions`
    u64 count;
  };

  /// Returns the bytes that `marks` and `positions` take.
  static double sample_bytes(u64 n, u64 stride) {
    const u64 count = ceil_div(n, stride);
    return static_cast<double>(n + count * width_below(count)) / 8;
  }

  BitBuffer symbols;    // the code before each row's suffix, at the text's width
  u64 first_row = 0;    // of position 0, whose entry in `symbols` is 0
  u64 last_row = 0;     // of position n - 1
  BitBuffer marks;      // the rows whose positions the stride divides
  BitBuffer positions;  // those positions divided by the stride, as they came
  u64 position_width = 0;
  std::vector<Samples> stretches;  // by row
};

/// Turns suffixes, given in rank order, into BWT symbols and samples.
class Emitter {
 public:
  Emitter(const Context& context, u64 stride)
      : text_(context.text), neighbours_(context.neighbours), stride_(stride) {
    bwt_.symbols = BitBuffer(text_.size * text_.width);
    bwt_.marks = BitBuffer(text_.size);
    bwt_.position_width = width_below(ceil_div(text_.size, stride));
    bwt_.positions = BitBuffer(ceil_div(text_.size, stride) * bwt_.position_width);
  }

  Bwt finish() && {
    std::ranges::sort(bwt_.stretches, {}, &Bwt::Samples::first_row);
    return std::move(bwt_);
  }

  /// Takes the suffixes of the rows from `first_row` on. `has_before` says that each item carries
  /// the symbol before its suffix. It overwrites the items' keys.
  void emit(u64 first_row, std::span<Keyed> items, bool has_before) {
    if (items.empty()) return;
    const TextView text = text_;
    if (neighbours_ != nullptr) neighbours_->add(first_row, items, has_before && text.width <= 8);
    const auto before = [&](u64 i) { return std::max<u64>(position_of(items[i]), 1) - 1; };
    if (has_before && text.width <= 8) {
      write_symbols(first_row, items, [](const Keyed& item) { return item.value & 0xff; });
    } else {
      for_prefetched(
          0, items.size(), [&](u64 i) { text.prefetch(before(i)); },
          [&](u64 i) { items[i].key = position_of(items[i]) == 0 ? 0 : text[before(i)]; });
      write_symbols(first_row, items, [](const Keyed& item) { return item.key; });
    }

    const Stride stride = stride_;
    BitWriter marks(bwt_.marks, first_row);
    u64 sampled = 0;
    for (u64 begin = 0; begin < items.size(); begin += 64) {
      const u64 count = min_of(64, items.size() - begin);
      u64 word = 0;
      for (u64 i = 0; i < count; ++i) {
        const u64 position = position_of(items[begin + i]);
        if (position == 0) bwt_.first_row = first_row + begin + i;
        if (position == text.size - 1) bwt_.last_row = first_row + begin + i;
        const u64 mark = stride.divides(position) ? 1 : 0;
        word = word >> 1 | mark << 63;
        items[sampled].key = position;
        sampled += mark;
      }
      marks.append(word >> (64 - count), count);
    }

    const u64 first = reserve({first_row, first_row + items.size(), 0, sampled});
    BitWriter positions(bwt_.positions, first * bwt_.position_width);
    for (const Keyed& item : items.first(sampled)) {
      positions.append(stride.quotient(item.key), bwt_.position_width);
    }
  }

 private:
  /// A word is filled in a register, and appended whole.
  template <class Symbol>
  void write_symbols(u64 first_row, std::span<const Keyed> items, const Symbol& symbol_of) {
    const u64 width = text_.width;
    const u64 per_word = 64 / width;
    BitWriter symbols(bwt_.symbols, first_row * width);
    for (u64 begin = 0; begin < items.size(); begin += per_word) {
      const u64 count = min_of(per_word, items.size() - begin);
      u64 word = 0;
      for (u64 i = count; i-- != 0;) word = word << width | symbol_of(items[begin + i]);
      symbols.append(word, count * width);
    }
  }

  u64 reserve(Bwt::Samples samples) {
    if (samples.count == 0) return 0;
    const std::lock_guard lock(mutex_);
    samples.first = std::exchange(used_, used_ + samples.count);
    bwt_.stretches.push_back(samples);
    return samples.first;
  }

  TextView text_;
  Neighbours* neighbours_;
  Stride stride_;
  Bwt bwt_;
  std::mutex mutex_;
  u64 used_ = 0;
};

}  // namespace sufsync::detail
