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

const NameIndex& IndexData::names() const {
  std::call_once(names_made_, [&] {
    names_ = std::make_unique<NameIndex>(
        view.text.records, [this](u64 record) { return view.text.record_name(record); });
  });
  return *names_;
}

std::shared_ptr<const Finder> IndexData::finder(u64 patterns) const {
  {
    const std::lock_guard lock(fork_safe_mutex());
    patterns = patterns_seen_ = min_of(patterns_seen_ + patterns, u64{1} << 23);
    if (finder_ && 4 * finder_patterns_ > patterns) return finder_;
    finder_patterns_ = patterns;  // Meanwhile, other threads go on with the old one.
  }
  std::shared_ptr<const Finder> made = view.structure->make_finder(codes(), patterns);
  const std::lock_guard lock(fork_safe_mutex());
  finder_ = made;
  return made;
}

}  // namespace sufsync::detail
