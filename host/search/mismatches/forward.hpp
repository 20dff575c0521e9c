// The forward part of a pass: which of a branch's suffixes go on as the rest of the pattern does.
//
// The suffixes are in order, so if two of them go on alike, then all between them do. A branch is
// therefore bisected only where its ends differ, and a pangenome's copies cost no more than one.
#pragma once

#include "host/access/suffix_reader.hpp"
#include "host/search/mismatches/pass.hpp"

namespace sufsync::detail {

class ForwardMatcher {
 public:
  /// `most` bounds a hit's mismatches. It appends the hits to `hits`.
  ForwardMatcher(const IndexData& index, const Routines& routines, const Matching& matching,
                 u64 most, std::vector<Branch>& hits)
      : codes_(index.codes()),
        matching_(matching),
        most_(most),
        hits_(hits),
        reader_(index, routines) {}

  void add(const Branch& branch) { branches_.push_back(branch); }
  [[nodiscard]] u64 waiting() const { return branches_.size() + gaps_.size(); }
  /// Does a bounded amount of the work that is waiting.
  void advance();

 private:
  /// How one suffix goes on, as far as its outcome is certain.
  struct Outcome {
    u64 rank;
    u64 mismatches;  // npos if it is no hit
    /// Lists each offset at which the suffix differs from LoosePattern::codes, with its code there.
    /// If there are too many to list, the outcome equals no other.
    u64 departures;
    std::array<u64, most_mismatches + 2> listed;

    [[nodiscard]] bool is_like(const Outcome& other) const {
      return departures == other.departures && departures <= listed.size() &&
             listed == other.listed;
    }
  };

  /// The ranks between two that have been read, and go on differently.
  struct Gap {
    Branch branch;
    Outcome first, last;
  };

  void ask(const Branch& branch, u64 rank);
  [[nodiscard]] Outcome outcome_of(const Branch& branch, u64 rank, std::span<const u32> text) const;
  void settle(const Branch& branch, const Outcome& first, const Outcome& last);

  const Codes& codes_;
  const Matching& matching_;
  u64 most_;
  std::vector<Branch>& hits_;
  SuffixReader reader_;
  std::vector<Branch> branches_;
  std::vector<Gap> gaps_, taken_;
  std::vector<std::pair<const Branch*, u64>> asked_;
  std::vector<Outcome> outcomes_;
};

}  // namespace sufsync::detail
