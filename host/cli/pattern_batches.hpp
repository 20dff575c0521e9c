// What the commands that take patterns share.
#pragma once

#include "host/cli/output.hpp"

namespace sufsync::cli {

/// The files to read. With none, and no patterns typed, that is standard input.
std::vector<std::filesystem::path> pattern_files(std::span<const std::filesystem::path> given,
                                                 bool has_typed);

/// A command that takes an index and patterns.
struct PatternCommand : Command {
  IndexArguments from;
  std::vector<std::filesystem::path> inputs;
  PatternOptions reading;

  /// Declares INDEX, PATTERN and the flags that go with them.
  void declare(Flags& flags) override;
  /// Calls answer(batch, output) for each batch of patterns, and at least once. Then it calls
  /// `finish`, if there is one.
  void for_batches(const Index& index,
                   const std::function<void(const PatternBatch&, Output&)>& answer,
                   const std::function<void(Output&)>& finish = {}) const;
};

/// A name from JSON may hold tabs and newlines.
inline std::string shown_name(const PatternBatch& batch, u64 pattern) {
  return detail::printable(batch.name(pattern), npos);
}

/// The notes of count, locate and tally: at a terminal, that they take one strand of nucleotides,
/// and once that a pattern needs --iupac.
class MatchingHints {
 public:
  MatchingHints(const Index& index, const QueryOptions& how);
  void look_at(const Index& index, const PatternBatch& batch);

 private:
  bool is_wanted_;
};

}  // namespace sufsync::cli
