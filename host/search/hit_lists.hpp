// Gathers hits one at a time, and hands them on as a HitPart.
#pragma once

#include "host/access/needs.hpp"

namespace sufsync::detail {

class HitLists {
 public:
  explicit HitLists(const QueryOptions& how)
      : has_edits_(how.has_edits()), has_mismatches_(allows_mismatches(how) && !has_edits_) {}

  [[nodiscard]] u64 size() const {
    return strands_[0].positions.size() + strands_[1].positions.size();
  }

  /// `differences` are mismatches or edits. Only a search with edits gives lengths.
  void add(u64 strand, u64 position, u64 differences, u64 length = 0) {
    Lists& own = strands_[strand];
    own.positions.push_back(position);
    if (has_mismatches_) own.mismatches.push_back(static_cast<u8>(differences));
    if (has_edits_) own.edits.push_back({static_cast<u32>(differences), static_cast<u32>(length)});
  }

  /// Hands them on, and forgets them.
  void give(u64 pattern, const Index::HitParts& receive) {
    auto& [forward, reverse] = strands_;
    receive({pattern, forward.positions, reverse.positions, forward.mismatches, reverse.mismatches,
             forward.edits, reverse.edits});
    for (Lists& own : strands_) {
      own.positions.clear();
      own.mismatches.clear();
      own.edits.clear();
    }
  }

 private:
  struct Lists {
    std::vector<u64> positions;
    std::vector<u8> mismatches;
    std::vector<Edited> edits;
  };

  bool has_edits_, has_mismatches_;
  std::array<Lists, 2> strands_;
};

}  // namespace sufsync::detail
