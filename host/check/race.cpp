#include <chrono>
#include <random>

#include <sufsync/cuda.hpp>
#include <sufsync/timing.hpp>

#include "host/access/arrays.hpp"
#include "host/access/text.hpp"
#include "host/device/backends.hpp"
#include "host/device/device_words.hpp"
#include "host/index/resident.hpp"
#include "host/search/exact.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Writes the answers to the first so many queries.
using Asking = std::function<void(Backend backend, u64 count, u64* answers, DeviceTimes* times)>;

/// Starts queries that are in a device's memory, and has their answers replace them.
using AskingThere =
    std::function<void(const cuda::DeviceIndex& index, u64* words, u64 count, CUstream_st* stream)>;

/// One query in calls of one size.
struct Heat {
  std::string_view query;
  u64 count, batch;
  Asking ask;
  // These two are for a query that DeviceIndex has.
  std::span<const u64> queries = {};
  AskingThere ask_there = {};
};

class Race {
 public:
  Race(const Index& index, std::span<const Backend> backends, const Progress& progress)
      : index_(index), backends_(backends), progress_(progress) {}

  void run(const Heat& heat) {
    expected_ = Array<u64>(heat.count);
    answers_ = Array<u64>(heat.count);
    heat.ask(Backend::scalar, heat.count, expected_.data(), nullptr);
    for (const Backend backend : backends_) {
      if (progress_)
        progress_("timing " + std::string(heat.query) + " on " + std::string(name(backend)), 0);
      std::array<Lap, 3> trials{};
      for (Lap& lap : trials) lap = run_lap(heat, backend);
      std::ranges::sort(trials, {}, &Lap::total_ns);
      laps.push_back(trials[1]);
      if (Device* device = engine_for(backend).device; device != nullptr && heat.ask_there)
        laps.back().resident_ns = time_there(heat, backend, *device);
    }
  }

  std::vector<Lap> laps;

 private:
  static double ns_a_query(const Heat& heat, const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start)
               .count() /
           static_cast<double>(heat.count);
  }

  void check_answers(const Heat& heat, Backend backend) const {
    if (std::ranges::equal(answers_.span(), expected_.span())) return;
    throw Error("backends scalar and " + std::string(name(backend)) + " disagree on " +
                std::string(heat.query));
  }

  Lap run_lap(const Heat& heat, Backend backend) {
    Lap lap{backend, heat.query, heat.count, heat.batch, 0, 0, 0, 0};
    Device* device = engine_for(backend).device;
    if (device != nullptr)
      lap.upload_ms = 1000 * Resident::of(index_.data(), *device)->copy().upload_seconds();
    std::ranges::fill(answers_.span(), npos);
    DeviceTimes times;
    lap.total_ns =
        ns_a_query(heat, [&] { heat.ask(backend, heat.count, answers_.data(), &times); });
    check_answers(heat, backend);
    const double scale = 1e9 / static_cast<double>(heat.count);
    lap.transfer_ns = scale * times.transfer;
    lap.kernel_ns = device != nullptr ? scale * times.kernel : lap.total_ns;
    return lap;
  }

  /// The calls follow each other on one stream, which is waited for once.
  double time_there(const Heat& heat, Backend backend, Device& device) {
    const cuda::DeviceIndex index(index_, backend);
    DeviceWords words(device, heat.count);
    std::array<double, 3> trials{};
    for (double& ns : trials) {
      words.put(heat.queries);
      words.wait();
      ns = ns_a_query(heat, [&] {
        for (u64 at = 0; at < heat.count; at += heat.batch)
          heat.ask_there(index, words.data() + at, min_of(heat.batch, heat.count - at),
                         words.stream());
        words.wait();
      });
      words.get(answers_.span());
      check_answers(heat, backend);
    }
    std::ranges::sort(trials);
    return trials[1];
  }

  const Index& index_;
  std::span<const Backend> backends_;
  const Progress& progress_;
  Array<u64> expected_, answers_;
};

/// Up to 20 symbols from each position, within its record.
Patterns patterns_at(const Index& index, std::span<const u64> positions) {
  std::vector<Interval> ranges;
  for (const u64 at : positions) {
    ranges.push_back(
        {at, std::clamp(index.record(index.record_at(at)).positions.end, at, at + 20)});
  }
  return texts_of(index, {}, ranges);
}

std::vector<Lap> run_races(const Index& index, std::span<const Backend> backends, u64 count,
                           const Progress& progress) {
  const IndexData& data = index.data();
  for (const Backend backend : backends) engine_for(backend);  // One that is missing stops it now.
  Array<u64> queries(count);
  std::mt19937_64 random(1);  // The same queries are asked every time.
  for (u64& query : queries.span()) query = random() % index.size();

  Race race(index, backends, progress);
  for (const Query query : {Query::sa, Query::isa, Query::lcp}) {
    for (u64 batch = 0; data.view.answers(query) && batch < count;) {
      batch = batch >= 1'000'000 ? count : min_of(count, std::max<u64>(1000, 10 * batch));
      const auto ask = [&](Backend backend, u64 asked, u64* answers, DeviceTimes* times) {
        for (u64 at = 0; at < asked; at += batch) {
          const u64 size = min_of(batch, asked - at);
          answer<u64>(data, query, {&queries[at], size}, {answers + at, size}, {0, backend}, times);
        }
      };
      const auto ask_there = [&](const cuda::DeviceIndex& there, u64* words, u64 size,
                                 CUstream_st* stream) {
        (there.*device_query(query))(words, words, size, stream, nullptr);
      };
      const u64 asked = std::max(batch, min_of(count, 1'000'000));
      race.run({name_of(query), asked, batch, ask, queries.span().first(asked), ask_there});
    }
  }
  if (data.view.structure->has_steps() && data.view.only == Only::both) {
    const Patterns patterns = patterns_at(index, queries.span().first(ceil_div(count, 10)));
    Array<Interval> ranks(patterns.size());
    race.run({"count", patterns.size(), patterns.size(),
              [&](Backend backend, u64 /*asked*/, u64* counts, DeviceTimes* times) {
                const Search search(data, {0, backend}, {.query = "ranks", .takes_devices = true},
                                    patterns.size());
                const auto keep = [&](u64 first, std::span<const Interval> found) {
                  std::ranges::copy(found, &ranks[first]);
                };
                find_exact(search, patterns, Want::ranks, keep, times);
                std::ranges::transform(ranks.span(), counts, &Interval::size);
              }});
  }
  return race.laps;
}

}  // namespace
}  // namespace detail

std::vector<Lap> race_backends(const Index& index, std::span<const Backend> backends,
                               std::uint64_t queries, unsigned threads, const Progress& progress) {
  index.data().require_file("a race of the backends");
  if (index.size() == 0) throw Error("the text is empty, so there is nothing to ask");
  std::vector<Lap> laps;
  detail::with_threads(threads,
                       [&] { laps = detail::run_races(index, backends, queries, progress); });
  return laps;
}

}  // namespace sufsync
