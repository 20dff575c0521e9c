#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sufsync/error.hpp>
#include <sufsync/inputs.hpp>
#include <sufsync/options.hpp>
#include <sufsync/patterns.hpp>

namespace sufsync {

namespace detail {
struct IndexData;
}

inline constexpr std::uint64_t max_text_size = std::uint64_t{1} << 40;

/// The answer where there is none.
inline constexpr std::uint64_t npos = ~std::uint64_t{0};

/// Half-open.
struct Interval {
  std::uint64_t begin = 0, end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - begin; }
  bool operator==(const Interval&) const = default;
};

/// A part of the text that no match crosses: a sequence, a document or a file.
struct Record {
  std::string_view name;  ///< valid as long as the index
  Interval positions;
};

/// A part of a pattern that occurs in the text, and lies inside no longer such part.
struct Mem {
  std::uint64_t pattern = 0, begin = 0, end = 0;
  std::uint64_t count = 0;  ///< on the strands that were searched
  /// The ranks of its hits, and of its reverse complement's. In a text with both T and U they cover
  /// only one spelling; Index::locate_mems gives the hits of all.
  Interval forward, reverse;
};

/// A symbol, and how often it follows a pattern.
struct Follower {
  std::uint32_t symbol = 0;
  std::uint64_t count = 0;

  bool operator==(const Follower&) const = default;
};

/// A span of a record that repeats cover. It is counted from the record's start.
struct Repeat {
  std::uint64_t record = 0, begin = 0, end = 0;

  bool operator==(const Repeat&) const = default;
};

/// Some of a pattern's hits. Each strand's are in order, and come after those of any earlier part.
/// They are valid during the call that gives them.
struct HitPart {
  std::uint64_t pattern = 0;
  /// Where the pattern, and its reverse complement, starts in the text as it was indexed.
  std::span<const std::uint64_t> forward, reverse;
  /// For each of those, with QueryOptions::mismatches.
  std::span<const std::uint8_t> forward_mismatches, reverse_mismatches;
};

/// How many hits of a pattern one holder has.
struct Holding {
  std::uint64_t holder = 0, count = 0;

  bool operator==(const Holding&) const = default;
};

/// For a symbol of a pattern: the longest string that ends just before it and occurs in the text.
struct Score {
  std::uint64_t length = 0;
  std::uint64_t context = 0;  ///< how often that occurs; for the empty string, the records' symbols
  std::uint64_t count = 0;    ///< how often the symbol follows it

  bool operator==(const Score&) const = default;
};

/// A part of the text, as a user names it.
struct Region {
  Interval positions;
  bool is_reversed = false;  ///< by the strand `-` in BED
  std::string title;         ///< for a header of FASTA
};

struct Info {
  std::uint64_t n = 0;
  std::uint64_t sigma = 0;  ///< distinct symbols, without the record separator
  std::uint64_t records = 0;
  Layout layout = Layout::sync;
  PrefixStructure prefix = PrefixStructure::automatic;  ///< stays so in the walk layout
  Only only = Only::both;
  unsigned tau = 0;     ///< 0 in the walk layout
  unsigned stride = 0;  ///< 0 in the sync layout
  unsigned format_version = 0;
  std::uint64_t bytes = 0;     ///< of the file
  double bits_per_symbol = 0;  ///< of the file; 0 for an empty text
  std::uint64_t packed_text_bits = 0;
  /// What any SA or ISA index needs on some text of this n and sigma. A repetitive one can take
  /// less.
  double worst_case_bound_bits = 0;
  std::vector<std::pair<std::string, std::uint64_t>> parts;  ///< they add up to `bytes`
  unsigned levels = 0;  ///< of nested synchronizing sets; 0 in the walk layout
  /// What the inputs were read as; `automatic` if they had several formats.
  Format input_format = Format::bytes;
  bool lcp = false;          ///< whether it has the LCP array
  bool searchable = true;    ///< whether it has the arrays that its layout needs to find patterns
  bool fast_search = false;  ///< whether it has the tables of BuildOptions::fast_search

  /// The name of `input_format`, or "mixed".
  [[nodiscard]] std::string_view input_format_name() const {
    return input_format == Format::automatic ? "mixed" : name(input_format);
  }
};

