#include "host/bits/marks_builder.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 block_words = u64{1} << Marks::total_shift;

/// Writes the positions of `count` ones, starting with the r-th, which lies in `word`.
void list_ones(const Marks& marks, u64 word, u64 r, u64 count, u64 width, BitWriter& writer) {
  u64 seen = marks.rank(word * Marks::per_word);
  for (; seen < r + count; ++word) {
    for (u64 rest = marks.marks_of(word); rest != 0; rest &= rest - 1, ++seen) {
      if (seen < r || seen >= r + count) continue;
      writer.append(word * Marks::per_word + static_cast<u64>(std::countr_zero(rest)), width);
    }
  }
}

}  // namespace

Marks build_marks(const BitBuffer& bits, Store& store) {
  // A select looks at the counts of the words after its own, so those must be real.
  const u64 count = bits.size() / Marks::per_word + Selector::reach;
  const u64 blocks = ceil_div(count, block_words);
  const auto marks_at = [&](u64 word) {
    const u64 bit = word * Marks::per_word;
    return bit < bits.size() ? bits.get(bit, Marks::per_word) : 0;
  };
  BitBuffer words(count * 64);
  BitBuffer totals((blocks + 1) * 64);
  for_chunks(count, block_words, [&](u64 begin, u64 end) {
    u64 ones = 0;
    for (u64 word = begin; word < end; ++word) ones += count_ones(marks_at(word));
    totals.words()[begin / block_words + 1] = ones;
  });
  for (u64 block = 0; block < blocks; ++block) totals.words()[block + 1] += totals.words()[block];
  for_chunks(count, block_words, [&](u64 begin, u64 end) {
    u64 ones = totals.words()[begin / block_words];
    for (u64 word = begin; word < end; ++word) {
      const u64 marks = marks_at(word);
      words.words()[word] = marks << Marks::count_bits | (ones & Marks::count_mask);
      ones += count_ones(marks);
    }
  });
  return {store.keep(std::move(words)), store.keep(std::move(totals))};
}

SparseMarks build_sparse_marks(const BitBuffer& bits, const Marks& marks, Store& store) {
  constexpr u64 shift = SparseMarks::bucket_shift;
  const u64 ones = marks.rank(bits.size());
  BitBuffer lows(ones * shift);
  for_chunks(bits.word_count(), 16 * block_words, [&](u64 begin, u64 end) {
    BitWriter writer(lows, marks.rank(begin * 64) * shift);
    bits.for_ones(begin, end,
                  [&](u64 position) { writer.append(position & low_mask(shift), shift); });
  });
  return {store.pack((bits.size() >> shift) + 2, width_of(ones),
                     [&](u64 bucket) { return marks.rank(min_of(bits.size(), bucket << shift)); }),
          {store.keep(std::move(lows)), shift}};
}

Selector build_selector(const Marks& marks, u64 size, Store& store) {
  constexpr u64 batch = Selector::batch;
  const u64 ones = marks.rank(size);
  const u64 batches = ceil_div(ones, batch);
  const u64 words = ceil_div(size, Marks::per_word);

  // A word holds fewer bits than a batch has ones. So at most one batch starts in it, and at most
  // one full batch ends in it.
  const Array<u64> first_word(batches);
  const Array<u64> last_word(batches);
  for_chunks(words, 16 * block_words, [&](u64 begin, u64 end) {
    for (u64 word = begin, from = marks.rank(begin * Marks::per_word); word < end; ++word) {
      const u64 to = from + count_ones(marks.marks_of(word));
      if (ceil_div(from, batch) * batch < to) first_word[ceil_div(from, batch)] = word;
      if (from / batch < to / batch) last_word[from / batch] = word;
      if (from < to && to == ones) last_word[batches - 1] = word;
      from = to;
    }
  });
  const auto is_listed = [&](u64 i) { return last_word[i] - first_word[i] >= Selector::reach; };
  const std::vector<u64> listed = collect_chunks(batches, u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<u64> found;
    for (u64 i = begin; i < end; ++i) {
      if (is_listed(i)) found.push_back(i);
    }
    return found;
  });

  const u64 width = width_below(size);
  BitBuffer positions(listed.size() * batch * width);
  for_chunks(listed.size(), 64, [&](u64 begin, u64 end) {
    BitWriter writer(positions, begin * batch * width);
    for (u64 i = begin; i < end; ++i) {
      const u64 r = listed[i] * batch;
      list_ones(marks, first_word[listed[i]], r, min_of(batch, ones - r), width, writer);
    }
  });
  const Packed entries = store.pack(batches, width_of(2 * words), [&](u64 i) {
    if (!is_listed(i)) return 2 * first_word[i];
    return 2 * static_cast<u64>(std::ranges::lower_bound(listed, i) - listed.begin()) + 1;
  });
  return {entries, {store.keep(std::move(positions)), width}};
}

}  // namespace sufsync::detail
