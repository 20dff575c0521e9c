// A trip sends a task for each pattern and strand, and then their codes. Only the tasks come back.
#include "host/search/device_search.hpp"

#include "host/base/assertions.hpp"
#include "host/index/resident.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 task_words = sizeof(BackwardTask) / sizeof(u64);
constexpr u64 patterns_a_read = 2048;

/// A trip has up to 2^17 searches. Thrust gives each block 512, so that is about two blocks for
/// each multiprocessor of a large GPU.
std::vector<Trip> plan_trips(const Patterns& patterns, u64 strands, u64 most_words) {
  const u64 most_patterns = ceil_div(device_limits.chunk, 8 * strands);
  const auto trip_of = [&](u64 begin, u64 end) {
    const u64 tasks = task_words * strands * (end - begin);
    return Trip{begin, end,
                tasks + ceil_div(strands * symbols_of(patterns, {begin, end}).size(), 2), tasks};
  };
  std::vector<Trip> trips;
  for (u64 begin = 0; begin < patterns.size(); begin = trips.back().end) {
    const u64 fitting = partition_point(min_of(most_patterns, patterns.size() - begin), [&](u64 i) {
      return trip_of(begin, begin + i + 1).sent <= most_words;
    });
    trips.push_back(trip_of(begin, begin + std::max<u64>(fitting, 1)));
  }
  return trips;
}

}  // namespace

void find_on_device(const Search& search, Device& device, const Patterns& patterns,
                    DeviceTimes* times, const TileRanks& receive) {
  const IndexData& index = search.index;
  const u64 strands = search.strands;
  const std::shared_ptr<Resident> resident = Resident::of(index, device);
  const DeviceCall call = resident->structure().search_call().value();

  const auto fill = [&](const Trip& trip, const Channel& channel) {
    auto* const host_codes = reinterpret_cast<u32*>(channel.host() + trip.returned);
    const auto* const device_codes = reinterpret_cast<const u32*>(channel.device() + trip.returned);
    for_chunks(trip.end - trip.begin, patterns_a_tile(patterns), [&](u64 begin, u64 end) {
      const u64 before = symbols_of(patterns, {trip.begin, trip.begin + begin}).size();
      const CodedPatterns coded(search, patterns, {trip.begin + begin, trip.begin + end},
                                host_codes + strands * before);
      ExactTile tile(coded, index.view.n, Want::ranks);
      auto* const tasks = reinterpret_cast<BackwardTask*>(channel.host()) + strands * begin;
      for (u64 i = 0; i < tile.ranks.size(); ++i)
        tasks[i] = {nullptr, 0, tile.ranks[i].begin, tile.ranks[i].end};
      const std::vector<BackwardTask> started = search.backward()->start(tile.sought);
      SUFSYNC_ASSERT(started.size() == tile.sought.size());
      for (u64 i = 0; i < started.size(); ++i) {
        BackwardTask& task = tasks[tile.lists[i]] = started[i];
        if (task.codes != nullptr) task.codes = device_codes + (task.codes - host_codes);
      }
    });
  };
  const auto launch = [&](const Trip& trip, Stream& stream, u64* words) {
    stream.answer({call, index.view.n, words, words, trip.returned / task_words, nullptr});
  };
  const auto read = [&](const Trip& trip, const u64* words) {
    for_chunks(trip.end - trip.begin, patterns_a_read, [&](u64 begin, u64 end) {
      const auto* const tasks = reinterpret_cast<const BackwardTask*>(words) + strands * begin;
      std::vector<Interval> ranks(strands * (end - begin));
      for (u64 i = 0; i < ranks.size(); ++i) {
        if (tasks[i].left == 0 && tasks[i].begin < tasks[i].end)
          ranks[i] = {tasks[i].begin, tasks[i].end};
      }
      receive(trip.begin + begin, ranks);
    });
  };
  resident->copy().run(plan_trips(patterns, strands, resident->copy().most_words()),
                       {fill, launch, read}, times);
}

}  // namespace sufsync::detail