/// The suffix array and inverse suffix array of a text. Everything is 0-based, with no sentinel.
/// Immutable, cheap to copy, and safe to query from many threads. Failures throw Error.
class Index {
 public:
  /// Indexes a text of bytes or tokens. It is one record, or with a separator several, named by
  /// their numbers. Throws UsageError for bad options, and Error if the size or the memory that
  /// they allow is too small.
  static Index build(std::span<const std::uint8_t> text, const BuildOptions& options = {});
  static Index build(std::span<const std::uint16_t> text, const BuildOptions& options = {});
  static Index build(std::span<const std::uint32_t> text, const BuildOptions& options = {});

  /// The same of files and folders, as `sufsync build` reads them. "-" is standard input. Throws
  /// Error too for a file that is missing or malformed.
  static Index build_from_files(std::span<const std::filesystem::path> inputs,
                                const BuildOptions& options = {});

  /// Reads a saved index of any released version. Throws Error if it is missing or damaged.
  static Index open(const std::filesystem::path& path, const OpenOptions& options = {});

  /// Replaces an index at `path` atomically, and any other file only if built with `force`.
  /// Throws Error if it cannot, and leaves the path as it was.
  void save(const std::filesystem::path& path) const;

  /// Checks every answer against the files that the index was built from. Throws if one is wrong.
  void verify(std::span<const std::filesystem::path> inputs, const Progress& progress = {}) const;

  /// The same for files that list_inputs has listed.
  void verify_listed(std::span<const InputPart> inputs, const Progress& progress = {}) const;

  /// n, the number of symbols and of suffixes.
  [[nodiscard]] std::uint64_t size() const;
  /// Its parameters, and where its bytes go.
  [[nodiscard]] Info info() const;

  /// What its symbols are.
  [[nodiscard]] Content content() const;
  /// Whether its text is nucleotides, so that a search can take both strands.
  [[nodiscard]] bool has_strands() const;
  /// Throws Error unless this backend itself can do the job on this index. The queries are less
  /// strict: some fall back to the CPU.
  void check_support(Job job, Backend backend) const;

  /// Where the suffix of this rank starts. Throws RangeError unless the rank is below n, and
  /// Error if the index was built without this array.
  [[nodiscard]] std::uint64_t sa(std::uint64_t rank) const;
  /// The rank of the suffix that starts here. Throws as `sa` does.
  [[nodiscard]] std::uint64_t isa(std::uint64_t position) const;

  /// Answer k belongs to query k. The output has the input's size, and may be the input itself. A
  /// query out of range throws RangeError before any answer is written.
  void sa(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> positions,
          const QueryOptions& how = {}) const;
  void isa(std::span<const std::uint64_t> positions, std::span<std::uint64_t> ranks,
           const QueryOptions& how = {}) const;

  /// An answer that needs more than 32 bits throws, before any answer is written.
  void sa(std::span<const std::uint32_t> ranks, std::span<std::uint32_t> positions,
          const QueryOptions& how = {}) const;
  void isa(std::span<const std::uint32_t> positions, std::span<std::uint32_t> ranks,
           const QueryOptions& how = {}) const;

  /// How many symbols the suffix of this rank shares with the one before; 0 for rank 0. A separator
  /// matches nothing. These work as `sa` does, and throw Error without BuildOptions::lcp.
  [[nodiscard]] std::uint64_t lcp(std::uint64_t rank) const;
  void lcp(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> lengths,
           const QueryOptions& how = {}) const;
  void lcp(std::span<const std::uint32_t> ranks, std::span<std::uint32_t> lengths,
           const QueryOptions& how = {}) const;

  /// Calls `receive` on this thread, in order, for the spans that are covered by strings of
  /// `min_length` symbols that occur twice or more. Spans that overlap or touch are merged.
  /// In nucleotide FASTA or FASTQ no such string has an N, and in JSON Lines a span shrinks to
  /// whole letters. `keep_first` leaves out each string's first occurrence. Throws UsageError for a
  /// length of 0, and Error without BuildOptions::lcp or for the backends thrust and cuda.
  void repeats(std::uint64_t min_length, const std::function<void(const Repeat&)>& receive,
               bool keep_first = false, const QueryOptions& how = {}) const;

