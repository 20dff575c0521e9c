#include "host/construct/compare_neighbours.hpp"

#include "host/access/arrays.hpp"
#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/lcp/neighbours.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {
namespace {

/// PrefixEnds that lists only the compared positions, each with its end.
class ListedEnds : public PrefixEnds {
 public:
  /// They are in the order of the text, and position 0 is among them.
  explicit ListedEnds(Array<Keyed> items) : items_(std::move(items)) {}

  [[nodiscard]] u64 compared() const override { return items_.size(); }

  void read_ends(u64 first, std::span<u64> ends) const override {
    const std::span<const Keyed> all = items_.span();
    auto next = std::ranges::upper_bound(all, first, {}, &Keyed::key);
    for (u64 done = 0; done < ends.size(); ++next) {
      const u64 stop = next == all.end() ? ends.size() : min_of(ends.size(), next->key - first);
      std::ranges::fill(ends.subspan(done, stop - done), next[-1].value);
      if ((done = stop) == ends.size()) break;
    }
  }

 private:
  Array<Keyed> items_;
};

Array<Keyed> compare_ranks(const IndexData& index, const ChunkedText& text,
                           std::span<const U40> ranks, Reporter& reporter) {
  reporter.start("comparing neighbours", ranks.size());
  Array<Keyed> items(ranks.size());
  for_chunks(ranks.size(), u64{1} << 12, [&](u64 begin, u64 end) {
    std::vector<u64> own(&ranks[begin], &ranks[begin] + (end - begin));
    std::vector<u64> before = own;
    for (u64& rank : before) rank -= rank != 0 ? 1 : 0;
    answer<u64>(index, Query::sa, own, own, {});
    answer<u64>(index, Query::sa, before, before, {});
    for (u64 i = 0; i < own.size(); ++i) {
      const u64 length = ranks[begin + i] == 0 ? 0 : text.compare(own[i], before[i], npos).common;
      items[begin + i] = {own[i], own[i] + length};
    }
    reporter.advance(end - begin);
  });
  return items;
}

void add_suffixes(const IndexData& index, Neighbours& neighbours, Reporter& reporter) {
  reporter.start("comparing neighbours", index.view.n);
  for_chunks(index.view.n, u64{1} << 13, [&](u64 begin, u64 end) {
    const std::vector<u64> positions = positions_of(index, {begin, end});
    const auto items = std::make_unique_for_overwrite<Keyed[]>(positions.size());
    for (u64 i = 0; i < positions.size(); ++i) items[i].value = positions[i] << 8;
    neighbours.add(begin, {items.get(), positions.size()}, false);
    reporter.advance(end - begin);
  });
}

}  // namespace

std::unique_ptr<PrefixEnds> compare_neighbours(const IndexData& index, ChunkedText& text,
                                               Reporter& reporter,
                                               const std::function<void(u64)>& needs) {
  reporter.start("finding the runs of the BWT");
  auto changes = index.view.structure->bwt_changes(
      index.codes(), [&](u64 runs) { needs(runs * 2 * sizeof(Keyed)); });
  if (changes) {
    note_use(FastPath::lcp_from_bwt_runs);
    Array<Keyed> items = compare_ranks(index, text, changes->span(), reporter);
    changes.reset();
    Sorter(engine_for(Backend::automatic).routines)
        .sort(items.span(), Array<Keyed>(items.size()).data());
    return std::make_unique<ListedEnds>(std::move(items));
  }
  const u64 plain = text.is_plain() ? 0 : text.view.size * text.view.width / 8;
  needs(plain + static_cast<u64>(2 * Neighbours::bytes_for(text.view.size)));
  text.unpack();
  auto neighbours = std::make_unique<Neighbours>(text.view);
  add_suffixes(index, *neighbours, reporter);
  neighbours->finish();
  return neighbours;
}

}  // namespace sufsync::detail
