#include "host/layouts/sync/wavelet/estimate.hpp"

#include <cmath>

#include "host/layouts/sync/wavelet/matrix_tables.hpp"
#include "host/sort/suffix_sort.hpp"
#include "kernels/sync/groups.hpp"

namespace sufsync::detail {
namespace {

// One less than a power of two wastes no bit of a group's delta.
constexpr std::array<u64, 12> scanned_taus{63, 127, 255, 31, 15, 10, 7, 5, 4, 3, 2, 1};
constexpr std::array<u64, 5> interpolated_taus{12, 23, 47, 95, 191};
constexpr double mark_bits = 64.0 / Marks::per_word;
/// Fewer sampled positions than this would make the estimate noisy.
constexpr u64 least_sample = u64{1} << 14;

double width_for(double count) { return std::ceil(std::log2(std::max(count, 1.0))); }

/// Where the phrase that ends at this position starts, looking back at most `most` positions.
u64 phrase_start(const BitBuffer& chosen, u64 position, u64 most) {
  const u64 least = position - min_of(position, most);
  for (u64 end = position; end > least;) {
    const u64 width = min_of(max_field_width, end - least);
    end -= width;
    if (const u64 ones = chosen.get(end, width); ones != 0) return end + width_of(ones);
  }
  return least;
}

struct Tally {
  u64 positions = 0, runs = 0, periodic = 0;
};

/// A run is counted where it ends.
Tally tally(const BitBuffer& chosen, u64 tau, u64 begin, u64 end) {
  Tally sum{chosen.count_words(begin, end), 0, 0};
  if (sum.positions == 0) return sum;
  u64 start = phrase_start(chosen, begin * 64, begin * 64);
  const auto visit = [&](u64 position) {
    if (position - start >= tau) {
      ++sum.runs;
      sum.periodic += position - start - tau + 1;
    }
    start = position + 1;
  };
  for (u64 word = begin; word < end; ++word) {
    const u64 ones = chosen.words()[word];
    if (tau < 63) {  // Else no run fits between two ones of a word.
      chosen.for_ones(word, word + 1, visit);
    } else if (ones != 0) {
      visit(word * 64 + static_cast<u64>(std::countr_zero(ones)));
      start = word * 64 + width_of(ones);
    }
  }
  return sum;
}

/// The tries of the sampled positions.
TrieCounts count_tries(const Context& context, u64 tau, const BitBuffer& chosen,
                       const BitBuffer& sampled) {
  const Array<Occurrence> occurrences(sampled.count());
  const SuffixSort sort{{context.text, 2 * tau, {}}, sampled, occurrences.size()};
  sort.run(context, [&](const SortedBucket& bucket) {
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) {
      const u64 position = position_of(item);
      occurrences[rank++] = {
          position, static_cast<u16>(position + 1 - phrase_start(chosen, position, tau - 1))};
    }
  });
  return total_counts(build_tries(context, tau, occurrences.span()));
}

}  // namespace

const SyncShape& SyncEstimator::measure(u64 tau) {
  if (const auto known = measured_.find(tau); known != measured_.end()) return known->second;
  const TextView& text = context_.text;
  const u64 rate =
      std::bit_floor(std::clamp<u64>(2 * text.size / (tau + 1) / least_sample, 1, 256));
  Reporter silent;
  const Context quiet{text, context_.sorter, silent, context_.memory};
  context_.reporter.advance(0);

  BitBuffer sampled;
  const BitBuffer chosen = scan_sync_set(quiet, tau, &sampled, static_cast<u16>(rate - 1));
  SyncShape shape;
  for (const Tally& part : map_chunks(chosen.word_count(), u64{1} << 14, [&](u64 begin, u64 end) {
         return tally(chosen, tau, begin, end);
       })) {
    shape.positions += static_cast<double>(part.positions);
    shape.runs += static_cast<double>(part.runs);
    shape.periodic += static_cast<double>(part.periodic);
  }

  // What is counted once a context scales with the rate. What is counted once a position scales
  // with the positions, which are known exactly.
  TrieCounts counts = count_tries(quiet, tau, chosen, sampled);
  const auto ends = static_cast<double>(min_of(text.size, 2 * tau));
  const auto by_context = [&](u64 sum) { return static_cast<double>(sum * rate) + ends; };
  shape.edges = by_context(counts.edges);
  shape.groups = by_context(counts.groups);
  shape.slots = by_context(counts.slots);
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
    const auto keep_within = [&](double& estimate, u64 seen) {
      estimate = std::clamp(estimate, static_cast<double>(seen), by_context(seen));
    };
    keep_within(shape.edges, counts.edges);
    keep_within(shape.groups, counts.groups);
    keep_within(shape.slots, counts.slots);
  }
  const auto by_position = [&](u64 sum) {
    return shape.positions * static_cast<double>(sum + 1) /
           static_cast<double>(counts.occurrences + 1);
  };
  shape.entries = by_position(counts.entries);
  shape.depth_bits = static_cast<double>(width_of(counts.deepest));
  shape.record_bits = INFINITY;
  for (u64 width = max_field_width; width > 0; --width) {
    const double spilled = by_position(counts.spilled_bits(width));
    if (width_for(spilled) > static_cast<double>(width)) break;
    shape.record_bits =
        std::min(shape.record_bits, shape.positions * static_cast<double>(width) + spilled);
  }
  return measured_[tau] = shape;
}

