// Index::tally_with_edits. It needs each hit's edits, and so is built on `locate`.
#include "host/access/needs.hpp"
#include "host/index/holders.hpp"

namespace sufsync {

void Index::tally_with_edits(const Patterns& patterns, const EditedHoldings& receive, Holder by,
                             const QueryOptions& how) const {
  using detail::u32;
  using detail::u64;
  const detail::Holders holders(*data_, by);
  std::map<u64, std::pair<u64, u32>> held;  // each holder's hits, and its fewest edits
  std::vector<Holding> holdings;
  std::vector<u32> fewest;
  u64 current = 0;
  const auto give_before = [&](u64 pattern) {
    for (; current < pattern; ++current, holdings.clear(), fewest.clear()) {
      for (const auto& [holder, own] : std::exchange(held, {})) {
        holdings.push_back({holder, own.first});
        fewest.push_back(own.second);
      }
      receive(current, holdings, fewest);
    }
  };
  std::vector<u64> owners;
  const auto add = [&](const HitPart& part) {
    give_before(part.pattern);
    for (const bool is_reversed : {false, true}) {
      const std::span<const u64> positions = is_reversed ? part.reverse : part.forward;
      owners.assign(positions.begin(), positions.end());
      holders.find(owners);
      for (u64 i = 0; i < owners.size(); ++i) {
        const u32 edits = part.differences(is_reversed, i);
        auto& [count, least] = held.try_emplace(held.end(), owners[i], 0, edits)->second;
        ++count;
        least = std::min(least, edits);
      }
    }
  };
  locate_in_parts(patterns, add, npos, how);
  give_before(patterns.size());
}

}  // namespace sufsync
