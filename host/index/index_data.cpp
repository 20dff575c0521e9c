#include "host/index/index_data.hpp"

#include "host/input/formats/table.hpp"

namespace sufsync::detail {

const Codes& IndexData::codes() const {
  std::call_once(codes_made_, [&] {
    codes_ = std::make_unique<Codes>(view.text, view.n, input_format(view.format).is_sequence);
  });
  return *codes_;
}

std::shared_ptr<const Finder> IndexData::finder(u64 patterns) const {
  patterns = min_of(patterns, u64{1} << 21);
  if (const std::lock_guard lock(cache_mutex); finder_ && 2 * finder_patterns_ >= patterns)
    return finder_;
  std::shared_ptr<const Finder> made = view.structure->make_finder(codes(), patterns);
  const std::lock_guard lock(cache_mutex);
  finder_ = made;
  finder_patterns_ = patterns;
  return made;
}

}  // namespace sufsync::detail
