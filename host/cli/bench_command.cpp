// `sufsync bench`.
#include <nlohmann/json.hpp>
#include <random>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

using detail::Query;
using Clock = std::chrono::steady_clock;

constexpr u64 rounds = 3;

struct Result {
  Backend backend;
  Query query;
  double ns_per_query;
};

double median_ns(const Index& index, Query query, Backend backend, std::span<const u64> queries,
                 std::span<u64> answers) {
  std::array<double, rounds> times{};
  for (double& time : times) {
    const auto start = Clock::now();
    detail::answer(index.data(), query, queries, answers, {0, backend});
    time = std::chrono::duration<double, std::nano>(Clock::now() - start).count();
  }
  std::ranges::sort(times);
  return times[rounds / 2] / static_cast<double>(queries.size());
}

std::vector<Result> race(const Index& index, const BenchArguments& arguments) {
  const detail::Array<u64> queries(arguments.queries);
  std::mt19937_64 random(1);  // Every run asks the same queries.
  for (u64& query : queries.span()) query = random() % index.size();
  const detail::Array<u64> expected(arguments.queries);
  const detail::Array<u64> answers(arguments.queries);

  ProgressLine line(true);
  std::vector<Result> results;
  for (const Query query : {Query::sa, Query::isa}) {
    if (!index.data().view.answers(query)) continue;
    detail::answer<u64>(index.data(), query, queries.span(), expected.span(), {0, Backend::scalar});
    for (const Backend backend :
         arguments.backends.empty() ? available_backends() : arguments.backends) {
      line.show(std::string("timing ") + name_of(query) + " on " + std::string(name(backend)), 0);
      std::ranges::fill(answers.span(), ~u64{0});
      results.push_back(
          {backend, query, median_ns(index, query, backend, queries.span(), answers.span())});
      if (!std::ranges::equal(answers.span(), expected.span())) {
        throw Error("backends scalar and " + std::string(name(backend)) + " disagree on " +
                    name_of(query));
      }
    }
  }
  return results;
}

}  // namespace

void run_bench(const IndexArguments& from, const BenchArguments& arguments) {
  const Index index = from.open();
  if (index.size() == 0)
    throw Error(detail::shown(from.path) + ": the text is empty, so there is nothing to ask");
  std::vector<Result> results;
  unsigned threads = 0;
  detail::with_threads(from.how.threads, [&] {
    threads = detail::thread_count();
    results = race(index, arguments);
  });

  nlohmann::ordered_json json;
  std::string table = "query  backend  threads     queries  ns a query\n";
  for (const Result& result : results) {
    json.push_back({{"backend", name(result.backend)},
                    {"query", name_of(result.query)},
                    {"threads", threads},
                    {"queries", arguments.queries},
                    {"ns_per_query", result.ns_per_query}});
    table += padded(name_of(result.query), 7) + padded(name(result.backend), 7) +
             padded(std::to_string(threads), -9) + padded(std::to_string(arguments.queries), -12) +
             padded(fixed(result.ns_per_query, 1), -12) + "\n";
  }
  print(arguments.json ? json.dump(2) + "\n" : table);
}

}  // namespace sufsync::cli
