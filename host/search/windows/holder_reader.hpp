// Finds which holders have some strings, given their ranks.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// A string's hits are read only until every holder has been seen, so a repeat that all have costs
/// little.
class HolderReader {
 public:
  HolderReader(const Search& search, const HolderTable& table)
      : search_(search), table_(table), is_seen_(table.count()) {}

  /// Adds ranks to the current string.
  void add(Interval ranks) {
    if (ranks.size() != 0) ranges_.push_back(ranks);
  }
  void end_string() { ends_.push_back(ranges_.size()); }

  /// Takes a string's number, and its holders in no order. Returns whether to go on.
  using Take = std::function<bool(u64 string, std::span<const u64> holders)>;
  /// Hands on the strings in turn, and then forgets them all.
  void read(const Take& take);

 private:
  /// Moves up to `most` of a string's hits to the list that is read next.
  void ask(u64 string, u64 most);
  void read_asked();
  void see(std::span<const u64> holders);

  const Search& search_;
  const HolderTable& table_;
  std::vector<Interval> ranges_;  // what is left of them
  std::vector<u64> ends_;         // of each string's ranges
  std::vector<Interval> asked_;
  std::vector<u64> starts_{0}, hits_, seen_;
  std::vector<u8> is_seen_;
};

}  // namespace sufsync::detail
