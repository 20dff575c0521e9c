/// @file
/// The options of builds and queries.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sufsync {

/// How an index is stored. `sync` suits repetitive text, and `walk` suits any other.
enum class Layout { automatic, sync, walk };

/// How input files are read. `automatic` goes by each file's content, with its name as a hint.
enum class Format { automatic, bytes, fasta, u16, u32, fastq, jsonl, lines, npy, megatron };

/// What the symbols of an index are: bytes, the upper-cased letters of FASTA or FASTQ, or tokens.
enum class Content { text, sequences, tokens };

/// How a file of patterns is read. A `table` has a name and a sequence in each row.
enum class PatternFormat { automatic, lines, fasta, fastq, jsonl, table };

/// The structure that answers the sync layout's prefix queries. `wavelet` is the paper's literal
/// form, and is slower.
enum class PrefixStructure { automatic, direct, wavelet };

/// Which of the two arrays an index holds.
enum class Only { both, sa, isa };

/// The code that runs a query or a build. `automatic` is the widest instruction set of the CPU.
/// `thrust` is the GPU's code, run on the CPU. `cuda` compiles and links, but has not run on a GPU.
enum class Backend { automatic, scalar, avx2, avx512, neon, thrust, cuda };

/// Which strands of DNA a search takes. `both` searches for a pattern's reverse complement too.
/// `automatic` means `forward`, except that Index::mems, shares, cover, windows and mums take both
/// strands on an index of nucleotide FASTA or FASTQ.
enum class Strand { automatic, forward, both };

/// What Index::tally counts hits by. A sample is a record's name up to its first `#`, and a
/// haplotype is the name up to its second.
enum class Holder { record, file, sample, haplotype };

/// Called with the name of a stage and how much of it is done, from 0 to 1. Calls never overlap,
/// but may come from any thread. Throwing from it cancels the build.
using Progress = std::function<void(std::string_view stage, double done)>;

/// Receives, one line at a time, what a user should know but what is not an error.
using Notice = std::function<void(std::string_view)>;

/// The greatest BuildOptions::tau.
inline constexpr unsigned largest_tau = 1024;
/// The greatest BuildOptions::stride.
inline constexpr unsigned largest_stride = 1024;
/// The greatest BuildOptions::levels.
inline constexpr unsigned most_levels = 4;
/// The greatest QueryOptions::mismatches.
inline constexpr unsigned most_mismatches = 6;
/// The longest pattern of a search with edits.
inline constexpr std::uint64_t longest_with_edits = std::uint64_t{1} << 20;
/// The same, for a pattern of tokens.
inline constexpr std::uint64_t most_tokens_with_edits = std::uint64_t{1} << 14;

