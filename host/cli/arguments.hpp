// The flags that several commands share.
#pragma once

#include "host/cli/command.hpp"

namespace sufsync::cli {

const Names<Backend>& backend_names();

void declare_threads(Flags& flags, unsigned& threads);
void declare_shard_size(Flags& flags, u64& size, const std::string& help);
void declare_memory(Flags& flags, u64& memory, const std::string& help);

/// Declares --field and --name-field. Options is BuildOptions or PatternOptions.
template <class Options>
void declare_fields(Flags& flags, Options& options) {
  flags.parsed("--field", "NAME",
               "The field of JSONL that has the text or tokens; a.b is nested, and goes through "
               "lists (default: text)",
               [&](const std::string& given) {
                 options.field = given;
                 options.field_is_given = true;
               });
  flags.parsed("--name-field", "NAME", "The field that has the name (default: id)",
               [&](const std::string& given) {
                 options.name_field = given;
                 if constexpr (std::is_same_v<Options, BuildOptions>)
                   options.name_field_is_given = true;
               });
}

void declare_keep_folders(Flags& flags, bool& value);
void declare_line_buffered(Flags& flags, bool& value);
/// Declares how a file of patterns is read.
void declare_pattern_format(Flags& flags, PatternOptions& options);

/// What every command that reads an index takes.
struct IndexArguments {
  std::filesystem::path path;
  bool no_check = false;
  QueryOptions how;
  std::filesystem::path output = "-";
  u64 memory = 0;

  /// Declares INDEX, --no-check, --memory and --threads.
  void declare(Flags& flags);
  void declare_output(Flags& flags);
  void declare_backend(Flags& flags);
  /// Declares --strand, whose default is the forward strand.
  void declare_strand(Flags& flags);
  /// Declares --strand, with its default as in `mems`.
  void declare_strands_as_in_mems(Flags& flags);
  /// Declares --mismatches, --fixed-start and --fixed-end.
  void declare_mismatches(Flags& flags);
  /// Declares what counts as a hit: those, and --strand, --edits and --iupac.
  void declare_matching(Flags& flags);

  /// Whether the answers go elsewhere than to a terminal, which can then show progress.
  [[nodiscard]] bool leaves_terminal_free() const;
  [[nodiscard]] Index open() const {
    return Index::open(path, {no_check, !no_check, how.threads, memory});
  }
};

/// The files that an index is built from.
struct InputArguments {
  std::vector<std::filesystem::path> paths;
  std::filesystem::path list;  // of more

  /// Declares INPUT and --files-from.
  void declare(Flags& flags, const std::string& help);
  [[nodiscard]] bool are_given() const { return !paths.empty() || !list.empty(); }
  void require() const {
    if (!are_given()) throw UsageError("INPUT is required (see --help)");
  }
  /// Lists the files. It leaves out the index itself, if that lies in a folder of inputs.
  [[nodiscard]] std::vector<InputPart> files(const std::filesystem::path& index,
                                             const Notice& notice) const;
};

}  // namespace sufsync::cli
