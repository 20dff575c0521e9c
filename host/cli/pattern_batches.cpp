#include "host/cli/pattern_batches.hpp"

#include <unistd.h>

#include "host/cli/terminal.hpp"

namespace sufsync::cli {

std::vector<std::filesystem::path> pattern_files(std::span<const std::filesystem::path> given,
                                                 bool has_typed) {
  if (!given.empty() || has_typed) return {given.begin(), given.end()};
  if (isatty(STDIN_FILENO) != 0)
    throw UsageError("no patterns: give them as arguments, or -i FILE");
  return {"-"};
}

void PatternCommand::declare(Flags& flags) {
  from.declare(flags);
  flags.words("PATTERN", "", reading.typed, "For tokens, ids apart by spaces or commas");
  flags.paths("-i,--input", inputs,
              "A pattern a line, FASTA, FASTQ, JSONL, or a table of names and sequences; - is "
              "standard input");
  from.declare_output(flags);
  declare_pattern_format(flags, reading);
  from.declare_backend(flags);
}

void PatternCommand::for_batches(const Index& index,
                                 const std::function<void(const PatternBatch&, Output&)>& answer,
                                 const std::function<void(Output&)>& finish) const {
  const auto files = pattern_files(inputs, !reading.typed.empty());
  Output output(from, files);
  ProgressLine line(from.leaves_terminal_free());
  PatternOptions options = reading;
  options.notice = line.notice();
  options.backend = from.how.backend;
  u64 foreign = npos;
  const auto answer_and_show = [&](const PatternBatch& batch) {
    answer(batch, output);
    if (foreign == npos && (foreign = index.first_foreign(batch.patterns)) != npos)
      options.notice("pattern " + shown_name(batch, foreign) + " " +
                     std::string(index.why_foreign()));
    output.flush();
    line.show(std::to_string(batch.first + batch.patterns.size()) + " patterns done", 0);
  };
  index.read_pattern_files(files, answer_and_show, options);
  if (finish) finish(output);
  output.commit();
}

MatchingHints::MatchingHints(const Index& index, const QueryOptions& how) : is_wanted_(!how.iupac) {
  if (how.strand == Strand::automatic && isatty(STDERR_FILENO) != 0 && index.has_strands())
    print_note(
        "only the forward strand is searched; --strand both adds the other, and --strand forward "
        "hides this note");
}

void MatchingHints::look_at(const Index& index, const PatternBatch& batch) {
  const u64 first = is_wanted_ ? index.first_degenerate(batch.patterns) : npos;
  if (first == npos) return;
  is_wanted_ = false;
  print_note("pattern " + shown_name(batch, first) +
             " has a letter such as N, R or Y, which the text lacks; with --iupac it stands for "
             "its bases");
}

}  // namespace sufsync::cli
