// Takes the measurements that need C++, and prints each as a line of JSON. bench/run.py drives it.
#include <iostream>
#include <random>
#include <sstream>

#include <sufsync/sufsync.hpp>

#include "bench/race.hpp"
#include "host/build/sync_set.hpp"
#include "host/index/backends.hpp"
#include "host/index/query.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::bench {
namespace {

constexpr const char* usage = R"(usage: race MODE TEXT [KEY=VALUE | INDEX]...
  queries TEXT INDEX...   each backend, the plain arrays and, with cache=FOLDER, sdsl-lite
  divsufsort TEXT         reads the text and sorts it, for the caller to time
  stages TEXT             each stage of a build
  scans TEXT              the builder's scans on each backend
  prefixes -              PrefixIndex on random strings, and sdsl-lite
  search TEXT INDEX       count and locate, and sdsl-lite; it needs cache=FOLDER
keys: rounds=5 queries=10000000 peer_queries=100000 batches=1,1000 threads=1 backends=all|auto
)";

/// Asks in calls of `size` queries each.
Batch in_calls(const Index& index, detail::Query query, u64 size, const QueryOptions& how) {
  return [=](std::span<const u64> queries, std::span<u64> answers) {
    for (u64 at = 0; at < queries.size(); at += size) {
      const u64 count = std::min(size, queries.size() - at);
      if (size == 1) {
        answers[at] = query == detail::Query::sa ? index.sa(queries[at]) : index.isa(queries[at]);
      } else {
        detail::answer(index.data(), query, queries.subspan(at, count), answers.subspan(at, count),
                       how);
      }
    }
  };
}

std::vector<Runner> our_runners(const Arguments& arguments) {
  std::vector<Runner> runners;
  const bool all = arguments.word("backends") != "auto";
  for (u64 i = 0; i < arguments.indexes.size(); ++i) {
    const Index index = Index::open(arguments.indexes[i]);
    for (const Backend backend : all ? available_backends() : std::vector{Backend::automatic}) {
      const QueryOptions how{arguments.threads(), backend};
      const auto add = [&](const std::string& suffix, u64 size) {
        runners.push_back({std::to_string(i) + ":" + std::string(name(backend)) + suffix,
                           index.info().bytes, in_calls(index, detail::Query::sa, size, how),
                           in_calls(index, detail::Query::isa, size, how)});
      };
      std::istringstream sizes(arguments.word("batches"));
      if (sizes.str().empty()) add("", max_text_size);
      for (std::string size; std::getline(sizes, size, ',');) add("@" + size, std::stoull(size));
    }
  }
  return runners;
}

void race_queries(const Arguments& arguments) {
  const u64 n = std::filesystem::file_size(arguments.text);
  const std::string cache = arguments.word("cache");
  std::vector<Runner> runners{plain_arrays(arguments.text, cache)};
  for (Runner& runner : our_runners(arguments)) runners.push_back(std::move(runner));
  const u64 fast = runners.size();
  const u64 count = arguments.number("queries", 10'000'000);
  const u64 peer_count = std::min(count, arguments.number("peer_queries", 100'000));
  if (!cache.empty() && peer_count != 0) {
    for (Runner& runner : sdsl_arrays(arguments.text, cache)) runners.push_back(std::move(runner));
  }

  const Array<u64> queries(count);
  std::mt19937_64 random(1);  // Every run asks the same queries.
  for (u64& query : queries.span()) query = random() % n;
  const Array<u64> expected(count);

  std::vector<std::map<std::string, double>> figures(runners.size());
  for (const auto& [key, query] : {std::pair("sa", &Runner::sa), std::pair("isa", &Runner::isa)}) {
    (runners[0].*query)(queries.span(), expected.span());
    const auto times = time_runners(
        runners, query, {queries.span(), expected.span(), fast, peer_count, arguments.rounds()});
    for (u64 i = 0; i < runners.size(); ++i) figures[i][key] = times[i];
  }
  for (u64 i = 0; i < runners.size(); ++i) {
    figures[i]["bits"] = 8 * static_cast<double>(runners[i].bytes) / static_cast<double>(n);
    report(runners[i].name, figures[i]);
  }
}

void time_stages(const Arguments& arguments) {
  std::vector<std::string> order;
  std::map<std::string, std::vector<double>> times;
  for (u64 round = 0; round < arguments.rounds(); ++round) {
    std::string current;
    auto since = Clock::now();
    const auto enter = [&](std::string_view stage, double /*done*/) {
      if (stage == current) return;
      if (!current.empty()) {
        if (!times.contains(current)) order.push_back(current);
        times[current].resize(arguments.rounds());
        times[current][round] += std::chrono::duration<double>(Clock::now() - since).count();
      }
      current = stage;
      since = Clock::now();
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
  for (const std::string& stage : order) report(stage, {{"seconds", median(times[stage])}});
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

int run(std::span<char*> words) {
  const std::map<std::string, std::function<void(const Arguments&)>> modes{
      {"queries", race_queries},
      {"divsufsort",
       [](const Arguments& arguments) { suffix_array(read_file(arguments.text).span()); }},
      {"prefixes", race_prefixes},
      {"search", race_search},
      {"stages", time_stages},
      {"scans", time_scans}};
  if (words.size() < 3 || !modes.contains(words[1])) {
    std::cerr << usage;
    return 2;
  }
  Arguments arguments{words[2], {}, {}};
  for (const std::string word : words.subspan(3)) {
    const auto equals = word.find_first_of("=/");
    if (equals == std::string::npos || word[equals] == '/') {
      arguments.indexes.push_back(word);
    } else {
      arguments.keys[word.substr(0, equals)] = word.substr(equals + 1);
    }
  }
  modes.at(words[1])(arguments);
  return 0;
}

}  // namespace
}  // namespace sufsync::bench

int main(int argc, char** argv) {
  try {
    return sufsync::bench::run({argv, static_cast<std::size_t>(argc)});
  } catch (const std::exception& error) {
    std::cerr << "race: " << error.what() << '\n';
    return 1;
  }
}