  /// The ranks of the suffixes that start with each pattern, or {0, 0}. No match crosses a record.
  /// An empty pattern matches at every position. For an index of FASTA or FASTQ, patterns are
  /// upper-cased. With the sync layout and no fast search, thrust and cuda search on the CPU.
  /// Throws UsageError unless there is one answer for each pattern, and Error for a sync index of
  /// one array.
  void ranks(const Patterns& patterns, std::span<Interval> ranks,
             const QueryOptions& how = {}) const;
  /// How often each pattern occurs. Strand::both adds its reverse complement; it throws Error
  /// unless the index is of nucleotides and the backend can search it. Otherwise as `ranks`.
  void count(const Patterns& patterns, std::span<std::uint64_t> counts,
             const QueryOptions& how = {}) const;

  /// Takes a pattern's number and the positions of its hits, in order, which are valid during the
  /// call.
  using Hits = std::function<void(std::uint64_t pattern, std::span<const std::uint64_t> positions)>;
  /// Calls `receive` for each pattern in turn, on this thread, with its `limit` hits of lowest
  /// rank. Throws as `count` does, and Error for an index without SA.
  void locate(const Patterns& patterns, const Hits& receive, std::uint64_t limit = npos,
              const QueryOptions& how = {}) const;

  /// As Hits, with the hits of the pattern and of its reverse complement apart. Both are where the
  /// match starts in the text as it was indexed.
  using StrandHits =
      std::function<void(std::uint64_t pattern, std::span<const std::uint64_t> forward,
                         std::span<const std::uint64_t> reverse)>;
  /// As locate, which merges the two. `limit` holds for both together, and forward hits go first.
  void locate_by_strand(const Patterns& patterns, const StrandHits& receive,
                        std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  using HitParts = std::function<void(const HitPart&)>;
  /// As locate_by_strand, in bounded memory. Each pattern has one part, or several if it has many
  /// hits.
  void locate_in_parts(const Patterns& patterns, const HitParts& receive,
                       std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// The number of the first pattern that has one of IUPAC's codes for several bases, which the
  /// text lacks; or npos. Such a pattern has no hit without QueryOptions::iupac.
  [[nodiscard]] std::uint64_t first_degenerate(const Patterns& patterns) const;

  /// The names of the holders that `tally` numbers, in the order of their first records. Throws
  /// Error for files, if the index is of format version 1 or 2.
  [[nodiscard]] std::vector<std::string> holders(Holder by = Holder::record) const;
  /// Takes a pattern's number, and the holders that have a hit, in order. They are valid during the
  /// call.
  using Holdings = std::function<void(std::uint64_t pattern, std::span<const Holding> holdings)>;
  /// Calls `receive` for each pattern in turn, on this thread. Throws as `locate` and `holders` do.
  void tally(const Patterns& patterns, const Holdings& receive, Holder by = Holder::record,
             const QueryOptions& how = {}) const;

  /// Whether each pattern shares `min_length` symbols in a row with the text: whether it has a
  /// match of `mems`.
  [[nodiscard]] std::vector<bool> shares(const Patterns& patterns, std::uint64_t min_length,
                                         const QueryOptions& how = {}) const;

  /// One for each symbol of the patterns, in order. Throws UsageError unless there is room for
  /// exactly those, and Error as `next` does.
  void score(const Patterns& patterns, std::span<Score> scores, const QueryOptions& how = {}) const;

  /// The super-maximal exact matches of at least `min_length` symbols, by pattern and then begin.
  /// On an index of nucleotides, N matches nothing. Throws UsageError for a `min_length` of 0, and
  /// Error for the backends thrust and cuda, or for Strand::both on any other index.
  [[nodiscard]] std::vector<Mem> mems(const Patterns& patterns, std::uint64_t min_length = 19,
                                      const QueryOptions& how = {}) const;

  /// Calls `receive` with the number of each of `mems` in turn, and up to `limit` of its hits, as
  /// locate_by_strand does. `patterns` and `how` are those that gave the matches.
  void locate_mems(const Patterns& patterns, std::span<const Mem> mems, const StrandHits& receive,
                   std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// Takes a pattern's number, how many of its last symbols were used, and what follows those, by
  /// falling count and then symbol. They are valid during the call.
  using Followers = std::function<void(std::uint64_t pattern, std::uint64_t length,
                                       std::span<const Follower> followers)>;
  /// Calls `receive` for each pattern in turn, on this thread. A record's end is no symbol. Throws
  /// Error for an index of one array, and for the backends thrust and cuda.
  void next(const Patterns& patterns, const Followers& receive, const NextOptions& options = {},
            const QueryOptions& how = {}) const;

  /// As Followers, with how many records end after the symbols that were used.
  using FollowersAndEnds =
      std::function<void(std::uint64_t pattern, std::uint64_t length,
                         std::span<const Follower> followers, std::uint64_t ends)>;
  /// As next. For a pattern that is not empty, and with no `top`, the counts and the ends add up to
  /// its own count.
  void next_with_ends(const Patterns& patterns, const FollowersAndEnds& receive,
                      const NextOptions& options = {}, const QueryOptions& how = {}) const;

  /// As above, for one pattern. A batch costs far less for each.
  [[nodiscard]] Interval ranks(std::string_view pattern) const;
  [[nodiscard]] std::uint64_t count(std::string_view pattern) const;
  [[nodiscard]] std::vector<std::uint64_t> locate(std::string_view pattern,
                                                  std::uint64_t limit = npos) const;

  /// Writes the ranges' symbols one after another. A separator is a newline, or for tokens a
  /// RangeError, as is a range outside the text. Throws UsageError unless the output has their
  /// size, and Error for an index without ISA. It runs on the CPU with every backend.
  void extract(std::span<const Interval> ranges, std::span<std::uint32_t> symbols,
               const QueryOptions& how = {}) const;
  /// The same for an index of bytes.
  void extract_bytes(std::span<const Interval> ranges, std::span<char> bytes,
                     const QueryOptions& how = {}) const;
  /// The same for one range.
  [[nodiscard]] std::string extract(std::uint64_t begin, std::uint64_t end) const;

  /// Turns letters that were extracted into the other strand's, with U for T where the text has
  /// that. Throws Error unless has_strands().
  void reverse_complement(std::span<char> letters) const;

  /// How many records there are: at least one.
  [[nodiscard]] std::uint64_t records() const;
  /// Throws RangeError unless the number is below records().
  [[nodiscard]] Record record(std::uint64_t number) const;
  /// What names a record alone in a line of BED or a region: its name, or NAME#K if other records
  /// share that. Control bytes are escaped. Throws as `record` does.
  [[nodiscard]] std::string record_label(std::uint64_t number) const;
  /// The file that a record came from, by the name that a build gives a file. Throws as `record`
  /// does, and Error for an index of format version 1 or 2.
  [[nodiscard]] std::string_view record_file(std::uint64_t number) const;
  /// The number of the record that holds a position, or that its separator ends. Throws RangeError
  /// unless the position is below n.
  [[nodiscard]] std::uint64_t record_at(std::uint64_t position) const;
  /// The number of the record of this name, or npos. Throws Error if several have it.
  [[nodiscard]] std::uint64_t find_record(std::string_view name) const;

  /// The positions of a region as `sufsync extract` takes it, such as "chr1:101-160". Throws Error
  /// if it names no record or several, and RangeError if it lies outside.
  [[nodiscard]] Interval region(std::string_view region, const Notice& notice = {}) const;

  /// Reads files of regions or BED as `sufsync extract -i` does, and calls `receive` for each
  /// region. Throws Error for a bad file, or a region that `extract` would refuse.
  void read_regions(std::span<const std::filesystem::path> paths,
                    const std::function<void(const Region&)>& receive,
                    const RegionOptions& options = {}) const;

  /// Reads a file of patterns as `sufsync count -i` does, and calls `receive` for each batch. An
  /// empty read becomes the symbol 256, which matches nothing. Throws Error for a bad file.
  void read_patterns(const std::filesystem::path& path,
                     const std::function<void(const PatternBatch&)>& receive,
                     PatternFormat format = PatternFormat::automatic,
                     const Notice& notice = {}) const;
  /// The same for several files in turn, whose patterns are numbered on.
  void read_pattern_files(std::span<const std::filesystem::path> paths,
                          const std::function<void(const PatternBatch&)>& receive,
                          const PatternOptions& options = {}) const;

  /// For the library's own use.
  explicit Index(std::shared_ptr<const detail::IndexData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::IndexData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::IndexData> data_;
};

}  // namespace sufsync
