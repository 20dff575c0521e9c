#include "host/layouts/groups/wavelet/estimate.hpp"

#include <cmath>

#include "host/layouts/groups/wavelet/matrix_tables.hpp"
#include "host/sort/suffix_sort.hpp"
#include "kernels/groups/groups.hpp"

namespace sufsync::detail {
namespace {

constexpr double vector_bits_a_place = 64.0 / BitVector::per_word;
/// Fewer sampled positions than this would make the estimate noisy.
constexpr u64 least_sample = u64{1} << 14;

double estimated_width(double count) { return std::ceil(std::log2(std::max(count, 1.0))); }

/// The tries of the sampled positions.
TrieCounts count_tries(const Context& context, u64 tau, const BitBuffer& chosen,
                       const BitBuffer& sampled) {
  Array<Occurrence> occurrences(sampled.count());
  const SuffixSort sort{{context.text, 2 * tau, {}}, sampled, occurrences.size()};
  sort.run(context, [&](const SortedBucket& bucket) {
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) {
      const u64 position = position_of(item);
      occurrences[rank++] = {
          position, static_cast<u16>(position + 1 - find_phrase_start(chosen, position, tau - 1))};
    }
  });
  return total_counts(build_tries(context, tau, occurrences.span()));
}

double wavelet_bits(u64 size, u64 code_count, Arrays arrays, const WaveletShape& shape) {
  constexpr double bits_a_tier = 2.75;  // with the samples
  const auto n = static_cast<double>(size);
  const auto tiers =
      static_cast<double>(ceil_div((shape.tau - 1) * wavelet_symbol_width(code_count), 2));
  const double position = estimated_width(n);
  const double place = estimated_width(shape.positions);
  double sum = PeriodicBuilder::bits_for(n, shape.runs, shape.periodic, arrays) +
               shape.positions * tiers * bits_a_tier;
  if (arrays.sa)
    sum += n * vector_bits_a_place + shape.positions * position +
           shape.groups * (place + static_cast<double>(width_of(shape.tau)));
  if (arrays.isa)
    sum += n * vector_bits_a_place +
           shape.positions * (place + static_cast<double>(shape.tau) / 10) +
           shape.groups * (position + 8);
  return sum;
}

}  // namespace

WaveletShape measure_wavelet(const Context& context, u64 code_count, Arrays arrays, u64 tau) {
  const TextView& text = context.text;
  const u64 rate =
      std::bit_floor(std::clamp<u64>(2 * text.size / (tau + 1) / least_sample, 1, 256));
  Reporter silent;
  const Context quiet{text, context.sorter, silent, context.memory};
  context.reporter.advance(0);

  BitBuffer sampled;
  const BitBuffer chosen =
      scan_sync_set(quiet, tau, {nullptr, &sampled, static_cast<u16>(rate - 1)});
  const SetCounts set = count_sync_set(chosen, tau);
  WaveletShape shape;
  shape.tau = tau;
  shape.positions = static_cast<double>(set.positions);
  shape.runs = static_cast<double>(set.runs);
  shape.periodic = static_cast<double>(set.periodic);

  TrieCounts counts = count_tries(quiet, tau, chosen, sampled);
  const auto ends = static_cast<double>(min_of(text.size, 2 * tau));
  const auto by_context = [&](u64 sum) { return static_cast<double>(sum * rate) + ends; };
  shape.edges = by_context(counts.edges);
  shape.groups = by_context(counts.groups);
  const double share = by_context(counts.occurrences) / (shape.positions + 1);
  if (rate > 1 && (share < 0.8 || share > 1.25 || counts.edges < 256)) {
    // A few contexts hold most positions, so a sample of contexts misleads. Stretches of text do
    // not.
    constexpr u64 stretch = 16;
    for_chunks(chosen.word_count(), u64{1} << 16, [&](u64 begin, u64 end) {
      for (u64 word = begin; word < end; ++word)
        sampled.words()[word] = word / stretch % rate == 0 ? chosen.words()[word] : 0;
    });
    counts = count_tries(quiet, tau, chosen, sampled);
    shape.edges =
        std::clamp(shape.edges, static_cast<double>(counts.edges), by_context(counts.edges));
    shape.groups =
        std::clamp(shape.groups, static_cast<double>(counts.groups), by_context(counts.groups));
  }
  shape.bits = wavelet_bits(text.size, code_count, arrays, shape);
  return shape;
}

WaveletShape smallest_wavelet(const Context& context, u64 code_count, Arrays arrays) {
  // Size is no smooth function of tau: it dips once for repeats, and once for a small alphabet.
  WaveletShape best;
  for (const u64 tau : {1U, 2U, 3U, 4U, 5U, 7U, 10U, 12U, 15U, 23U, 31U}) {
    if (tau > max_wavelet_tau(code_count)) break;
    const WaveletShape shape = measure_wavelet(context, code_count, arrays, tau);
    if (tau == 1 || shape.bits < best.bits) best = shape;
  }
  return best;
}

}  // namespace sufsync::detail
