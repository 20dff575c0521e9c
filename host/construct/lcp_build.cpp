#include "host/construct/lcp_build.hpp"

#include "host/base/fast_paths.hpp"
#include "host/lcp/encode.hpp"
#include "host/queries/hits.hpp"
#include "host/queries/query.hpp"

namespace sufsync::detail {

namespace {

/// Gives `neighbours` only the suffixes that it must compare, if the layout can tell them.
bool add_changes(const IndexData& index, const Neighbours& neighbours, Reporter& reporter) {
  if (!index.view.answers(Query::isa)) return false;
  reporter.start("finding the runs of the BWT");
  const auto changes = index.view.structure->bwt_changes(index.codes());
  if (!changes) return false;
  count_use(FastPath::lcp_from_runs);
  const std::span<const U40> ranks = changes->span();
  reporter.start("comparing neighbours", ranks.size());
  for_chunks(ranks.size(), u64{1} << 12, [&](u64 begin, u64 end) {
    std::vector<u64> own(&ranks[begin], &ranks[begin] + (end - begin));
    std::vector<u64> before = own;
    for (u64& rank : before) rank -= rank != 0 ? 1 : 0;
    answer<u64>(index, Query::sa, own, own, {});
    answer<u64>(index, Query::sa, before, before, {});
    for (u64 i = 0; i < own.size(); ++i)
      before[i] = ranks[begin + i] == 0 ? index.view.n : before[i];
    neighbours.add_pairs(own, before);
    reporter.advance(end - begin);
  });
  return true;
}

}  // namespace

u64 LcpBuild::bytes_for(u64 n) {
  return static_cast<u64>(Neighbours::bytes_for(n) + lcp_bits(n) / 8) +
         n / 2;  // and the runs of the BWT
}

void LcpBuild::add_to(IndexData& index, Reporter& reporter) {
  if (neighbours_) {
    if (!neighbours_->is_complete() && !add_changes(index, *neighbours_, reporter))
      add_suffixes(index, *neighbours_, reporter);
    reporter.start("encoding the LCP array");
    neighbours_->finish();
    view_ = encode_lcp(text_, *neighbours_, *store_);
    neighbours_.reset();
  }
  index.view.lcp = view_;
  index.lcp_store = store_;
}

}  // namespace sufsync::detail
