#include "host/access/suffix_reader.hpp"

#include "host/access/text.hpp"

namespace sufsync::detail {

void SuffixReader::read(const Take& take) {
  constexpr u64 most_held = u64{1} << 14;
  const u64 n = index_.view.n;
  index_.view.structure->answer(routines_, Query::sa, {}, positions_, positions_.data());
  for (u64 begin = 0, end = 0; begin < size(); begin = end) {
    u64 total = 0;
    for (; end < size() && total < most_held; ++end) {
      positions_[end] = min_of(positions_[end] + requests_[end].offset, n);
      total += requests_[end].size = min_of(requests_[end].size, n - positions_[end]);
    }
    if (codes_.size() < total) codes_.resize(total);
    excerpts_.clear();
    for (u64 i = begin, at = 0; i < end; at += requests_[i++].size) {
      if (requests_[i].size != 0)
        excerpts_.push_back({positions_[i], {&codes_[at], requests_[i].size}});
    }
    read_codes(index_, routines_, excerpts_);
    for (u64 i = begin, at = 0; i < end; at += requests_[i++].size)
      take(i, positions_[i], std::span(codes_).subspan(at, requests_[i].size));
  }
  positions_.clear();
  requests_.clear();
}

}  // namespace sufsync::detail
