#include "host/construct/lcp_build.hpp"

#include "host/construct/compare_neighbours.hpp"
#include "host/layouts/common/footprint.hpp"
#include "host/lcp/encode.hpp"

namespace sufsync::detail {

/// The neighbours' bits are copied once, after the sort.
MemoryNeed LcpBuild::added_to(MemoryNeed need, u64 n) {
  const auto bytes = static_cast<u64>(Neighbours::bytes_for(n));
  need.sorting += bytes;
  need.otherwise += 2 * bytes;
  return need;
}

Neighbours* LcpBuild::neighbours() {
  if (!view_) neighbours_ = std::make_unique<Neighbours>(text_.view);
  return neighbours_.get();
}

void LcpBuild::add_to(IndexData& index, const Context& context) {
  if (!view_) {
    std::unique_ptr<PrefixEnds> ends;
    if (neighbours_ && neighbours_->is_complete()) {
      neighbours_->finish();
      ends = std::move(neighbours_);
    } else {
      neighbours_.reset();
      ends = compare_neighbours(index, text_, context.reporter, [&](u64 bytes) {
        const u64 held = text_.bytes() + text_.records.bytes() + index.store.bytes() + bytes;
        context.memory.require(1, footprint(static_cast<double>(held), 0, 0, 0));
      });
    }
    context.reporter.start("encoding the LCP array");
    view_ = encode_lcp(text_, *ends, *store_);
  }
  index.view.lcp = view_;
  index.lcp_store = store_;
}

}  // namespace sufsync::detail
