#include "host/queries/race.hpp"

#include <chrono>
#include <random>

#include <sufsync/error.hpp>

#include "host/device/backends.hpp"
#include "host/index/resident.hpp"

namespace sufsync::detail {
namespace {

using Clock = std::chrono::steady_clock;

Lap run_lap(const IndexData& index, Lap lap, const u64* queries, u64* answers) {
  Device* device = engine_for(lap.backend).device;
  if (device != nullptr)
    lap.upload_ms = 1000 * Resident::of(index, *device)->copy().upload_seconds();
  std::fill_n(answers, lap.queries, npos);
  DeviceTimes times;
  const auto start = Clock::now();
  for (u64 at = 0; at < lap.queries; at += lap.batch) {
    const u64 count = min_of(lap.batch, lap.queries - at);
    answer<u64>(index, lap.query, {queries + at, count}, {answers + at, count}, {0, lap.backend},
                &times);
  }
  const double scale = 1e9 / static_cast<double>(lap.queries);
  lap.total_ns = scale * std::chrono::duration<double>(Clock::now() - start).count();
  lap.transfer_ns = scale * times.transfer;
  lap.kernel_ns = device != nullptr ? scale * times.kernel : lap.total_ns;
  return lap;
}

}  // namespace

std::vector<Lap> race_backends(const IndexData& index, std::span<const Backend> backends, u64 count,
                               const Progress& progress) {
  for (const Backend backend : backends) engine_for(backend);  // One that is missing stops it now.
  const Array<u64> queries(count);
  std::mt19937_64 random(1);  // Every run asks the same queries.
  for (u64& query : queries.span()) query = random() % index.view.n;
  const Array<u64> expected(count);
  const Array<u64> answers(count);

  std::vector<Lap> laps;
  for (const Query query : {Query::sa, Query::isa}) {
    if (!index.view.answers(query)) continue;
    answer<u64>(index, query, queries.span(), expected.span(), {0, Backend::scalar});
    for (u64 batch = 0; batch < count;) {
      batch = batch >= 1'000'000 ? count : min_of(count, std::max<u64>(1000, 10 * batch));
      const u64 asked = std::max(batch, min_of(count, 1'000'000));
      for (const Backend backend : backends) {
        progress(std::string("timing ") + name_of(query) + " on " + std::string(name(backend)), 0);
        std::array<Lap, 3> runs{};
        for (Lap& run : runs) {
          run = run_lap(index, {backend, query, asked, batch, 0, 0, 0, 0}, queries.data(),
                        answers.data());
          if (std::equal(answers.data(), answers.data() + asked, expected.data())) continue;
          throw Error("backends scalar and " + std::string(name(backend)) + " disagree on " +
                      name_of(query));
        }
        std::ranges::sort(runs, {}, &Lap::total_ns);
        laps.push_back(runs[1]);
      }
    }
  }
  return laps;
}

}  // namespace sufsync::detail
