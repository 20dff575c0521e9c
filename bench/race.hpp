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

/// A runner's median time a query, and its time over the first runner's. That ratio is taken for
/// each pair of turns, and these are its quartiles.
struct Timing {
  double ns, ratio_low, ratio, ratio_high;

  void add_to(std::map<std::string, double>& figures, const std::string& key) const {
    figures.insert({{key, ns},
                    {key + "_low", ratio_low},
                    {key + "_ratio", ratio},
                    {key + "_high", ratio_high}});
  }
};

/// The first runner takes a turn just before each turn of another, so that a slow spell of the
/// machine falls on both. All answers are checked.
inline std::vector<Timing> time_runners(std::span<const Runner> runners, Batch Runner::*query,
                                        const Course& course) {
  Array<u64> answers(course.queries.size());
  std::vector<std::vector<double>> times(runners.size()), ratios(runners.size());
  const auto take_turn = [&](u64 i) {
    const u64 asked = i < course.fast_runners ? answers.size() : course.peer_queries;
    std::ranges::fill(answers.span(), ~u64{0});
    const double seconds = seconds_of(
        [&] { (runners[i].*query)(course.queries.first(asked), answers.span().first(asked)); });
    if (!std::ranges::equal(answers.span().first(asked), course.expected.first(asked)))
      throw Error(runners[i].name + " gives a wrong answer");
    times[i].push_back(1e9 * seconds / static_cast<double>(asked));
    ratios[i].push_back(times[i].back() / times[0].back());
  };
  for (u64 round = 0; round < course.rounds; ++round) {
    if (runners.size() == 1) take_turn(0);
    for (u64 i = 1; i < runners.size(); ++i) {
      take_turn(0);
      take_turn(i);
    }
  }
  std::vector<Timing> timings;
  for (u64 i = 0; i < runners.size(); ++i) {
    std::vector<double>& own = ratios[i];
    std::ranges::sort(own);
    timings.push_back(
        {median(times[i]), own[own.size() / 4], median(own), own[own.size() * 3 / 4]});
  }
  return timings;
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
