#include "host/search/suffix_samples.hpp"

#include <mutex>

#include "host/device/backends.hpp"

namespace sufsync::detail {

SuffixSamples::SuffixSamples(const SyncStructure& index, const Codes& codes, u64 patterns)
    : n_(index.size()),
      width_(std::max<u64>(1, width_below(codes.count()))),
      length_(63 / width_),
      step_(std::max<u64>(64, ceil_div(n_, patterns / 2 + 1))),
      keys_(ceil_div(n_, step_)) {
  const Routines& routines = engine_for(Backend::automatic).routines;
  std::mutex mutex;
  for_chunks(keys_.size(), 128, [&](u64 begin, u64 end) {
    std::vector<u64> values(end - begin);
    for (u64 i = 0; i < values.size(); ++i) values[i] = (begin + i) * step_;
    index.answer(routines, Query::sa, {}, values, values.data());
    std::vector<u32> symbols(values.size() * length_);
    std::vector<Excerpt> excerpts;
    for (u64 i = 0; i < values.size(); ++i) {
      if (values[i] < n_)
        excerpts.push_back({values[i], {&symbols[i * length_], min_of(length_, n_ - values[i])}});
    }
    index.read_text(routines, codes, excerpts);
    for (u64 i = 0; i < values.size(); ++i) {
      if (values[i] < n_ && n_ - values[i] < length_) {
        const std::lock_guard lock(mutex);
        short_keys_.push_back({begin + i, n_ - values[i]});
      }
      u64 key = 0;
      for (u64 k = 0; k < length_; ++k) key = key << width_ | symbols[i * length_ + k];
      keys_[begin + i] = key;
    }
  });
}

/// `first` is the first key that is not below `least`. The top `used` symbols of `least` are the
/// pattern's.
SuffixSamples::Span SuffixSamples::span_from(u64 first, u64 least, u64 used) const {
  const u64 size = keys_.size();
  const u64 most = least | low_mask((length_ - used) * width_);
  const auto shared = [&](u64 i) {
    const auto cut = std::ranges::find(short_keys_, i, &Keyed::key);
    const u64 common = length_ - ceil_div(width_of(keys_[i] ^ least), width_);
    return cut == short_keys_.end() ? common : min_of(common, cut->value);
  };
  u64 reach = 1;
  while (first + reach <= size && keys_[first + reach - 1] <= most) reach *= 2;
  const u64 last = first + partition_point(min_of(reach - 1, size - first),
                                           [&](u64 i) { return keys_[first + i] <= most; });
  return {first == 0 ? 0 : (first - 1) * step_ + 1, last == size ? n_ : last * step_,
          first == 0 ? 0 : shared(first - 1), last == size ? 0 : shared(last)};
}

std::vector<SuffixSamples::Span> SuffixSamples::spans_of(
    std::span<const PatternSearch> patterns) const {
  std::vector<u64> least(patterns.size());
  for (u64 i = 0; i < patterns.size(); ++i) {
    const u64 used = min_of(patterns[i].codes.size(), length_);
    for (const u32 code : patterns[i].codes.first(used)) least[i] = least[i] << width_ | code;
    least[i] <<= (length_ - used) * width_;
  }
  // The bisections take each step together, so that their misses overlap.
  std::vector<u64> first(patterns.size());
  for (u64 left = keys_.size() + 1; left > 1; left -= left / 2) {
    for (u64 i = 0; i < patterns.size(); ++i)
      first[i] += left / 2 * u64{keys_[first[i] + left / 2 - 1] < least[i]};
  }
  std::vector<Span> spans(patterns.size());
  for (u64 i = 0; i < patterns.size(); ++i)
    spans[i] = span_from(first[i], least[i], min_of(patterns[i].codes.size(), length_));
  return spans;
}

}  // namespace sufsync::detail
