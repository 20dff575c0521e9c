#include "host/bits/wavelet_builder.hpp"

#include "host/bits/units.hpp"

namespace sufsync::detail {
namespace {

using W = WaveletView;
using Counts = std::array<u64, W::kinds>;

constexpr u64 sample_step = u64{1} << W::sample_shift;

class MatrixWriter {
 public:
  explicit MatrixWriter(const WaveletView& view)
      : view_(view),
        tier_samples_(2 * (view.size / sample_step) + 2 * W::kinds),
        units_(view.tiers() * view.tier_units() * unit_bytes * 8),
        entries_(view.tiers() * view.tier_blocks() * 4 * 64),
        facts_(view.tiers() * W::fact_count * 64),
        samples_(view.tiers() * tier_samples_) {}

  /// Writes the tier of the strings' lowest digits, and the strings without them to `next`.
  template <class Word>
  void add_tier(u64 tier, const Word* strings, Word* next) {
    // One place more than there are strings, for a rank at the end.
    std::vector<Counts> places = map_chunks(view_.size + 1, block_digits, [&](u64 begin, u64 end) {
      std::vector<u8> digits(ceil_div(end - begin, unit_digits) * unit_digits);
      Counts counts{};
      u64 low = 0;
      u64 high = 0;
      const u64 count = min_of(end, view_.size) - begin;
      for (u64 i = 0; i < count; ++i) {
        const u8 digit = digits[i] = strings[begin + i] & 3;
        low += digit & 1U;
        high += digit >> 1;
        counts[3] += digit == 3 ? 1U : 0U;
      }
      write_units(digits.data(), end - begin,
                  reinterpret_cast<u8*>(units_.words()) +
                      (tier * view_.tier_units() + begin / unit_digits) * unit_bytes,
                  unit_bytes);
      return Counts{count - low - high + counts[3],
                    low - counts[3],
                    high - counts[3],
                    counts[3],
                    count - low,
                    low};
    });
    const u64* facts = write_facts(tier, places);
    for_chunks(view_.size + 1, block_digits, [&](u64 begin, u64 end) {
      Counts place = places[begin / block_digits];
      for (u64 kind = 0; kind < W::kinds; ++kind) place[kind] += facts[W::first_place + kind];
      std::copy_n(place.begin(), 4,
                  entries_.words() + (tier * view_.tier_blocks() + begin / block_digits) * 4);
      for (u64 i = begin; i < min_of(end, view_.size); ++i) {
        const u64 digit = strings[i] & 3;
        next[place[digit]] = static_cast<Word>(strings[i] >> 2);
        for (const u64 kind : {digit, 4 + digit % 2}) {
          const u64 biased = place[kind]++ + facts[W::sample_bias + kind];
          if (biased % sample_step == 0) samples_[biased / sample_step] = i;
        }
      }
    });
  }

  WaveletView finish(Store& store) {
    view_.units = store.keep(std::move(units_));
    view_.entries = store.keep(std::move(entries_));
    view_.facts = store.keep(std::move(facts_));
    view_.samples =
        store.pack(samples_.size(), width_of(view_.size), [&](u64 i) { return samples_[i]; });
    return view_;
  }

 private:
  /// Writes a tier's facts and returns them. It also replaces each block's counts by the sums of
  /// those before it.
  const u64* write_facts(u64 tier, std::span<Counts> counts) {
    u64* facts = facts_.words() + tier * W::fact_count;
    for (u64 kind = 0, place = 0, sample = tier * tier_samples_; kind < W::kinds; ++kind) {
      u64 total = 0;
      for (Counts& block : counts) total += std::exchange(block[kind], total);
      if (kind == 4) place = 0;
      facts[W::first_place + kind] = place;
      facts[W::sample_bias + kind] = sample * sample_step - place;
      if (kind >= 4)
        facts[W::half_bias + kind] =
            facts[W::first_place + kind - 4] + facts[W::first_place + kind - 2] - place;
      place += total;
      sample += ceil_div(total, sample_step);
      samples_[sample++] = view_.size;
    }
    return facts;
  }

  WaveletView view_;
  u64 tier_samples_;
  BitBuffer units_, entries_, facts_;
  Array<u64> samples_;
};

template <class Word>
WaveletView build_as(const WaveletView& view, const std::function<u64(u64)>& string, Store& store) {
  Array<Word> strings(view.size);
  Array<Word> next(view.size);
  for_chunks(view.size, block_digits, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) strings[i] = static_cast<Word>(string(i));
  });
  MatrixWriter writer(view);
  for (u64 tier = 0; tier < view.tiers(); ++tier) {
    writer.add_tier(tier, strings.data(), next.data());
    std::swap(strings, next);
  }
  return writer.finish(store);
}

}  // namespace

WaveletView build_wavelet(u64 size, u64 bits, const std::function<u64(u64)>& string, Store& store) {
  WaveletView view;
  view.size = size;
  view.bits = bits;
  return bits <= 16 ? build_as<u16>(view, string, store) : build_as<u64>(view, string, store);
}

}  // namespace sufsync::detail
