// Extends common windows both ways while all their occurrences agree, and keeps the best results.
// It needs only `count` and `extract`, and so takes a file or a folder.
#pragma once

#include "host/search/common_windows.hpp"

namespace sufsync::detail {

struct CommonPassage {
  u64 count;
  std::vector<u32> symbols;
  u64 position;  // of one occurrence
};

class CommonPassages {
 public:
  CommonPassages(const Index& index, const QueryOptions& how, u64 length, u64 top)
      : index_(index), how_(how), length_(length), top_(top) {}

  /// Takes runs, none commoner than those before. Returns whether rarer ones could still matter.
  bool add(std::vector<CommonRun> runs);
  /// The commonest, then the longest, and then in the order of their symbols.
  [[nodiscard]] const std::vector<CommonPassage>& best() const { return best_; }
  /// A passage that occurs less often than this is not among the best.
  [[nodiscard]] u64 least_count() const { return best_.size() < top_ ? 2 : best_.back().count; }

 private:
  struct Growing;

  /// Drops the first windows of a run that lie in passages that have been found.
  void skip_known(CommonRun& run) const;
  void extend(std::span<Growing> all) const;
  void keep(std::span<const Growing> all);

  const Index& index_;
  QueryOptions how_;
  u64 length_, top_;
  std::map<std::pair<u64, u64>, u64> known_;  // the end of each passage, by its count and its begin
  std::vector<CommonPassage> best_;
};

}  // namespace sufsync::detail
