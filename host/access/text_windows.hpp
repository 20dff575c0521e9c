// Reads many stretches of the text at once, which may reach past its ends. The index has ISA.
#pragma once

#include "host/access/text.hpp"

namespace sufsync::detail {

class TextWindows {
 public:
  TextWindows(const IndexData& index, const Routines& routines)
      : index_(index), routines_(routines) {}

  void clear() {
    begins_.clear();
    starts_.resize(1);
  }
  /// `begin` may have wrapped below 0.
  void add(u64 begin, u64 size) {
    begins_.push_back(begin);
    starts_.push_back(starts_.back() + size);
  }
  [[nodiscard]] u64 size() const { return begins_.size(); }
  [[nodiscard]] u64 symbols() const { return starts_.back(); }

  /// Reads them on this thread. A separator becomes no_code, and so does a place outside the text.
  void read() {
    codes_.assign(symbols(), no_code);
    excerpts_.clear();
    for (u64 i = 0; i < size(); ++i) {
      const u64 before = begins_[i] > npos / 2 ? 0 - begins_[i] : 0, begin = begins_[i] + before;
      const u64 whole = starts_[i + 1] - starts_[i];
      if (before >= whole || begin >= index_.view.n) continue;
      excerpts_.push_back(
          {begin, {&codes_[starts_[i] + before], min_of(whole - before, index_.view.n - begin)}});
    }
    read_codes(index_, routines_, excerpts_);
    if (index_.codes().is_separator(0)) {
      for (u32& code : codes_) code = code == 0 ? no_code : code;
    }
  }

  [[nodiscard]] u64 begin(u64 i) const { return begins_[i]; }
  [[nodiscard]] std::span<const u32> operator[](u64 i) const {
    return std::span(codes_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }

 private:
  const IndexData& index_;
  const Routines& routines_;
  std::vector<u64> begins_, starts_{0};  // in the text, and in codes_
  std::vector<u32> codes_;
  std::vector<Excerpt> excerpts_;
};

}  // namespace sufsync::detail
