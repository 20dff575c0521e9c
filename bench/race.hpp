// What the races share.
#pragma once

#include <algorithm>
#include <chrono>
#include <iostream>
#include <map>
#include <sstream>

#include <sufsync/sufsync.hpp>

#include "bench/peers.hpp"

namespace sufsync::bench {

using Clock = std::chrono::steady_clock;

struct Arguments {
  std::string text;
  std::vector<std::string> indexes;
  std::map<std::string, std::string> keys;

  [[nodiscard]] std::string word(const std::string& key) const {
    return keys.contains(key) ? keys.at(key) : "";
  }
  /// The words between commas. Without the key, one empty word.
  [[nodiscard]] std::vector<std::string> list(const std::string& key) const {
    std::vector<std::string> words;
    std::istringstream all(word(key) + ",");
    for (std::string one; std::getline(all, one, ',');) words.push_back(one);
    return words;
  }
  [[nodiscard]] u64 number(const std::string& key, u64 otherwise) const {
    return keys.contains(key) ? std::stoull(keys.at(key)) : otherwise;
  }
  [[nodiscard]] u64 rounds() const { return number("rounds", 5); }
  [[nodiscard]] u64 width() const { return number("width", 1); }
  [[nodiscard]] unsigned threads() const { return static_cast<unsigned>(number("threads", 1)); }
};

inline double seconds_of(const std::function<void()>& work) {
  const auto start = Clock::now();
  work();
  return std::chrono::duration<double>(Clock::now() - start).count();
}

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// `name` is one of our own words, so it needs no escaping.
inline void report(std::string_view name, const std::map<std::string, double>& figures) {
  std::cout << R"({"name": ")" << name << '"';
  for (const auto& [key, value] : figures)
    std::cout << ", \"" << key << "\": " << std::to_string(value);
  std::cout << "}" << std::endl;
}

struct Course {
  std::span<const u64> queries, expected;
  u64 fast_runners;  // The rest take only the first `peer_queries`.
  u64 peer_queries, rounds;
};

/// Each runner's median time a query, in ns, with its answers checked. They take turns in each
/// round, so that a slow spell of the machine falls on all.
inline std::vector<double> time_runners(std::span<const Runner> runners, Batch Runner::*query,
                                        const Course& course) {
  const Array<u64> answers(course.queries.size());
  std::vector<std::vector<double>> times(runners.size());
  for (u64 turn = 0; turn < course.rounds * runners.size(); ++turn) {
    const u64 i = turn % runners.size();
    const u64 asked = i < course.fast_runners ? answers.size() : course.peer_queries;
    std::ranges::fill(answers.span(), ~u64{0});
    const double seconds = seconds_of(
        [&] { (runners[i].*query)(course.queries.first(asked), answers.span().first(asked)); });
    times[i].push_back(1e9 * seconds / static_cast<double>(asked));
    if (!std::ranges::equal(answers.span().first(asked), course.expected.first(asked)))
      throw Error(runners[i].name + " gives a wrong answer");
  }
  std::vector<double> medians(runners.size());
  std::ranges::transform(times, medians.begin(), median);
  return medians;
}

void time_stages(const Arguments& arguments);
void time_reading(const Arguments& arguments);
void time_scans(const Arguments& arguments);
void time_opening(const Arguments& arguments);
void race_queries(const Arguments& arguments);
void race_prefixes(const Arguments& arguments);
void race_dna_count(const Arguments& arguments);
void race_lcp(const Arguments& arguments);
void race_sampled(const Arguments& arguments);
void race_search(const Arguments& arguments);

}  // namespace sufsync::bench
