// Where a text came from: how its files were read, and what they turned out to be.
#pragma once

#include <optional>
#include <string>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// An index keeps these, so that `verify` reads its inputs as the build did.
struct InputRules {
  Format format = Format::bytes;
  std::string field = "text", name_field = "id";
  std::optional<u32> separator = {};
  bool decompress = true;
  /// Format version 1 knew only gzip, told FASTA by a file's name, and took comments for sequence.
  bool as_version_1 = false;
  bool field_is_given = false;
  bool name_by_file = false;
  bool skip_bad_lines = false;
  /// Before format version 3, an index as an input was bytes, and so were Megatron's files.
  bool takes_indexes = true;
  bool name_field_is_given = false;  // An index does not keep this.
  bool fold = false;
  /// Before format version 4, a field was not sought in lists, and a list of strings was a bad
  /// line.
  bool enters_lists = true;

  static InputRules of(const BuildOptions& options) {
    InputRules rules{options.format, options.field, options.name_field, options.separator,
                     options.decompress};
    rules.field_is_given = options.field_is_given || options.field != InputRules().field;
    rules.name_field_is_given =
        options.name_field_is_given || options.name_field != InputRules().name_field;
    rules.name_by_file = options.name_by_file;
    rules.skip_bad_lines = options.skip_bad_lines;
    rules.fold = options.fold;
    return rules;
  }
};

struct Origin {
  InputRules rules;
  Format found = Format::bytes;  // Format::automatic if there were several
  bool is_sequence = false;      // All its letters were upper-cased, and so are patterns.
  bool is_utf8 = false;          // Its records were JSON strings, or were given as text.
  std::string unicode = {};      // the version that folded it, if any did

  /// Whether its records were taken from fields, as far as can be told.
  [[nodiscard]] bool has_fields() const {
    return found == Format::jsonl || rules.field_is_given || rules.field != InputRules().field ||
           rules.name_field != InputRules().name_field;
  }
};

}  // namespace sufsync::detail
