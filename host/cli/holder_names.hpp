// What the commands that take holders share.
#pragma once

#include "host/cli/command.hpp"

namespace sufsync::cli {

/// Declares --by. Kind is Holder, or an optional one.
template <class Kind>
void declare_holder(Flags& flags, Kind& by, const std::string& otherwise = "record") {
  flags.choice(
      "--by", by, names_of({Holder::record, Holder::file, Holder::sample, Holder::haplotype}),
      "What a holder is. A sample is a record's name up to its first #, and a haplotype up "
      "to its second (default: " +
          otherwise + ")");
}

/// The names of holders, as they are printed.
class HolderNames {
 public:
  HolderNames(const Index& index, Holder by) : index_(index) {
    if (by == Holder::record) return;  // Those may be too many to hold.
    names_ = index.holders(by);
    for (std::string& name : names_) name = detail::printable(name, npos);
  }

  [[nodiscard]] u64 count() const { return names_.empty() ? index_.records() : names_.size(); }
  /// The name is valid until the next call.
  const std::string& operator[](u64 holder) const {
    if (!names_.empty()) return names_[holder];
    if (holder != labelled_) label_ = index_.record_label(labelled_ = holder);
    return label_;
  }

 private:
  const Index& index_;
  std::vector<std::string> names_;
  mutable u64 labelled_ = npos;
  mutable std::string label_;
};

}  // namespace sufsync::cli
