#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sufsync {

/// `sync` suits repetitive text, and `walk` any other.
enum class Layout { automatic, sync, walk };

/// How input files are read. `automatic` goes by each file's content, with its name as a hint.
enum class Format { automatic, bytes, fasta, u16, u32, fastq, jsonl, lines, npy, megatron };

/// What the symbols of an index are: bytes, the upper-cased letters of FASTA or FASTQ, or tokens.
enum class Content { text, sequences, tokens };

/// How a file of patterns is read.
enum class PatternFormat { automatic, lines, fasta, fastq, jsonl };

/// What answers the sync layout's prefix queries. `wavelet` is the paper's literal form, and
/// slower.
enum class PrefixStructure { automatic, direct, wavelet };

/// Which of the two arrays an index holds.
enum class Only { both, sa, isa };

/// `automatic` is the widest instruction set of the CPU. `thrust` is the GPU's code, run on the
/// CPU. `cuda` compiles and links, but has not run on a GPU.
enum class Backend { automatic, scalar, avx2, avx512, neon, thrust, cuda };

/// `both` searches for a pattern's reverse complement too. `automatic` is `forward`, but for
/// Index::mems on an index of nucleotide FASTA or FASTQ.
enum class Strand { automatic, forward, both };

/// What Index::tally counts hits by. A sample is a record's name up to its first `#`, and a
/// haplotype up to its second.
enum class Holder { record, file, sample, haplotype };

/// Called with the name of a stage and how much of it is done, from 0 to 1. Calls never overlap,
/// but may come from any thread. Throwing from it cancels the build.
using Progress = std::function<void(std::string_view stage, double done)>;

/// Hears what a user should know but that is no error, a line at a time.
using Notice = std::function<void(std::string_view)>;

/// The limits of BuildOptions::tau, stride and levels, and of QueryOptions::mismatches.
inline constexpr unsigned largest_tau = 1024, largest_stride = 1024, most_levels = 4,
                          most_mismatches = 3;

/// 0 means "choose".
struct BuildOptions {
  Format format = Format::automatic;  ///< for Index::build_from_files
  Layout layout = Layout::automatic;
  /// Bounds the file, in bits a symbol. The default is the packed text plus a byte, unless the
  /// layout is sync or a stride is given.
  double max_bits = 0;
  unsigned tau = 0;                                     ///< at most 1024; implies Layout::sync
  unsigned stride = 0;                                  ///< at most 1024; implies Layout::walk
  PrefixStructure prefix = PrefixStructure::automatic;  ///< any other implies Layout::sync
  Only only = Only::both;
  /// Bounds the build, in bytes, apart from a text that the caller holds.
  std::uint64_t memory = 0;
  unsigned threads = 0;
  Backend backend = Backend::automatic;
  bool force = false;  ///< lets save() replace a file that is not an index
  Progress progress;
  Notice notice;
  /// Nested synchronizing sets, at most 4; implies Layout::sync. More are smaller and slower.
  unsigned levels = 0;
  std::string field = "text";     ///< the field of JSON Lines that is indexed
  std::string name_field = "id";  ///< the one that names a record
  /// The token or byte that ends a record, in a text that has no records of its own.
  std::optional<std::uint32_t> separator = {};
  bool decompress = true;  ///< Without it, a file is read as it is, whatever it starts with.
  /// Also stores the LCP array. `max_bits` counts it, and the default bound does not.
  bool lcp = false;
  /// With Format::automatic, an input that starts with `{` is JSON Lines. A `field` other than the
  /// default implies this.
  bool field_is_given = false;
  bool name_by_file = false;  ///< names each record FILE:NAME
  /// Also stores what makes searches fast. If not set, the sync layout does so where it keeps both
  /// arrays and `max_bits` leaves room. The default bound does not count it.
  std::optional<bool> fast_search = {};
  bool skip_bad_lines = false;  ///< goes on past lines of JSON Lines that cannot be read
};

/// For Index::read_patterns. The fields are as in BuildOptions.
struct PatternOptions {
  PatternFormat format = PatternFormat::automatic;
  std::string field = "text";
  std::string name_field = "id";
  bool field_is_given = false;
  Notice notice = {};
  /// Patterns as a user types them, which come before those of the files. Tokens are ids apart by
  /// white space or commas.
  std::vector<std::string> typed = {};
};

/// For Index::read_regions.
struct RegionOptions {
  std::vector<std::string> typed = {};  ///< regions that come before those of the files
  Notice notice = {};
  /// If it is set, it hears why a region is bad, and that region is given as an empty one.
  Notice on_bad_region = {};
};

/// For Index::check_support.
enum class Job { search, extract };

struct OpenOptions {
  /// Share the file's pages between processes, instead of reading it onto huge pages.
  bool map = false;
  /// Check every byte. Without it, only the header, the table and the length are checked.
  bool checksums = true;
  unsigned threads = 0;
};

struct QueryOptions {
  unsigned threads = 0;  ///< 0: all
  Backend backend = Backend::automatic;
  Strand strand = Strand::automatic;  ///< for count, locate, tally, mems and shares
  /// For count, locate and tally: the most substitutions in a hit, up to 3. If it is set, or with
  /// `iupac`, a letter of a nucleotide text that is not A, C, G, T or U is a mismatch.
  std::optional<unsigned> mismatches = {};
  bool iupac = false;  ///< A pattern's R, Y, N and the like stand for their letters.
};

/// For Index::next.
struct NextOptions {
  std::uint64_t top = ~std::uint64_t{0};  ///< the most symbols to give for a pattern
  bool backoff = false;  ///< use the pattern's longest suffix that has a next symbol
};

/// The backends that this build can run on this machine, without `automatic`.
std::vector<Backend> available_backends();

/// The names that the command line uses.
std::string_view name(Backend backend);
std::string_view name(Format format);
std::string_view name(Holder holder);
std::string_view name(Layout layout);
std::string_view name(Only only);
std::string_view name(PatternFormat format);
std::string_view name(PrefixStructure prefix);
std::string_view name(Strand strand);

}  // namespace sufsync
