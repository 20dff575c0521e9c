#include <chrono>
#include <random>

#include <sufsync/timing.hpp>

#include "host/device/backends.hpp"
#include "host/index/resident.hpp"
#include "host/queries/query.hpp"
#include "host/queries/search.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Writes the answers to the first so many queries.
using Asking = std::function<void(Backend backend, u64 count, u64* answers, DeviceTimes* times)>;

class Race {
 public:
  Race(const IndexData& index, std::span<const Backend> backends, const Progress& progress)
      : index_(index), backends_(backends), progress_(progress) {}

  void run(std::string_view query, u64 count, u64 batch, const Asking& ask) {
    Array<u64> expected(count);
    Array<u64> answers(count);
    ask(Backend::scalar, count, expected.data(), nullptr);
    for (const Backend backend : backends_) {
      if (progress_)
        progress_("timing " + std::string(query) + " on " + std::string(name(backend)), 0);
      std::array<Lap, 3> trials{};
      for (Lap& lap : trials) {
        lap = run_lap({backend, query, count, batch, 0, 0, 0, 0}, ask, answers.data());
        if (std::ranges::equal(answers.span(), expected.span())) continue;
        throw Error("backends scalar and " + std::string(name(backend)) + " disagree on " +
                    std::string(query));
      }
      std::ranges::sort(trials, {}, &Lap::total_ns);
      laps.push_back(trials[1]);
    }
  }

  std::vector<Lap> laps;

 private:
  Lap run_lap(Lap lap, const Asking& ask, u64* answers) const {
    using Clock = std::chrono::steady_clock;
    Device* device = engine_for(lap.backend).device;
    if (device != nullptr)
      lap.upload_ms = 1000 * Resident::of(index_, *device)->copy().upload_seconds();
    std::fill_n(answers, lap.queries, npos);
    DeviceTimes times;
    const auto start = Clock::now();
    ask(lap.backend, lap.queries, answers, &times);
    const double scale = 1e9 / static_cast<double>(lap.queries);
    lap.total_ns = scale * std::chrono::duration<double>(Clock::now() - start).count();
    lap.transfer_ns = scale * times.transfer;
    lap.kernel_ns = device != nullptr ? scale * times.kernel : lap.total_ns;
    return lap;
  }

  const IndexData& index_;
  std::span<const Backend> backends_;
  const Progress& progress_;
};

/// Up to 20 symbols from each position, within its record.
Patterns patterns_at(const Index& index, std::span<const u64> positions) {
  std::vector<Interval> ranges;
  u64 total = 0;
  for (const u64 at : positions) {
    ranges.push_back(
        {at, std::clamp(index.record(index.record_at(at)).positions.end, at, at + 20)});
    total += ranges.back().size();
  }
  std::vector<u32> symbols(total);
  index.extract(ranges, symbols);
  Patterns patterns;
  for (std::span<const u32> rest = symbols; const Interval range : ranges) {
    patterns.add(rest.first(range.size()));
    rest = rest.subspan(range.size());
  }
  return patterns;
}

std::vector<Lap> run_races(const Index& index, std::span<const Backend> backends, u64 count,
                           const Progress& progress) {
  const IndexData& data = index.data();
  for (const Backend backend : backends) engine_for(backend);  // One that is missing stops it now.
  Array<u64> queries(count);
  std::mt19937_64 random(1);  // The same queries are asked every time.
  for (u64& query : queries.span()) query = random() % index.size();

  Race race(data, backends, progress);
  for (const Query query : {Query::sa, Query::isa, Query::lcp}) {
    for (u64 batch = 0; data.view.answers(query) && batch < count;) {
      batch = batch >= 1'000'000 ? count : min_of(count, std::max<u64>(1000, 10 * batch));
      const auto ask = [&](Backend backend, u64 asked, u64* answers, DeviceTimes* times) {
        for (u64 at = 0; at < asked; at += batch) {
          const u64 size = min_of(batch, asked - at);
          answer<u64>(data, query, {&queries[at], size}, {answers + at, size}, {0, backend}, times);
        }
      };
      race.run(name_of(query), std::max(batch, min_of(count, 1'000'000)), batch, ask);
    }
  }
  if (data.view.structure->search_call() && data.view.only == Only::both) {
    const Patterns patterns = patterns_at(index, queries.span().first(ceil_div(count, 10)));
    Array<Interval> ranks(patterns.size());
    race.run("count", patterns.size(), patterns.size(),
             [&](Backend backend, u64 /*asked*/, u64* counts, DeviceTimes* times) {
               find_ranks(data, patterns, false, ranks.span(), backend, times);
               std::ranges::transform(ranks.span(), counts, &Interval::size);
             });
  }
  return race.laps;
}

}  // namespace
}  // namespace detail

std::vector<Lap> race_backends(const Index& index, std::span<const Backend> backends,
                               std::uint64_t queries, unsigned threads, const Progress& progress) {
  if (index.size() == 0) throw Error("the text is empty, so there is nothing to ask");
  std::vector<Lap> laps;
  detail::with_threads(threads,
                       [&] { laps = detail::run_races(index, backends, queries, progress); });
  return laps;
}

}  // namespace sufsync
