#include "host/cli/arguments.hpp"

#include <unistd.h>

#include "host/base/amounts.hpp"
#include "host/base/parallel.hpp"

namespace sufsync::cli {
namespace {

void declare_strand_flag(Flags& flags, Strand& strand, const std::string& otherwise) {
  flags.choice("--strand", strand, names_of({Strand::forward, Strand::both}),
               "both adds the reverse complement (default: " + otherwise + ")");
}

}  // namespace

const Names<Backend>& backend_names() {
  static const auto names =
      names_of({Backend::automatic, Backend::scalar, Backend::avx2, Backend::avx512, Backend::neon,
                Backend::thrust, Backend::cuda});
  return names;
}

void declare_threads(Flags& flags, unsigned& threads) {
  flags.number("--threads", threads, 0, detail::max_threads, "Threads to use (default: all)");
}

void declare_shard_size(Flags& flags, u64& size, const std::string& help) {
  flags.parsed("--shard-size", "N", help,
               [&](const std::string& given) { size = detail::parse_shard_size(given); });
}

void declare_memory(Flags& flags, u64& memory, const std::string& help) {
  flags.parsed("--memory", "SIZE", help,
               [&](const std::string& given) { memory = detail::parse_size(given); });
}

void declare_keep_folders(Flags& flags, bool& value) {
  flags.on("--keep-folders", value,
           "Give each copy its input's whole path, inside the output folder");
}

void declare_line_buffered(Flags& flags, bool& value) {
  flags.on("--line-buffered", value, "Answer each line of -i - as it comes");
}

void declare_pattern_format(Flags& flags, PatternOptions& options) {
  flags.choice("--pattern-format", options.format,
               names_of({PatternFormat::automatic, PatternFormat::lines, PatternFormat::fasta,
                         PatternFormat::fastq, PatternFormat::jsonl, PatternFormat::table}),
               "How -i is read");
  declare_line_buffered(flags, options.line_buffered);
  declare_fields(flags, options);
}

void IndexArguments::declare(Flags& flags) {
  flags.path("INDEX", path, "An index from `sufsync build`: a file, or a folder of shards")
      .required();
  flags.on("--no-check", no_check, "Map the index and skip its checksums, to start at once");
  declare_memory(flags, memory, "Bound the memory, such as 8G; shards then take turns");
  declare_threads(flags, how.threads);
}

void IndexArguments::declare_output(Flags& flags) {
  flags.path(
      "-o,--output", output,
      "Where the answers go; .gz, .zst, .xz and .bz2 are compressed (default: standard output)");
}

void IndexArguments::declare_backend(Flags& flags) {
  flags.choice("--backend", how.backend, backend_names(),
               "What answers (cuda compiles, but has not run on a GPU)");
}

void IndexArguments::declare_strand(Flags& flags) {
  declare_strand_flag(flags, how.strand, "forward");
}

void IndexArguments::declare_strands_as_in_mems(Flags& flags) {
  declare_strand_flag(flags, how.strand, "both for nucleotide FASTA or FASTQ");
}

void IndexArguments::declare_mismatches(Flags& flags) {
  flags.number("--mismatches", how.mismatches, 0, most_mismatches,
               "Allow up to K substitutions, at most 6", "K");
  flags.number("--fixed-start", how.fixed_start, 0, ~0U,
               "The first N symbols must match with no difference");
  flags.number("--fixed-end", how.fixed_end, 0, ~0U,
               "The last N must, as a PAM or a primer's 3' end");
}

void IndexArguments::declare_matching(Flags& flags) {
  declare_strand(flags);
  flags.parsed("--edits", "K|P%", "Allow up to so many substitutions, insertions and deletions",
               [this](const std::string& given) { detail::parse_edits(given, how); });
  declare_mismatches(flags);
  flags.on("--iupac", how.iupac, "A pattern's R, Y, N and the like stand for their bases");
}

bool IndexArguments::leaves_terminal_free() const {
  return output != "-" || isatty(STDOUT_FILENO) == 0;
}

void InputArguments::declare(Flags& flags, const std::string& help) {
  flags.words("INPUT", "FILE", paths, help);
  flags.path("--files-from", list, "A file with more inputs, one a line");
}

std::vector<InputPart> InputArguments::files(const std::filesystem::path& index,
                                             const Notice& notice) const {
  std::vector<std::filesystem::path> all = paths;
  if (list == "-" && std::ranges::count(all, "-") != 0)
    throw UsageError("standard input can be read only once");
  if (!list.empty()) std::ranges::copy(read_input_list(list, notice), std::back_inserter(all));
  return list_inputs_for(index, all, notice);
}

}  // namespace sufsync::cli
