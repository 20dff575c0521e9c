#include "host/search/copies.hpp"

namespace sufsync::detail {
namespace {

/// A position, and where its common prefix ends.
struct PrefixEnd {
  u64 position, end;
};

/// Returns the positions among `own` at which the end changes, and that have `least` symbols before
/// it. Ends never decrease, so it bisects between samples, and drops a gap that can hold none.
std::vector<PrefixEnd> long_changes(const LcpView& lcp, const Routines& routines, Interval own,
                                    u64 least) {
  constexpr u64 spacing = 32;
  std::vector<u64> positions, lengths;
  const auto read = [&] {
    lengths = positions;
    routines.lengths(lcp, lengths.data(), lengths.size());
  };
  const auto sample = [&](u64 i) { return PrefixEnd{positions[i], positions[i] + lengths[i]}; };
  std::vector<PrefixEnd> changes;
  std::vector<std::array<PrefixEnd, 2>> gaps, taken;
  const auto add = [&](PrefixEnd left, PrefixEnd right) {
    if (left.end >= right.end || right.end - left.position <= least) return;
    left.position + 1 == right.position ? changes.push_back(right) : gaps.push_back({left, right});
  };
  for (u64 at = own.begin - min_of(own.begin, 1); at < own.end - 1; at += spacing)
    positions.push_back(at);
  positions.push_back(own.end - 1);
  read();
  if (own.begin == 0 && lengths[0] >= least) changes.push_back(sample(0));
  for (u64 i = 1; i < positions.size(); ++i) add(sample(i - 1), sample(i));
  for (; !gaps.empty(); taken.clear()) {
    taken.swap(gaps);
    positions.clear();
    for (const auto& [left, right] : taken)
      positions.push_back((left.position + right.position) / 2);
    read();
    for (u64 i = 0; i < taken.size(); ++i) {
      add(taken[i][0], sample(i));
      add(sample(i), taken[i][1]);
    }
  }
  std::ranges::sort(changes, {}, &PrefixEnd::position);
  return changes;
}

}  // namespace

std::optional<std::vector<Copy>> list_copies(const IndexData& index, const LcpView& lcp,
                                             const Routines& routines, u64 least, u64 most) {
  const u64 n = index.view.n;
  most = min_of(most, n / 64 + 4096);
  std::atomic<u64> found = 0;
  std::vector<Copy> copies = collect_chunks(n, u64{1} << 17, [&](u64 begin, u64 end) {
    std::vector<Copy> own;
    if (found > most) return own;
    for (const PrefixEnd change : long_changes(lcp, routines, {begin, end}, least))
      own.push_back({change.position, 0, change.end - change.position - least + 1});
    found += own.size();
    return own;
  });
  if (found > most) return std::nullopt;

  const Structure& structure = *index.view.structure;
  for_chunks(copies.size(), u64{1} << 12, [&](u64 begin, u64 end) {
    std::vector<u64> values(end - begin);
    for (u64 i = begin; i < end; ++i) values[i - begin] = copies[i].position;
    structure.answer(routines, Query::isa, {}, values, values.data());
    for (u64& rank : values) rank = min_of(rank - 1, n - 1);
    structure.answer(routines, Query::sa, {}, values, values.data());
    for (u64 i = begin; i < end; ++i) {
      Copy& copy = copies[i];
      copy.source = min_of(values[i - begin], n - 1);
      const u64 next = i + 1 < copies.size() ? copies[i + 1].position : n;
      copy.windows = std::min({copy.windows, next - copy.position, n - copy.source});
    }
  });
  return copies;
}

}  // namespace sufsync::detail
