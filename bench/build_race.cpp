// The stages of a build, its scans, and opening an index.
#include <numeric>

#include "bench/race.hpp"
#include "host/device/backends.hpp"
#include "host/sync_set/sync_set.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::bench {

/// "all" leaves out reading. A stage's serial time is what lies outside parallel loops.
void time_stages(const Arguments& arguments) {
  std::vector<std::string> order{"all"};
  std::map<std::string, std::vector<double>> times;
  std::map<std::string, std::vector<double>> serial;
  for (u64 round = 0; round < arguments.rounds(); ++round) {
    std::string current;
    auto since = Clock::now();
    double parallel = detail::parallel_seconds();
    const auto enter = [&](std::string_view stage, double /*done*/) {
      if (stage == current) return;
      const double seconds = std::chrono::duration<double>(Clock::now() - since).count();
      const double outside = seconds - (detail::parallel_seconds() - parallel);
      for (const std::string& name : {current, std::string(current == "reading" ? "" : "all")}) {
        if (current.empty() || name.empty()) continue;
        if (std::ranges::count(order, name) == 0) order.push_back(name);
        for (auto* sums : {&times[name], &serial[name]}) sums->resize(arguments.rounds());
        times[name][round] += seconds;
        serial[name][round] += outside;
      }
      current = stage;
      since = Clock::now();
      parallel = detail::parallel_seconds();
    };
    BuildOptions options;
    options.threads = arguments.threads();
    options.tau = static_cast<unsigned>(arguments.number("tau", 0));
    options.stride = static_cast<unsigned>(arguments.number("stride", 0));
    options.progress = enter;
    const std::vector<std::filesystem::path> inputs{arguments.text};
    Index::build_from_files(inputs, options);
    enter("", 0);
  }
  for (const std::string& stage : order)
    report(stage, {{"seconds", median(times[stage])}, {"serial", median(serial[stage])}});
}

/// From the start of reading to that of packing, on one thread.
void time_reading(const Arguments& arguments) {
  struct Done : std::exception {};
  BuildOptions options;
  options.threads = 1;
  std::vector<double> times;
  while (times.size() < arguments.rounds()) {
    options.progress = [&, start = Clock::now()](std::string_view stage, double /*done*/) {
      if (stage == "reading") return;
      times.push_back(std::chrono::duration<double>(Clock::now() - start).count());
      throw Done();
    };
    try {
      Index::build_from_files(std::vector<std::filesystem::path>{arguments.text}, options);
    } catch (const Done&) {
      continue;
    }
  }
  report("reading", {{"seconds", median(times)}});
}

void time_scans(const Arguments& arguments) {
  const detail::PackedText text = detail::pack_text<u8>(read_file(arguments.text).span());
  const auto ns_a_symbol = [&](const std::function<void()>& scan) {
    std::vector<double> times(arguments.rounds());
    detail::with_threads(1,
                         [&] { std::ranges::generate(times, [&] { return seconds_of(scan); }); });
    return median(times) * 1e9 / static_cast<double>(text.view.size);
  };
  const std::vector<u64> all(text.view.size / 64, ~u64{0});
  std::vector<u64> kept(all.size());
  for (const Backend backend : available_backends()) {
    if (detail::engine_for(backend).device != nullptr) continue;
    const detail::Sorter sorter(detail::engine_for(backend).routines);
    detail::Reporter reporter;
    detail::MemoryBudget memory;
    report(name(backend), {{"sync", ns_a_symbol([&] {
                              detail::scan_sync_set({text.view, sorter, reporter, memory}, 63);
                            })},
                           {"keys", ns_a_symbol([&] {
                              sorter.routines().scan_keys(text.view, 0, all.data(), all.size(), 0,
                                                          u64{1} << 52, kept.data());
                            })}});
  }
}

void time_opening(const Arguments& arguments) {
  const std::string& path = arguments.indexes.at(0);
  const Array<u8> bytes = read_file(path);
  const auto time = [&](std::string_view name, const std::function<void()>& work) {
    std::vector<double> times(arguments.rounds());
    detail::with_threads(arguments.threads(),
                         [&] { std::ranges::generate(times, [&] { return seconds_of(work); }); });
    report(name, {{"ms", 1e3 * median(times)},
                  {"speed", static_cast<double>(bytes.size()) / 1e9 / median(times)}});
  };
  time("mapped, not checked", [&] { Index::open(path, {true, false, 0}); });
  time("mapped and checked", [&] { Index::open(path, {true, true, 0}); });
  time("loaded, not checked", [&] { Index::open(path, {false, false, 0}); });
  time("loaded and checked (the default)", [&] { Index::open(path); });
  Array<u8> copy(bytes.size());
  time("memcpy of its bytes", [&] {
    detail::for_chunks(bytes.size(), u64{1} << 22, [&](u64 begin, u64 end) {
      std::memcpy(&copy[begin], &bytes[begin], end - begin);
    });
  });
}

}  // namespace sufsync::bench
