// The counts from which a chain's size and its builder's memory are computed.
#pragma once

#include "host/base/arrays.hpp"
#include "host/sync_set/nested_sets.hpp"

namespace sufsync::detail {

struct ChainShape {
  struct LevelCounts {
    double positions = 0, bundles = 0;
    double entries = 0;
    double pieces = 0;                // of SA, from the level below to this one
    double table_entries = 0;         // of ISA, once equal tables are joined
    double places = 0;                // of its virtual text
    double phrases = 0, symbols = 0;  // of its dictionary
    double stops = 0;                 // which the builder sorts
  };

  Nesting nesting;
  double n = 0, runs = 0, periodic = 0;
  std::vector<LevelCounts> levels;  // from the first
  double width = 1;                 // of a symbol, in bits
  double tied = 0;                  // of the top level's suffixes: the most that are sorted at once
  double bwt_runs = 0;

  [[nodiscard]] double bits(Arrays arrays) const;
  /// Estimates of the bits that the two tables of fast search take.
  [[nodiscard]] double text_bits() const { return levels.back().symbols * width / 2; }
  [[nodiscard]] double bwt_bits() const { return levels.front().pieces * 20; }
  /// Returns the builder's peak memory without the text: first during a suffix sort, and second at
  /// any other time.
  [[nodiscard]] std::pair<double, double> peak_bytes() const;
  /// The size of a text whose suffixes would need as much room to sort as the dictionaries' do.
  [[nodiscard]] u64 sorted_symbols() const;
};

/// Replaces the estimates in a shape by real counts as the build learns them, and asks the budget
/// for any memory that they add.
class MemoryWatch {
 public:
  ChainShape shape;

  /// `planned` is the peak_bytes() that the budget allows so far.
  MemoryWatch(MemoryBudget& memory, ChainShape estimate, std::pair<double, double> planned)
      : shape(std::move(estimate)), memory_(memory), allowed_(planned) {}

  /// Asks for what the shape now needs beyond what is allowed. Call it after the shape has changed.
  void check();
  /// Takes the top level's counts so far, when `share` of the text has been parsed. If they do not
  /// fit, the error allows for the rest of the text too, so that the amount that it names is likely
  /// to be enough.
  void has_at_least(u64 positions, u64 phrases, u64 symbols, double share);
  void has_dictionary(u64 level, u64 phrases, u64 symbols);

 private:
  MemoryBudget& memory_;
  std::pair<double, double> allowed_;
};

}  // namespace sufsync::detail