/// How to build an index. A number that is left at 0 is chosen by the build.
struct BuildOptions {
  Format format = Format::automatic;  ///< how Index::build_from_files reads its inputs
  Layout layout = Layout::automatic;  ///< by default, the fastest within `max_bits`
  /// The most bits a symbol that the file may take. The default is 8 more than a packed symbol
  /// takes, and there is no default if Layout::sync or a stride is asked for.
  double max_bits = 0;
  unsigned tau = 0;  ///< the sync layout's tau, at most 1024; it implies Layout::sync
  /// The walk layout's distance between samples, at most 1024; it implies Layout::walk.
  unsigned stride = 0;
  /// Any value but `automatic` implies Layout::sync.
  PrefixStructure prefix = PrefixStructure::automatic;
  Only only = Only::both;  ///< which arrays to keep
  /// The most bytes of memory that the build may take, apart from a text that the caller holds. For
  /// a folder of shards the default is half of what the machine allows.
  std::uint64_t memory = 0;
  unsigned threads = 0;                  ///< how many threads to use; 0 means all
  Backend backend = Backend::automatic;  ///< the code that sorts and scans
  bool force = false;  ///< whether Index::save may replace a file that is not an index
  Progress progress;   ///< is told of each stage
  Notice notice;       ///< receives what a user should know
  /// The sync layout's number of levels, at most 4. More make the index smaller and slower. It
  /// implies Layout::sync.
  unsigned levels = 0;
  std::string field = "text";     ///< the field of JSON Lines that is indexed
  std::string name_field = "id";  ///< the field of JSON Lines that names a record
  /// The token or byte that ends a record, in a text that has no records of its own.
  std::optional<std::uint32_t> separator = {};
  /// If this is false, a file is read as it is, even if it is compressed.
  bool decompress = true;
  /// Whether to store the LCP array too. A given `max_bits` counts it, and the default bound does
  /// not.
  bool lcp = false;
  /// If this is set, Format::automatic reads an input that starts with `{` as JSON Lines. A `field`
  /// other than the default implies it.
  bool field_is_given = false;
  bool name_by_file = false;  ///< whether to name each record FILE:NAME
  /// Whether to store the tables that make searches fast. If this is not set, the sync layout
  /// stores them if it keeps both arrays and `max_bits` leaves room, and the walk layout does not.
  /// The default bound does not count them.
  std::optional<bool> fast_search = {};
  bool skip_bad_lines = false;  ///< whether to go on past lines of JSON Lines that cannot be read
  /// Whether `name_field` holds even if it is the default, and an index among the inputs had
  /// another.
  bool name_field_is_given = false;
  /// For a folder of shards: about how many symbols each has. By default each is as large as
  /// `memory` allows.
  std::uint64_t shard_size = 0;
  /// Whether to index text in Unicode's NFKC with its case folded, and with each run of white space
  /// as one space. Patterns are then folded too, and positions are those of the folded text.
  bool fold = false;
};

/// How Index::read_pattern_files reads patterns.
struct PatternOptions {
  PatternFormat format = PatternFormat::automatic;  ///< how the files are read
  std::string field = "text";                       ///< as in BuildOptions
  std::string name_field = "id";                    ///< as in BuildOptions
  bool field_is_given = false;                      ///< as in BuildOptions
  Notice notice = {};                               ///< receives what a user should know
  /// Patterns as a user types them, which come before those of the files. Tokens are ids that are
  /// separated by white space or commas.
  std::vector<std::string> typed = {};
  /// The backend that will search for them. A device gets larger batches, since it needs more
  /// searches at once.
  Backend backend = Backend::automatic;
  bool skip_bad_lines = false;  ///< as in BuildOptions
  /// Whether each line is a batch, which is given as soon as it has been read. The files are then
  /// plain lines, or JSON Lines. A blank line is an empty read.
  bool line_buffered = false;
};

/// How Index::read_regions reads regions.
struct RegionOptions {
  std::vector<std::string> typed = {};  ///< regions that come before those of the files
  Notice notice = {};                   ///< receives what a user should know
  /// If this is set, a bad region does not throw. This receives the reason, and the region is given
  /// as an empty one.
  Notice on_bad_region = {};
  bool line_buffered = false;  ///< whether to give each region without reading ahead
};

/// The kinds of work that Index::check_support asks about.
enum class Job { search, extract };

/// How Index::open reads a file or a folder.
struct OpenOptions {
  /// Whether to map the file, so that processes share its pages, instead of reading it onto huge
  /// pages.
  bool map = false;
  /// Whether to check every byte. Without this, only the header, the table and the length are
  /// checked.
  bool checksums = true;
  unsigned threads = 0;  ///< how many threads to use; 0 means all
  /// The most bytes of memory that the index and a query of it may take, apart from the caller's
  /// patterns and answers. A folder whose shards do not fit together then takes each batch through
  /// one shard at a time. 0 means no bound.
  std::uint64_t memory = 0;
};