SyncShape SyncEstimator::shape(u64 tau) const {
  auto above = measured_.lower_bound(tau);
  if (above == measured_.end()) --above;
  if (above->first == tau) return above->second;
  const auto below = std::prev(above);
  const auto log = [](u64 value) { return std::log(static_cast<double>(value + 1)); };
  const double share = (log(tau) - log(below->first)) / (log(above->first) - log(below->first));
  SyncShape between;
  for (const auto field : {&SyncShape::positions, &SyncShape::entries, &SyncShape::edges,
                           &SyncShape::groups, &SyncShape::slots, &SyncShape::record_bits,
                           &SyncShape::depth_bits, &SyncShape::runs, &SyncShape::periodic}) {
    between.*field =
        std::pow(below->second.*field + 1, 1 - share) * std::pow(above->second.*field + 1, share) -
        1;
  }
  return between;
}

double SyncEstimator::bits(u64 tau, const SyncShape& shape) const {
  const auto n = static_cast<double>(context_.text.size);
  const double position = width_for(n);
  constexpr double bits_a_periodic_position = 2.5;
  constexpr double levels_a_run = 4;
  double sum = shape.periodic * bits_a_periodic_position;
  if (wavelet_) {
    constexpr double bits_a_level = 2.75;  // with the samples
    const auto levels =
        static_cast<double>(ceil_div((tau - 1) * wavelet_symbol_width(code_count_), 2));
    const double place = width_for(shape.positions);
    sum += shape.positions * levels * bits_a_level + shape.runs * 12 * position;
    if (arrays_.sa)
      sum += n * mark_bits + shape.positions * position +
             shape.groups * (place + static_cast<double>(width_of(tau)));
    if (arrays_.isa)
      sum += n * mark_bits + shape.positions * (place + static_cast<double>(tau) / 10) +
             shape.groups * (position + 8);
    return sum;
  }
  if (arrays_.sa) {
    sum += n * mark_bits + (shape.entries + shape.runs * levels_a_run) * position +
           shape.groups * (width_for(shape.entries) + static_cast<double>(width_of(tau)));
  }
  if (arrays_.isa) {
    sum += n * mark_bits + shape.record_bits + shape.slots * (position + shape.depth_bits) +
           shape.positions * (width_for(shape.slots) + SyncView::width_bits + 1) +
           shape.runs * (6 * position + levels_a_run * width_for(shape.runs));
  }
  return sum;
}

/// Short periods show as runs, or as too many positions. Then size is no smooth function of tau.
bool SyncEstimator::has_periods(u64 tau) const {
  const auto n = static_cast<double>(context_.text.size);
  const SyncShape& shape = measured_.at(tau);
  return shape.periodic > n / 50 || shape.positions * static_cast<double>(tau + 1) > 2.3 * n;
}

/// What the measured shapes imply. Positions thin out as 1 / tau. Groups never get fewer as tau
/// grows, and once contexts are long enough to be rare, they grow no faster than tau.
double SyncEstimator::least_possible_bits(u64 tau) const {
  constexpr u64 rare_contexts = 15;
  const auto n = static_cast<double>(context_.text.size);
  SyncShape least;
  least.positions = INFINITY;
  for (const auto& [other, shape] : measured_) {
    const double ratio = static_cast<double>(tau + 1) / static_cast<double>(other + 1);
    const double scale = other < tau ? 1 : (tau >= rare_contexts ? ratio : 0);
    const double positions =
        std::min(shape.positions / ratio, 2 * n / static_cast<double>(tau + 1));
    least.positions = std::min(least.positions, has_periods(other) ? positions / 2 : positions);
    least.groups = std::max(least.groups, shape.groups * scale);
    least.slots = std::max(least.slots, shape.slots * scale);
  }
  least.entries = least.positions;
  least.record_bits = least.positions * width_for(least.positions) / 2;
  return bits(tau, least);
}

u64 SyncEstimator::smallest(double bound) {
  constexpr double worth_a_scan = 0.95;
  const u64 most = wavelet_ ? max_wavelet_tau(code_count_) : max_tau;
  u64 best = *std::ranges::find_if(scanned_taus, [&](u64 tau) { return tau <= most; });
  double best_bits = bits(best, measure(best));
  const auto consider = [&](u64 tau) {
    const double size = bits(tau, shape(tau));
    const bool much_smaller = size < best_bits * worth_a_scan;
    if (size < best_bits) {
      best = tau;
      best_bits = size;
    }
    return much_smaller;
  };
  bool growing_pays = true;
  for (const u64 tau : std::span(scanned_taus).subspan(1)) {
    const bool larger = tau > scanned_taus[0];
    if (tau > most || (larger && !growing_pays)) continue;
    if (least_possible_bits(tau) > std::min(best_bits * worth_a_scan, bound)) continue;
    // Two scans give the trend, which spares a third.
    if (tau != scanned_taus[2] || !measured_.contains(scanned_taus[1]) ||
        has_periods(scanned_taus[1]))
      measure(tau);
    const bool paid = consider(tau);
    if (larger) growing_pays = paid;
  }
  for (const u64 tau : interpolated_taus) {
    const auto above = measured_.upper_bound(tau);
    if (tau > most || above == measured_.begin() || above == measured_.end()) continue;
    if (has_periods(above->first) && bits(tau, shape(tau)) < std::min(best_bits, bound) * 1.2)
      measure(tau);
    consider(tau);
  }
  return best;
}

}  // namespace sufsync::detail
