#include "host/search/across/fresh_text.hpp"

#include "host/access/text.hpp"

namespace sufsync::detail {
namespace {

/// Calls visit(positions) for stretches that hold every window whose bit is clear. Two that would
/// overlap are joined, and a long one is cut.
template <class Visit>
void for_fresh_stretches(const IndexData& shard, const BitBuffer& later, u64 least,
                         const Visit& visit) {
  const u64 most = std::max(u64{1} << 14, 4 * least);
  const auto give = [&](Interval starts) {
    for (u64 at = starts.begin; at < starts.end; at += most)
      visit(Interval{at, min_of(starts.end, at + most) + least - 1});
  };
  for (u64 number = 0; number < shard.records.count(); ++number) {
    const Interval record = shard.records[number].positions;
    if (record.size() < least) continue;
    Interval starts;
    later.for_stretches(record.begin, record.end - least + 1, false, [&](u64 begin, u64 end) {
      if (starts.size() == 0 || begin >= starts.end + least)
        give(std::exchange(starts, {begin, end}));
      starts.end = end;
    });
    give(starts);
  }
}

}  // namespace

template <class Symbol>
void FreshText<Symbol>::add_shard(const IndexData& shard, u64 start, const BitBuffer& later,
                                  const Routines& routines, const Added& added) {
  const bool has_isa = shard.view.answers(Query::isa);
  const Array<u8> whole = has_isa ? Array<u8>() : text_by_sa(shard, sizeof(Symbol));
  const u64 most =
      std::clamp<u64>(shard.memory.working / 32, u64{1} << 16, u64{thread_count()} << 19);
  std::vector<Interval> ranges;
  std::vector<Symbol> symbols;
  u64 held = 0;
  const auto flush = [&] {
    symbols.resize(std::exchange(held, 0));
    if (has_isa) read_symbols(shard, routines, ranges, symbols.data());
    for (Symbol* to = symbols.data(); const Interval range : ranges) {
      if (!has_isa)
        std::memcpy(to, &whole[range.begin * sizeof(Symbol)], range.size() * sizeof(Symbol));
      to += range.size();
      stretches_.append({start + range.begin, range.size()});
    }
    added(file_.size() / sizeof(Symbol), symbols, ranges);
    file_.append(std::span(symbols));
    ranges.clear();
  };
  for_fresh_stretches(shard, later, least_, [&](Interval range) {
    ranges.push_back(range);
    if ((held += range.size()) >= most || ranges.size() >= most / 32) flush();
  });
  flush();
  shard_ends_.push_back(file_.size() / sizeof(Symbol));
}

template class FreshText<u8>;
template class FreshText<u32>;

}  // namespace sufsync::detail
