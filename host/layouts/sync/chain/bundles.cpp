#include "host/layouts/sync/chain/bundles.hpp"

#include "host/bits/marks_builder.hpp"

namespace sufsync::detail {

double Bundles::bytes_for(double items, double bundles) {
  return marked_bytes(items) + bundles * sizeof(Bundle);
}

Bundles::Bundles(const TextView& text, u64 context, std::span<const Occurrence> items,
                 const std::function<u64(u64)>& first_rank) {
  constexpr u64 grain = u64{1} << 14;
  const auto start_of = [&](u64 i) { return items[i].position + 1 - items[i].deltas; };
  const auto prefetch = [&](u64 i) {
    const u8* at = text.data + start_of(i) * text.width / 8;
    const u64 bytes = min_of((items[i].deltas + context) * text.width / 8, 320);
    for (u64 byte = 0; byte < bytes + 64; byte += 64) prefetch_line(at + byte);
  };
  // A context that the end of the text cuts short is like no other.
  const auto continues = [&](u64 i) {
    return i != 0 && items[i - 1].deltas == items[i].deltas &&
           std::max<u64>(items[i - 1].position, items[i].position) + context <= text.size &&
           text.same(start_of(i - 1), start_of(i), items[i].deltas - u64{1} + context);
  };
  const BitBuffer starts(items.size());
  for_chunks(items.size(), grain, [&](u64 begin, u64 end) {
    BitWriter writer(starts, begin);
    for_prefetched(begin, end, prefetch, [&](u64 i) { writer.append(continues(i) ? 0 : 1, 1); });
  });
  starts_ = build_marks(starts, store_);

  all_ = Array<Bundle>(starts_.rank(items.size()) + 1);
  for_chunks(starts.word_count(), grain / 64, [&](u64 begin, u64 end) {
    u64 number = starts_.rank(begin * 64);
    starts.for_ones(begin, end, [&](u64 first) {
      u64 member = items[first].position;
      for (u64 i = first + 1; i < items.size() && !starts[i]; ++i)
        member = min_of(member, items[i].position);
      all_[number++] = {member, first_rank(first), 0, items[first].deltas, 0};
    });
  });
  all_[count()].first_rank = first_rank(items.size());
}

}  // namespace sufsync::detail
