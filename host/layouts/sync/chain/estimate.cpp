#include "host/layouts/sync/chain/estimate.hpp"

#include "host/layouts/sync/chain/builder.hpp"
#include "host/sort/splitters.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 wanted_suffixes = u64{1} << 14;

/// Returns how far neighbouring suffixes are compared in each direction. Only a long text can use
/// the longest phrases.
u64 compared_symbols(u64 n) { return std::clamp<u64>(n >> 16, 3000, TextView::most_compared); }

/// Joins evenly spread stretches of the text into a sample.
GrowingText sample_stretches(const ChunkedText& text, u64 least, u64 most) {
  constexpr u64 stretch = 8192;
  const u64 stretches = text.view.size / stretch;
  const u64 count = std::clamp<u64>(stretches / 512, least, most);
  const u64 step = stretches / count;
  GrowingText sample(text.view.width);
  if (step < 2) text.copy(0, text.view.size, sample);
  for (u64 i = 0; step >= 2 && i < count; ++i)
    text.copy((i * stretches / count + jitter(i, step)) * stretch, stretch, sample);
  return sample;
}

/// Returns, in the order of the text, the suffixes whose first `length` symbols hash into a sample
/// of one in `rate` of all strings. An item's key is its first chunk.
std::vector<Keyed> sample_suffixes_by_hash(const Context& context, u64 length, u64 rate) {
  constexpr u64 block = 64 * scan_block;
  const u64 n = context.text.size;
  std::vector<std::vector<Keyed>> parts(ceil_div(n, block));
  const u64 margin = length + TextView::chunk_bits;
  context.whole->for_windows(block, margin, [&](u64 begin, const TextView& window) {
    const u64 size = min_of(block, window.size);
    // A very common string must not fill the sample. It has few pieces for its size.
    u64 room = 8 * size / rate + 64;
    std::array<u64, scan_block / 64> words{};
    for (u64 at = 0; at < size; at += scan_block) {
      context.sorter.routines().scan_sample(window, length, static_cast<u16>(rate - 1), at,
                                            words.data());
      for (u64 word = 0; word < words.size() && at + 64 * word < size; ++word) {
        if (words[word] == 0) continue;
        const u64 ones = count_ones(words[word]);
        for (u64 rest = ones > room ? 0 : words[word]; rest != 0; rest &= rest - 1) {
          const u64 place = at + 64 * word + static_cast<u64>(std::countr_zero(rest));
          if (place + length <= window.size)
            parts[begin / block].push_back({window.chunk(place * window.width), begin + place});
        }
        room -= min_of(room, ones);
      }
    }
    context.reporter.advance(0);
  });
  return collect_chunks(parts.size(), 1, [&](u64 i, u64 /*end*/) { return std::move(parts[i]); });
}

/// Sorts suffixes by their first `depth` symbols, and then by position.
void sort_sample(const Context& context, std::span<Keyed> items, u64 depth) {
  context.sorter.sort(items, Array<Keyed>(items.size()).data());
  std::vector<Range> ties;
  for (u64 begin = 0, end = 0; begin < items.size(); begin = end) {
    while (end < items.size() && items[end].key == items[begin].key) ++end;
    if (end - begin > 1) ties.push_back({begin, end});
  }
  for_each_index(ties.size(), [&](u64 i) {
    std::ranges::stable_sort(items.subspan(ties[i].begin, ties[i].end - ties[i].begin),
                             [&](const Keyed& a, const Keyed& b) {
                               const auto [common, is_less] =
                                   context.whole->compare(a.value, b.value, depth);
                               return common < depth && is_less;
                             });
  });
}

/// The chance that two neighbouring suffixes which agree for `agreed` symbols backward get
/// different tables, or different pieces. The length of a phrase is taken to be uniform, up to
/// twice its mean. A table depends on the whole phrase around a random position, and a piece on its
/// part before that position.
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
  const ChunkedText& text = *context_.whole;
  const u64 n = text.view.size;
  const u64 rate = std::bit_floor(std::clamp<u64>(n / wanted_suffixes, 1, u64{1} << 15));
  const u64 expected = n / rate;
  const u64 depth = compared_symbols(n);
  std::vector<Keyed> order = sample_suffixes_by_hash(context_, length, rate);
  if (order.size() <= agreements_.size()) return order.size() >= expected / 4;
  sort_sample(context_, order, depth);
  agreements_.assign(order.size(), {0, 0});
  for_chunks(order.size(), 1024, [&](u64 begin, u64 end) {
    for (u64 i = std::max<u64>(begin, 1); i < end; ++i) {
      const u64 a = order[i - 1].value;
      const u64 b = order[i].value;
      const u64 after = text.compare(a, b, depth).common;
      if (after < length && rate != 1) continue;  // They are neighbours in the sample only.
      agreements_[i] = {static_cast<float>(text.common_before(a, b, std::min({a, b, depth}))),
                        static_cast<float>(after)};
    }
  });
  weight_ = std::min(static_cast<double>(rate),
                     static_cast<double>(n) / static_cast<double>(order.size()));
  return order.size() >= expected / 4;
}

