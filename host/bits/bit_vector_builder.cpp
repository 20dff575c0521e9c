#include "host/bits/bit_vector_builder.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 block_words = u64{1} << BitVector::total_shift;

/// Writes the positions of `count` ones, starting with the r-th, which lies in `word`.
void list_ones(const BitVector& ranked, u64 word, u64 r, u64 count, u64 width, BitWriter& writer) {
  u64 seen = ranked.rank(word * BitVector::per_word);
  for (; seen < r + count; ++word) {
    for (u64 rest = ranked.bits_of(word); rest != 0; rest &= rest - 1, ++seen) {
      if (seen < r || seen >= r + count) continue;
      writer.append(word * BitVector::per_word + static_cast<u64>(std::countr_zero(rest)), width);
    }
  }
}

}  // namespace

BitVector build_bit_vector(const BitBuffer& bits, Store& store) {
  // A select looks at the counts of the words after its own, so those must be real.
  const u64 count = bits.size() / BitVector::per_word + Selector::reach;
  const u64 blocks = ceil_div(count, block_words);
  const auto bits_at = [&](u64 word) {
    const u64 bit = word * BitVector::per_word;
    return bit < bits.size() ? bits.get(bit, BitVector::per_word) : 0;
  };
  BitBuffer words(count * 64);
  BitBuffer totals((blocks + 1) * 64);
  for_chunks(count, block_words, [&](u64 begin, u64 end) {
    u64 ones = 0;
    for (u64 word = begin; word < end; ++word) ones += count_ones(bits_at(word));
    totals.words()[begin / block_words + 1] = ones;
  });
  for (u64 block = 0; block < blocks; ++block) totals.words()[block + 1] += totals.words()[block];
  for_chunks(count, block_words, [&](u64 begin, u64 end) {
    u64 ones = totals.words()[begin / block_words];
    for (u64 word = begin; word < end; ++word) {
      const u64 own = bits_at(word);
      words.words()[word] = own << BitVector::count_bits | (ones & BitVector::count_mask);
      ones += count_ones(own);
    }
  });
  return {store.keep(std::move(words)), store.keep(std::move(totals))};
}

SparseBitVector build_sparse_bit_vector(const BitBuffer& bits, const BitVector& ranked,
                                        Store& store) {
  constexpr u64 shift = SparseBitVector::bucket_shift;
  const u64 ones = ranked.rank(bits.size());
  BitBuffer lows(ones * shift);
  for_chunks(bits.word_count(), 16 * block_words, [&](u64 begin, u64 end) {
    BitWriter writer(lows, ranked.rank(begin * 64) * shift);
    bits.for_ones(begin, end,
                  [&](u64 position) { writer.append(position & low_mask(shift), shift); });
  });
  return {store.pack((bits.size() >> shift) + 2, width_of(ones),
                     [&](u64 bucket) { return ranked.rank(min_of(bits.size(), bucket << shift)); }),
          {store.keep(std::move(lows)), shift}};
}

Selector build_selector(const BitVector& ranked, u64 size, Store& store) {
  constexpr u64 batch = Selector::batch;
  const u64 ones = ranked.rank(size);
  const u64 batches = ceil_div(ones, batch);
  const u64 words = ceil_div(size, BitVector::per_word);

  // A word holds fewer bits than a batch has ones. So at most one batch starts in it, and at most
  // one full batch ends in it.
  Array<u64> first_word(batches);
  Array<u64> last_word(batches);
  for_chunks(words, 16 * block_words, [&](u64 begin, u64 end) {
    for (u64 word = begin, from = ranked.rank(begin * BitVector::per_word); word < end; ++word) {
      const u64 to = from + count_ones(ranked.bits_of(word));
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
      list_ones(ranked, first_word[listed[i]], r, min_of(batch, ones - r), width, writer);
    }
  });
  const Packed entries = store.pack(batches, width_of(2 * words), [&](u64 i) {
    if (!is_listed(i)) return 2 * first_word[i];
    return 2 * static_cast<u64>(std::ranges::lower_bound(listed, i) - listed.begin()) + 1;
  });
  return {entries, {store.keep(std::move(positions)), width}};
}

}  // namespace sufsync::detail