/// How to answer a batch of queries.
struct QueryOptions {
  unsigned threads = 0;                  ///< how many threads to use; 0 means all
  Backend backend = Backend::automatic;  ///< the code that answers
  /// The strands that a search takes. Index::ranks and next take only one.
  Strand strand = Strand::automatic;
  /// The most substitutions in a hit of count, locate or tally, up to 6. If this or `iupac` is set,
  /// a letter of a nucleotide text that is not A, C, G, T or U counts as a mismatch.
  std::optional<unsigned> mismatches = {};
  bool iupac = false;  ///< whether a pattern's R, Y, N and the like stand for their bases
  /// The most substitutions, insertions and deletions in a hit of count, locate or tally. It is at
  /// most 6, or 15% of the pattern's length if that is more, and less than that length. Letters
  /// match as with `mismatches`, which cannot be set too.
  ///
  /// Read a record along the strand, and let D(e) be the fewest edits between the pattern and a
  /// string that ends at e. A hit ends at the last e of each local minimum of D.
  std::optional<unsigned> edits = {};
  /// As `edits`, but as a percentage of each pattern's length, which is rounded down.
  std::optional<double> edit_percent = {};
  /// With mismatches or edits: how many of the pattern's first symbols match with no difference.
  unsigned fixed_start = 0;
  unsigned fixed_end = 0;  ///< the same for its last symbols

  /// Whether `edits` or `edit_percent` is set.
  [[nodiscard]] bool has_edits() const { return edits || edit_percent; }
};

/// What Index::next gives for each pattern.
struct NextOptions {
  std::uint64_t top = ~std::uint64_t{0};  ///< the most symbols to give for a pattern
  /// Whether to fall back to the pattern's longest suffix that some symbol follows.
  bool backoff = false;
};

/// What Index::cover counts. A symbol of a pattern is *covered* if it lies in a stretch of
/// `min_length` symbols that occurs in the text.
struct CoverOptions {
  std::uint64_t min_length = 31;  ///< the length of those stretches
  /// If this is set, each holder is taken by itself. It does not go with Index::cover_spans.
  std::optional<Holder> by = {};
  /// Stretches that occur more often than this in the whole text are left out.
  std::uint64_t max_count = ~std::uint64_t{0};
  /// An answer is left out unless at least this share of its pattern is covered.
  double min_share = 0;
  bool best = false;  ///< whether to keep only the holders that cover most; it needs `by`
  /// Whether Index::cover_spans gives the stretches that are not covered.
  bool invert = false;
};

/// What Index::windows asks of each *window*, which is a string of `length` symbols.
///
/// `unique`, `in`, `not_in`, `only_in` and `in_all` are *conditions*. A window with an N meets
/// none. Holders are named as Index::find_holder takes them.
struct WindowOptions {
  std::uint64_t length = 31;   ///< the length of a window
  Holder by = Holder::record;  ///< what a holder is
  /// The holder whose records Index::text_windows goes along. By default it takes every record.
  std::optional<std::string> of = {};
  /// Whether to count a window's holders, and not its occurrences. It goes with no condition.
  bool holders = false;
  bool unique = false;                    ///< The window occurs once.
  std::vector<std::string> in = {};       ///< It occurs in each of these holders.
  std::vector<std::string> not_in = {};   ///< It occurs in none of these.
  std::vector<std::string> only_in = {};  ///< It occurs in each of these, and in no other.
  bool in_all = false;                    ///< It occurs in every holder.
  Progress progress = {};                 ///< is told how far Index::text_windows is

  /// Whether there is any condition.
  [[nodiscard]] bool has_conditions() const {
    return unique || in_all || !in.empty() || !not_in.empty() || !only_in.empty();
  }
};

/// What Index::mums looks for.
struct MumOptions {
  std::uint64_t min_length = 20;  ///< the length of the shortest MUM that is wanted
  std::optional<Holder> by = {};  ///< By default it is Index::default_holder.
  /// If this is not empty, the MUMs are also drawn in this file, as SVG.
  std::filesystem::path plot = {};
  Progress progress = {};  ///< is told how far the search is
  Notice notice = {};      ///< is told why there may be no MUM
};

/// Returns the backends that this build can run on this machine, without `automatic`.
std::vector<Backend> available_backends();

/// Returns the name that the command line uses for a value.
std::string_view name(Backend backend);
/// @overload
std::string_view name(Format format);
/// @overload
std::string_view name(Holder holder);
/// @overload
std::string_view name(Layout layout);
/// @overload
std::string_view name(Only only);
/// @overload
std::string_view name(PatternFormat format);
/// @overload
std::string_view name(PrefixStructure prefix);
/// @overload
std::string_view name(Strand strand);

}  // namespace sufsync
