#include "host/construct/lcp_build.hpp"

#include "host/lcp/encode.hpp"
#include "host/queries/hits.hpp"

namespace sufsync::detail {

u64 LcpBuild::bytes_for(u64 n) {
  return static_cast<u64>(Neighbours::bytes_for(n) + lcp_bits(n) / 8);
}

void LcpBuild::add_to(IndexData& index, Reporter& reporter) {
  if (neighbours_) {
    if (!neighbours_->is_complete()) add_suffixes(index, *neighbours_, reporter);
    reporter.start("encoding the LCP array");
    neighbours_->finish();
    view_ = encode_lcp(text_, *neighbours_, *store_);
    neighbours_.reset();
  }
  index.view.lcp = view_;
  index.lcp_store = store_;
}

}  // namespace sufsync::detail