double ChainEstimator::bwt_runs() const {
  return static_cast<double>(std::ranges::count(agreements_, 0, &Agreement::before)) * weight_;
}

double ChainEstimator::least_bits(Arrays arrays) const {
  // Each BWT run needs a slot, and nearly always a piece.
  const auto width = static_cast<double>(width_below(context_.text.size));
  return bwt_runs() * ((arrays.sa ? 0.6 : 0) + (arrays.isa ? 0.9 : 0)) * width;
}

ChainShape::LevelCounts ChainEstimator::level_of(const Nesting& nesting, u64 level, double lower,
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
  const auto compared = static_cast<float>(compared_symbols(context_.text.size));
  double phrases = 0, stops = 0, symbols = 0;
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
    // A string is new if it is longer than what its suffix shares with the one before.
    if (agreed.after >= compared) continue;
    const double beyond = std::max(0.0, agreed.after - context);
    phrases += std::max(0.0, 1 - beyond / (2 * mean));
    stops += parts_table(beyond, mean);
    symbols += parts_table(std::max(0.0, beyond - context), mean);
  }
  // The last `context` positions of the text are all chosen, and each is like no other.
  const auto share = [&](double sum) { return std::min(1.0, (sum * weight_ + context) / regular); };
  if (level == 1) lower = regular;
  return {positions,
          positions * share(bundles),
          lower * share(entries),
          lower * share(pieces),
          lower * share(tables),
          regular * share(tables),
          positions * share(phrases),
          regular * share(symbols),
          lower * share(stops)};
}

std::optional<std::pair<ChainShape, double>> ChainEstimator::smallest_on_short_periodic_runs(
    std::span<const ChainShape> shapes, Arrays arrays) const {
  const u64 n = context_.text.size;
  const auto has_runs = [](const ChainShape& shape) {
    return shape.periodic > shape.n / 8 && shape.runs > 1000;
  };
  if (std::ranges::none_of(shapes, has_runs)) return std::nullopt;
  const GrowingText stretches = sample_stretches(*context_.whole, 32, 32);
  const ChunkedText sample(stretches.view());
  const double scale = static_cast<double>(n * width_of(n)) /
                       static_cast<double>(sample.view.size * width_of(sample.view.size));
  std::optional<std::pair<ChainShape, double>> best;
  for (const ChainShape& shape : shapes) {
    if (!has_runs(shape)) continue;
    context_.reporter.advance(0);
    Reporter silent;
    MemoryBudget unbounded(u64{1} << 62);
    Store store;
    build_chain({sample.view, context_.sorter, silent, unbounded, nullptr, &sample}, shape, {0, 0},
                arrays, nullptr, store);
    const double bits = 8 * static_cast<double>(store.bytes()) * scale;
    if (!best || bits < best->second) best = {shape, bits};
  }
  return best;
}

std::vector<ChainShape> ChainEstimator::shapes(std::span<const Nesting> nestings) const {
  const GrowingText stretches = sample_stretches(*context_.whole, 64, 1024);
  const TextView sample = stretches.view();
  const auto n = static_cast<double>(context_.text.size);
  const double scale = n / static_cast<double>(std::max<u64>(1, sample.size));
  std::vector<ChainShape> shapes(nestings.size());
  for_each_index(nestings.size(), [&](u64 number) {
    context_.reporter.advance(0);
    const Nesting& nesting = nestings[number];
    const std::vector<BitBuffer> sets =
        scan_nested_sets(context_.sorter, sample, nesting, nesting.levels());
    const SetCounts counts = count_sync_set(sets.front(), nesting.tau);
    ChainShape& shape = shapes[number];
    shape = {nesting,
             n,
             static_cast<double>(counts.runs) * scale,
             static_cast<double>(counts.periodic) * scale,
             {},
             static_cast<double>(sample.width)};
    shape.bwt_runs = bwt_runs();
    for (u64 level = 1; level <= nesting.levels(); ++level) {
      // Every position at the sample's own end is chosen, so those are counted once and not scaled.
      const u64 words = (sample.size - min_of(sample.size, nesting.context(level))) / 64;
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
