#include "host/layouts/sync/chain/estimate.hpp"

#include "host/sort/splitters.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 wanted_suffixes = u64{1} << 14;
/// Neighbours are compared this far either way.
constexpr u64 most_agreement = 3000;

/// Stretches of a text, joined.
struct TextSample {
  static constexpr u64 stretch = 8192;  // whole bytes at any width

  explicit TextSample(const TextView& text) : view(text) {
    const u64 count = std::max<u64>(64, text.size / stretch / 512);
    const u64 step = text.size / stretch / count;
    if (step < 2) return;
    const u64 bytes = stretch * text.width / 8;
    memory = Buffer(count * bytes + 2 * TextView::padding);
    u8* data = memory.data() + TextView::padding;
    for (u64 i = 0; i < count; ++i) {
      const u64 first = i * (text.size / stretch) / count + jitter(i, step);
      std::copy_n(text.data + first * bytes, bytes, data + i * bytes);
    }
    view = {data, count * stretch, text.width};
  }

  Buffer memory;
  TextView view;
};

/// The chance that two neighbours do not agree up to the end of a phrase, whose length is uniform
/// up to twice its mean: the whole phrase of a position at random, or its part before that
/// position.
double parts_table(double agreed, double mean) {
  return 1 - std::min(1.0, agreed * agreed / (4 * mean * mean));
}
double parts_piece(double agreed, double mean) {
  const double rest = std::max(0.0, 1 - agreed / (2 * mean));
  return rest * rest;
}

}  // namespace

ChainEstimator::ChainEstimator(const Context& context) : context_(context) {
  // Where few strings of one length make up the text, a sample of them is too often empty.
  for (u64 length = context.text.width == 1 ? 32 : 16; !sample_neighbours(length) && length < 256;)
    length *= 4;
}

bool ChainEstimator::sample_neighbours(u64 length) {
  const TextView& text = context_.text;
  const u64 rate = std::bit_floor(std::clamp<u64>(text.size / wanted_suffixes, 1, u64{1} << 15));
  const u64 expected = text.size / rate;
  const BitBuffer sampled(text.size);
  for_chunks(text.size, 64 * scan_block, [&](u64 begin, u64 end) {
    for (u64 at = begin; at < end; at += scan_block)
      context_.sorter.routines().scan_sample(text, length, static_cast<u16>(rate - 1), at,
                                             sampled.words() + at / 64);
    // A very common string must not fill the sample. It has few pieces for its size.
    for (u64 word = begin / 64, room = 8 * (end - begin) / rate + 64; word < ceil_div(end, 64);
         ++word) {
      const u64 ones = count_ones(sampled.words()[word]);
      if (ones > room) sampled.words()[word] = 0;
      room -= min_of(room, ones);
    }
    context_.reporter.advance(0);
  });
  if (text.size % 64 != 0) sampled.words()[text.size / 64] &= low_mask(text.size % 64);

  const Array<U40> order(sampled.count());
  if (order.size() <= agreements_.size()) return order.size() >= expected / 4;
  Reporter silent;
  const SuffixSort sort{{text, most_agreement, {}}, sampled, order.size()};
  sort.run({text, context_.sorter, silent, context_.memory}, [&](const SortedBucket& bucket) {
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) order[rank++] = position_of(item);
  });
  agreements_.assign(order.size(), {0, 0});
  for_chunks(order.size(), 1024, [&](u64 begin, u64 end) {
    for (u64 i = std::max<u64>(begin, 1); i < end; ++i) {
      const u64 a = order[i - 1];
      const u64 b = order[i];
      const u64 after =
          text.common_bits(a * text.width, b * text.width, most_agreement * text.width) /
          text.width;
      if (after < length && rate != 1) continue;  // They are neighbours in the sample only.
      agreements_[i] = {
          static_cast<float>(text.common_before(a, b, std::min({a, b, most_agreement}))),
          static_cast<float>(after)};
    }
  });
  weight_ = std::min(static_cast<double>(rate),
                     static_cast<double>(text.size) / static_cast<double>(order.size()));
  return order.size() >= expected / 4;
}

double ChainEstimator::least_bits(Arrays arrays) const {
  // Neighbours that differ in the symbol before them have a slot each, and nearly a piece.
  const auto parted = static_cast<double>(std::ranges::count(agreements_, 0, &Agreement::before));
  const auto width = static_cast<double>(width_below(context_.text.size));
  return parted * weight_ * ((arrays.sa ? 0.6 : 0) + (arrays.isa ? 0.9 : 0)) * width;
}

ChainShape::Level ChainEstimator::level_of(const Nesting& nesting, u64 level, double lower,
                                           double positions, double periodic) const {
  const double regular = std::max(1.0, static_cast<double>(context_.text.size) - periodic);
  const double mean = regular / std::max(1.0, positions);
  const auto context = static_cast<double>(nesting.context(level));
  // The chance that an edit in the context moves the position, fitted to the benchmark's texts.
  const double fragility = level == 1 ? 0.8 : 0.15;
  double bundles = 0;
  double entries = 0;
  double pieces = 0;
  double tables = 0;
  for (const Agreement& agreed : agreements_) {
    const double moved = fragility * std::max(0.0, 1 - agreed.after / context);
    const auto either = [&](double chance) {
      return agreed.after == 0 ? 1 : chance + moved - chance * moved;
    };
    const bool in_context = agreed.after < context;
    bundles += in_context ? 1 : std::max(0.0, 1 - agreed.before / (2 * mean));
    entries += in_context ? 1 : parts_table(agreed.before, mean);
    pieces += either(parts_piece(agreed.before, mean));
    tables += either(parts_table(agreed.before, mean));
  }
  // The text's end has a context of positions that are all alone.
  const auto share = [&](double sum) { return std::min(1.0, (sum * weight_ + context) / regular); };
  if (level == 1) lower = regular;
  return {positions,
          positions * share(bundles),
          lower * share(entries),
          lower * share(pieces),
          lower * share(tables),
          regular * share(tables)};
}

std::vector<ChainShape> ChainEstimator::shapes(std::span<const Nesting> nestings) const {
  const TextSample sample(context_.text);
  const auto n = static_cast<double>(context_.text.size);
  const double scale = n / static_cast<double>(std::max<u64>(1, sample.view.size));
  std::vector<ChainShape> shapes(nestings.size());
  for_each_index(nestings.size(), [&](u64 number) {
    context_.reporter.advance(0);
    const Nesting& nesting = nestings[number];
    Reporter silent;
    const std::vector<BitBuffer> sets =
        scan_nested_sets({sample.view, context_.sorter, silent, context_.memory}, nesting);
    const SetCounts counts = count_sync_set(sets.front(), nesting.tau);
    ChainShape& shape = shapes[number];
    shape = {nesting,
             n,
             static_cast<double>(counts.runs) * scale,
             static_cast<double>(counts.periodic) * scale,
             {}};
    for (u64 level = 1; level <= nesting.levels(); ++level) {
      // The sample's own end, where all are kept, counts once.
      const u64 words = (sample.view.size - min_of(sample.view.size, nesting.context(level))) / 64;
      const auto inner = static_cast<double>(sets[level - 1].count_words(0, words));
      const double positions = inner * (scale - 1) + static_cast<double>(sets[level - 1].count());
      shape.levels.push_back(level_of(nesting, level,
                                      level == 1 ? n : shape.levels.back().positions, positions,
                                      shape.periodic));
    }
  });
  return shapes;
}

}  // namespace sufsync::detail
