#include "host/search/windows/holder_reader.hpp"

#include "host/access/arrays.hpp"

namespace sufsync::detail {

void HolderReader::ask(u64 string, u64 most) {
  for (u64 i = string == 0 ? 0 : ends_[string - 1]; i < ends_[string] && most != 0; ++i) {
    Interval& rest = ranges_[i];
    const u64 size = min_of(rest.size(), most);
    if (size == 0) continue;
    asked_.push_back({rest.begin, rest.begin + size});
    starts_.push_back(starts_.back() + size);
    rest.begin += size;
    most -= size;
  }
}

void HolderReader::read_asked() {
  hits_.resize(starts_.back());
  read_hits(search_.index, search_.how.backend, asked_, starts_, hits_);
  table_.find(hits_);
  asked_.clear();
  starts_.resize(1);
}

void HolderReader::see(std::span<const u64> holders) {
  u64 size = seen_.size();
  seen_.resize(size + holders.size());
  for (const u64 holder : holders) {
    seen_[size] = holder;
    size += std::exchange(is_seen_[holder], 1) ^ 1U;
  }
  seen_.resize(size);
}

void HolderReader::read(const Take& take) {
  constexpr u64 most_together = u64{1} << 14;
  const u64 at_first = std::clamp<u64>(4 * table_.count(), 16, most_together);
  std::vector<u64> firsts, bounds;  // the first hits of several strings, and where each one's end
  bool goes_on = true;
  for (u64 string = 0; string < ends_.size() && goes_on;) {
    bounds = {0};
    for (u64 next = string; next < ends_.size() && bounds.back() < most_together; ++next) {
      ask(next, at_first);
      bounds.push_back(starts_.back());
    }
    read_asked();
    firsts.swap(hits_);
    for (u64 i = 1; i < bounds.size() && goes_on; ++i, ++string) {
      see(std::span(firsts).subspan(bounds[i - 1], bounds[i] - bounds[i - 1]));
      for (u64 most = 4 * at_first; seen_.size() < table_.count();
           most = min_of(4 * most, most_together)) {
        ask(string, most);
        if (asked_.empty()) break;
        read_asked();
        see(hits_);
      }
      goes_on = take(string, seen_);
      for (const u64 holder : seen_) is_seen_[holder] = 0;
      seen_.clear();
    }
  }
  ranges_.clear();
  ends_.clear();
}

}  // namespace sufsync::detail
