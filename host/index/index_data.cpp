#include "host/index/index_data.hpp"

namespace sufsync::detail {

const Codes& IndexData::codes() const {
  std::call_once(codes_made_, [&] {
    codes_ = std::make_unique<Codes>(view.text, view.n, view.origin.is_sequence);
  });
  return *codes_;
}

const Strands& IndexData::strands() const {
  std::call_once(strands_made_, [&] {
    strands_ = std::make_unique<Strands>(codes(), view.content() == Content::tokens,
                                         view.origin.is_sequence);
  });
  return *strands_;
}

const HolderTable& IndexData::holders(Holder by) const {
  const auto kind = static_cast<u64>(by);
  if (kind >= holders_.size()) throw UsageError("the kind of holder is unknown");
  std::call_once(holders_made_[kind],
                 [&] { holders_[kind] = std::make_unique<HolderTable>(view.text, view.n, by); });
  return *holders_[kind];
}

}  // namespace sufsync::detail
