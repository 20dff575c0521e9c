// What the inputs turn out to be, together.
#pragma once

#include "host/input/formats/table.hpp"
#include "host/text/fold.hpp"

namespace sufsync::detail {

class FoundFormats {
 public:
  void add_file(const std::string& name, const InputFormat& format, bool is_empty) {
    has_files_ = true;
    add(name, {format.format, format.content == Content::sequences}, is_empty);
    all_utf8_ = all_utf8_ && (is_empty || format.format == Format::jsonl);
    // datatrove's tokens count as raw ones, but only Format::automatic reads their table.
    all_alike_ = all_alike_ && &format == &input_format(format.format);
  }

  void add_record(bool is_utf8) {
    has_files_ = true;
    if (last_ != Format::bytes || first_input_.empty())
      add("a record", {Format::bytes, false}, false);
    all_utf8_ = all_utf8_ && is_utf8;
  }

  /// Counts an index as the files that it was built from.
  void add_index(const std::string& name, const Origin& origin, bool is_empty) {
    all_alike_ =
        all_alike_ && (origin.rules.format == origin.found || origin.found == Format::bytes);
    if (!first_index_ || (origin.has_fields() && !has_fields_)) first_index_ = origin.rules;
    has_fields_ = has_fields_ || origin.has_fields();
    add(name, {origin.found, origin.is_sequence}, is_empty);
    all_utf8_ = all_utf8_ && (is_empty || origin.is_utf8);
  }

  Origin origin(const InputRules& rules, Notes& notes) const {
    Origin origin{rules, last_.value_or(Format::bytes)};
    origin.is_utf8 = all_utf8_ && !first_input_.empty();
    if (!has_files_ && first_index_ && !first_index_->as_version_1) {
      origin.rules = *first_index_;  // No file was read by the given ones.
      origin.rules.takes_indexes = true;
      if (!all_alike_) origin.rules.format = rules.format;
    }
    origin.rules.fold = rules.fold;
    if (rules.fold) origin.unicode = unicode_version();
    // `verify` then reads a copy under any name. Format::bytes would not decompress it.
    if (origin.rules.format == Format::automatic && all_alike_ && origin.found != Format::bytes)
      origin.rules.format = origin.found;
    if (first_input_.empty()) {
      origin.is_sequence = input_format(origin.found).content == Content::sequences;
      return origin;
    }
    std::tie(origin.found, origin.is_sequence) = first_input_.begin()->first;
    if (first_input_.size() == 1) return origin;
    origin.found = Format::automatic;
    std::string list;
    bool has_sequences = false;
    for (const auto& [kind, input] : first_input_) {
      origin.is_sequence = origin.is_sequence && kind.second;
      has_sequences = has_sequences || kind.second;
      list += (list.empty() ? "" : ", ") + input + " is " + std::string(found_name(kind.first));
    }
    if (has_sequences && !origin.is_sequence)
      list += "; so patterns will not be upper-cased, and mems will search one strand by default";
    notes.add("mixes", "the inputs have several formats: " + list);
    return origin;
  }

 private:
  /// A format, and whether it is of sequences.
  using Kind = std::pair<Format, bool>;

  void add(const std::string& name, Kind kind, bool is_empty) {
    all_alike_ = all_alike_ && last_.value_or(kind.first) == kind.first;
    last_ = kind.first;
    if (!is_empty) first_input_.emplace(kind, name);
  }

  std::map<Kind, std::string> first_input_;  // that is not empty
  std::optional<Format> last_;
  std::optional<InputRules> first_index_;
  bool all_alike_ = true, all_utf8_ = true, has_files_ = false, has_fields_ = false;
};

}  // namespace sufsync::detail
