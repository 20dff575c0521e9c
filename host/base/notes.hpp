// What a user should know, but that is no error.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Passes on the first few notes of each kind, so that a folder of odd files does not flood the
/// terminal.
class Notes {
 public:
  explicit Notes(Notice notice = {}) : notice_(std::move(notice)) {}

  /// Returns notes that are held back until another's take() gets them.
  [[nodiscard]] Notes deferred() const {
    Notes notes;
    notes.defers_ = wanted();
    return notes;
  }
  void take(const Notes& deferred) {
    for (const auto& [kind, text] : deferred.held_) add(kind, text);
    for (const auto& [kind, count] : deferred.counts_)
      counts_[kind] += count - min_of(count, most_of_a_kind);
    if (skipped_ == 0) first_skipped_ = deferred.first_skipped_;
    skipped_ += deferred.skipped_;
  }

  [[nodiscard]] bool wanted() const { return notice_ != nullptr || defers_; }

  /// `kind` is a plural, such as "empty inputs".
  void add(const std::string& kind, const std::string& text) {
    if (!wanted() || ++counts_[kind] > most_of_a_kind) return;
    defers_ ? held_.push_back({kind, text}) : notice_(text);
  }

  /// Counts a line that is passed over. finish() tells of them all, and why the first was bad.
  void add_skipped_line(std::string_view why) {
    if (skipped_++ == 0) first_skipped_ = why;
  }

  /// Says how many were held back.
  void finish() {
    if (const u64 count = std::exchange(skipped_, 0); count != 0 && notice_) {
      notice_((count == 1 ? "1 bad line is skipped: "
                          : std::to_string(count) + " bad lines are skipped; the first is ") +
              first_skipped_);
    }
    for (const auto& [kind, count] : std::exchange(counts_, {})) {
      if (count > most_of_a_kind)
        notice_("there are " + std::to_string(count) + " " + kind + " in all");
    }
  }

 private:
  static constexpr u64 most_of_a_kind = 3;

  Notice notice_;
  bool defers_ = false;
  std::vector<std::pair<std::string, std::string>> held_;  // each with its kind
  std::map<std::string, u64> counts_;
  u64 skipped_ = 0;
  std::string first_skipped_;
};

}  // namespace sufsync::detail
