/// @file
/// The jobs that turn files into files. An output appears whole or not at all, and "-" is standard
/// input or output.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// The options of filter_files.
struct FilterOptions {
  std::uint64_t min_length = 31;  ///< the shortest shared stretch that matches
  bool invert = false;            ///< whether to write the records that do not match instead
  /// Whether the reads are pairs. There are then two inputs and two outputs, and a pair matches if
  /// either of its reads does.
  bool paired = false;
  PatternOptions reading = {};  ///< how the inputs are read
  QueryOptions how = {};        ///< the threads and the backend
  /// Is told how many records have been read.
  std::function<void(std::uint64_t records)> progress = {};
  /// Whether the reads are pairs whose mates follow each other. There is then one output, and a
  /// pair matches if either of its reads does.
  bool interleaved = false;
  /// Whether it is an error if two mates' names differ by more than a last /1 and /2, or the like.
  bool check_names = true;
  /// If this is set, a record matches only if at least this share of it is covered, as
  /// Index::cover tells.
  std::optional<double> min_share = {};
  bool keep_folders = false;  ///< as in DedupOptions
};

/// Copies, byte for byte, the reads, lines or JSON lines that share `min_length` symbols in a row
/// with the text, as Index::shares tells. There is one output, or two with `paired`. An output
/// whose name ends in .gz, .zst, .xz or .bz2 is compressed. Returns how many records or pairs were
/// written.
///
/// An input may be a folder, as for a build. The output is then a folder too, unless it is "-". It
/// is also one if it ends in a slash or is one already. Each file's copy has its name there.
std::uint64_t filter_files(const Index& index, std::span<const std::filesystem::path> inputs,
                           std::span<const std::filesystem::path> outputs,
                           const FilterOptions& options = {});

/// Where dedup_files may cut a record: anywhere, at ASCII white space, or after a newline. It may
/// always cut at a record's end.
enum class CutAt { symbol, word, line };

/// The options of dedup_files.
struct DedupOptions {
  std::uint64_t min_length = 100;  ///< the shortest repeat that is cut; npos if none is
  /// If this is set, records are never shortened. One is dropped if repeats cover more than this
  /// share of it, and is left whole otherwise.
  std::optional<double> drop_over = {};
  QueryOptions how = {};         ///< the threads and the backend
  Progress progress = {};        ///< is told of each stage
  Notice notice = {};            ///< receives what a user should know
  CutAt cut_at = CutAt::symbol;  ///< A span shrinks until it starts and ends at such places.
  std::uint64_t min_left = 0;    ///< A record that cutting leaves with fewer symbols is dropped.
  bool drop_equal = false;  ///< whether to drop a record, however short, that equals an earlier one
  /// Whether each copy has its input's whole path inside the output folder. Otherwise only the
  /// files whose names collide do.
  bool keep_folders = false;
};

/// What dedup_files did. Symbols are the bytes or the tokens of the records' texts.
struct DedupSummary {
  std::uint64_t records = 0;            ///< the records that were read
  std::uint64_t dropped_records = 0;    ///< those that were left out
  std::uint64_t shortened_records = 0;  ///< those that lost some symbols
  std::uint64_t symbols = 0;            ///< the symbols that were read
  std::uint64_t removed_symbols = 0;    ///< those that were left out
};

/// Copies the JSON Lines or lines that the index was built from, without the spans that
/// Index::repeats lists with `keep_first`. The output is a folder if there are several inputs.
/// Throws Error as `repeats` does, and if the inputs are not the index's. A folded text cannot
/// be cut, so there it throws UsageError unless only whole records are dropped.
DedupSummary dedup_files(const Index& index, std::span<const InputPart> inputs,
                         const std::filesystem::path& output, const DedupOptions& options = {});

}  // namespace sufsync
