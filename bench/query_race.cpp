// SA and ISA batches against the plain arrays and sdsl-lite.
#include <sys/prctl.h>

#include <numeric>
#include <random>

#include "bench/race.hpp"
#include "host/access/arrays.hpp"

namespace sufsync::bench {
namespace {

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
    const Index index =
        Index::open(arguments.indexes[i], {arguments.number("mapped", 0) != 0, true, 0});
    const auto add = [&](const std::string& label, u64 size, const QueryOptions& how) {
      runners.push_back({std::to_string(i) + ":" + label, index.info().bytes,
                         in_calls(index, detail::Query::sa, size, how),
                         in_calls(index, detail::Query::isa, size, how)});
    };
    for (const Backend backend : all ? available_backends() : std::vector{Backend::automatic}) {
      for (const std::string& size : arguments.list("batches")) {
        add(std::string(name(backend)) + (size.empty() ? "" : "@" + size),
            size.empty() ? max_text_size : std::stoull(size), {arguments.threads(), backend});
      }
    }
    if (const u64 threads = arguments.number("also_threads", 0))
      add("threads", max_text_size, {static_cast<unsigned>(threads), Backend::automatic});
  }
  return runners;
}

/// The positions where 64 equal symbols start.
std::vector<u32> periodic_positions(const std::string& path) {
  const Array<u8> text = read_file(path);
  std::vector<u32> positions;
  for (u32 at = 1, run = 1; at < text.size(); ++at) {
    run = text[at] == text[at - 1] ? run + 1 : 1;
    if (run >= 64) positions.push_back(at - 63);
  }
  return positions;
}

/// The same queries in every run. False if the text has none of this shape.
bool make_queries(const std::string& text, u64 n, const std::string& shape,
                  std::span<u64> queries) {
  std::mt19937_64 random(1);
  for (u64& query : queries) query = random() % n;
  if (shape == "sorted") std::ranges::sort(queries);
  for (u64 i = 1; (shape == "consecutive" || shape == "equal") && i < queries.size(); ++i)
    queries[i] = (queries[0] + (shape == "equal" ? 0 : i)) % n;
  if (shape != "periodic") return true;
  const std::vector<u32> positions = periodic_positions(text);
  if (positions.empty()) return false;
  for (u64& query : queries) query = positions[query % positions.size()];
  return true;
}

}  // namespace

void race_sampled(const Arguments& arguments) {
  const Index index = Index::open(arguments.indexes.at(0));
  const Array<u32> sa =
      cached_suffix_array(arguments.text, arguments.word("cache"), arguments.width());
  std::vector<u64> ranks(arguments.number("queries", 10'000'000)), positions(ranks.size());
  make_queries(arguments.text, sa.size(), "", ranks);
  std::ranges::transform(ranks, positions.begin(), [&](u64 rank) { return sa[rank]; });
  std::vector<Runner> runners{
      {"sufsync", 0, in_calls(index, detail::Query::sa, max_text_size, {1}), {}}};
  if (arguments.width() == 1)
    std::ranges::move(sdsl_sampled(arguments.text, arguments.word("cache"), index.info().stride),
                      std::back_inserter(runners));
  const auto times =
      time_runners(runners, &Runner::sa,
                   {ranks, positions, 1, std::min<u64>(ranks.size(), 20'000), arguments.rounds()});
  for (u64 i = 0; i < runners.size(); ++i) report(runners[i].name, {{"sa", times[i].ns}});
}

/// The lengths of the first 100,000 queries are checked by comparing the two suffixes.
void race_lcp(const Arguments& arguments) {
  const Index index = Index::open(arguments.indexes.at(0));
  const Array<u8> text = read_file(arguments.text);
  const Array<u32> sa =
      cached_suffix_array(arguments.text, arguments.word("cache"), arguments.width());
  std::vector<u64> ranks(arguments.number("queries", 10'000'000)), answers(ranks.size());
  make_queries(arguments.text, sa.size(), "", ranks);
  std::vector<double> sa_times, lcp_times;
  for (u64 round = 0; round < arguments.rounds(); ++round) {
    sa_times.push_back(seconds_of([&] { index.sa(ranks, answers, {1}); }));
    lcp_times.push_back(seconds_of([&] { index.lcp(ranks, answers, {1}); }));
  }
  for (u64 i = 0; i < std::min<u64>(ranks.size(), 100'000); ++i) {
    const auto suffix = [&](u64 rank) { return text.span().subspan(sa[rank] * arguments.width()); };
    const auto own = suffix(ranks[i]);
    const auto shared =
        ranks[i] == 0 ? 0 : std::ranges::mismatch(own, suffix(ranks[i] - 1)).in1 - own.begin();
    if (answers[i] != static_cast<u64>(shared) / arguments.width())
      throw Error("lcp gives a wrong answer");
  }
  const double scale = 1e9 / static_cast<double>(ranks.size());
  report("sufsync", {{"sa", scale * median(sa_times)}, {"lcp", scale * median(lcp_times)}});
}

void race_queries(const Arguments& arguments) {
  if (arguments.number("mapped", 0) != 0) prctl(PR_SET_THP_DISABLE, 1UL, 0UL, 0UL, 0UL);
  const u64 n = std::filesystem::file_size(arguments.text) / arguments.width();
  const std::string cache = arguments.word("cache");
  std::vector<Runner> runners{plain_arrays(arguments.text, cache, arguments.width())};
  for (Runner& runner : our_runners(arguments)) runners.push_back(std::move(runner));
  const u64 fast = runners.size();
  const u64 count = arguments.number("queries", 10'000'000);
  const u64 peer_count = std::min(count, arguments.number("peer_queries", 100'000));
  if (!cache.empty() && peer_count != 0 && arguments.width() == 1) {
    for (Runner& runner : sdsl_arrays(arguments.text, cache)) runners.push_back(std::move(runner));
  }

  Array<u64> queries(count);
  Array<u64> expected(count);
  for (const std::string& shape : arguments.list("shapes")) {
    if (!make_queries(arguments.text, n, shape, queries.span())) continue;
    std::vector<std::map<std::string, double>> figures(runners.size());
    for (const auto& [key, query] :
         {std::pair("isa", &Runner::isa), std::pair("sa", &Runner::sa)}) {
      if (shape == "periodic" && query == &Runner::sa)
        std::ranges::copy(expected.span(), queries.data());
      (runners[0].*query)(queries.span(), expected.span());
      const auto times = time_runners(
          runners, query, {queries.span(), expected.span(), fast, peer_count, arguments.rounds()});
      for (u64 i = 0; i < runners.size(); ++i) times[i].add_to(figures[i], key);
    }
    for (u64 i = 0; i < runners.size(); ++i) {
      figures[i]["bits"] = 8 * static_cast<double>(runners[i].bytes) / static_cast<double>(n);
      report(runners[i].name + (shape.empty() ? "" : "/" + shape), figures[i]);
    }
  }
}

}  // namespace sufsync::bench
