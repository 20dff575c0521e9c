/// @file
/// The index, and what its queries return.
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

/// Every file has fewer symbols than this. A folder of shards may have more.
inline constexpr std::uint64_t max_text_size = std::uint64_t{1} << 40;

/// The answer where there is none.
inline constexpr std::uint64_t npos = ~std::uint64_t{0};

/// A range of ranks or positions. It includes `begin`, and leaves out `end`.
struct Interval {
  std::uint64_t begin = 0;  ///< the first rank or position
  std::uint64_t end = 0;    ///< one past the last

  /// Returns how many it has.
  [[nodiscard]] std::uint64_t size() const { return end - begin; }
  /// Compares every field.
  bool operator==(const Interval&) const = default;
};

/// A part of the text that no match crosses: a sequence, a document or a file.
struct Record {
  std::string_view name;  ///< its name, which is valid as long as the index
  Interval positions;     ///< where it lies in the text
};

/// A super-maximal exact match (SMEM): a stretch of a pattern that occurs in the text, and cannot
/// be extended either way.
struct Mem {
  std::uint64_t pattern = 0;  ///< the number of the pattern in its batch
  std::uint64_t begin = 0;    ///< where the match starts in the pattern
  std::uint64_t end = 0;      ///< where it ends in the pattern
  std::uint64_t count = 0;    ///< how often it occurs, on the strands that were searched
  /// The ranks of its hits. In a text with both T and U they cover only one spelling, and
  /// Index::locate_mems gives the hits of all. For a folder of shards they are empty.
  Interval forward;
  /// The ranks of its reverse complement's hits.
  Interval reverse;
};

/// A symbol, and how often it follows a pattern.
struct Follower {
  std::uint32_t symbol = 0;  ///< a byte or a token
  std::uint64_t count = 0;   ///< how often it follows

  /// Compares every field.
  bool operator==(const Follower&) const = default;
};

/// A span of a record that is covered by repeated strings.
struct Repeat {
  std::uint64_t record = 0;  ///< the record's number
  std::uint64_t begin = 0;   ///< counted from the record's start
  std::uint64_t end = 0;     ///< counted from the record's start

  /// Compares every field.
  bool operator==(const Repeat&) const = default;
};

/// What a search with edits tells of a hit, beside its position.
struct Edited {
  std::uint32_t edits = 0;  ///< the edits between the pattern and the hit
  /// The hit's length in the text. Of the strings with fewest edits that end where it does, it is
  /// the one whose length is nearest the pattern's, and then the longer.
  std::uint32_t length = 0;

  /// Compares every field.
  bool operator==(const Edited&) const = default;
};

/// Some of the hits of one pattern. The hits of each strand are in order, and come after those of
/// any earlier part. The spans are valid only during the call that gives them.
struct HitPart {
  std::uint64_t pattern = 0;  ///< the number of the pattern in its batch
  /// The positions at which the pattern starts.
  std::span<const std::uint64_t> forward;
  /// The positions at which its reverse complement starts, in the text as it was indexed.
  std::span<const std::uint64_t> reverse;
  /// The number of mismatches of each forward hit, if QueryOptions::mismatches is set.
  std::span<const std::uint8_t> forward_mismatches;
  /// The same for each reverse hit.
  std::span<const std::uint8_t> reverse_mismatches;
  /// The edits and the length of each forward hit, in a search with edits.
  std::span<const Edited> forward_edits = {};
  /// The same for each reverse hit.
  std::span<const Edited> reverse_edits = {};

  /// Returns the mismatches or the edits of hit `i` of a strand, or 0 if the search was exact.
  [[nodiscard]] std::uint32_t differences(bool is_reversed, std::size_t i) const {
    const auto edits = is_reversed ? reverse_edits : forward_edits;
    const auto mismatches = is_reversed ? reverse_mismatches : forward_mismatches;
    return !edits.empty() ? edits[i].edits : mismatches.empty() ? 0 : mismatches[i];
  }
  /// Returns the positions that hit `i` of a strand covers, given the length of the pattern.
  [[nodiscard]] Interval positions(bool is_reversed, std::size_t i, std::uint64_t length) const {
    const auto edits = is_reversed ? reverse_edits : forward_edits;
    const std::uint64_t begin = (is_reversed ? reverse : forward)[i];
    return {begin, begin + (edits.empty() ? length : edits[i].length)};
  }
};

/// A hit, with the text around it. The spans are of the text as it was indexed, and are valid only
/// during the call that gives them.
struct HitInContext {
  std::uint64_t pattern = 0;      ///< the number of the pattern in its batch
  std::uint64_t record = 0;       ///< the record's number
  std::uint64_t offset = 0;       ///< where the match starts in the record
  bool is_reversed = false;       ///< whether the match is of the pattern's reverse complement
  std::uint32_t differences = 0;  ///< its mismatches or edits
  std::span<const std::uint32_t> before = {};  ///< the symbols before the match
  std::span<const std::uint32_t> match = {};   ///< those of the match
  std::span<const std::uint32_t> after = {};   ///< those after it
};

/// A string that the text has often.
struct FrequentString {
  std::uint64_t count = 0;             ///< how often it occurs
  std::uint64_t records = 0;           ///< how many records have it
  std::vector<std::uint32_t> symbols;  ///< its bytes or tokens

  /// Compares every field.
  bool operator==(const FrequentString&) const = default;
};

/// A product of a PCR: a stretch from one primer to the other, with both.
struct Amplicon {
  std::uint64_t pair = 0;        ///< the number of the pair of primers
  std::uint64_t record = 0;      ///< the record's number
  std::uint64_t begin = 0;       ///< counted from the record's start
  std::uint64_t end = 0;         ///< counted from the record's start
  std::uint64_t mismatches = 0;  ///< of both primers together
  bool is_reversed = false;      ///< whether the forward primer lies on the reverse strand

  /// Compares every field.
  bool operator==(const Amplicon&) const = default;
};

/// How many hits of a pattern lie in one holder: a record, a file, a sample or a haplotype.
struct Holding {
  std::uint64_t holder = 0;  ///< an index into Index::holders
  std::uint64_t count = 0;   ///< the number of hits

  /// Compares every field.
  bool operator==(const Holding&) const = default;
};

/// How well the text predicts one symbol of a pattern. The symbol's *context* is the longest string
/// that ends just before it in the pattern, and occurs in the text.
struct Score {
  std::uint64_t length = 0;  ///< the length of the context
  /// How often the context occurs; for an empty one, the number of symbols in all records, on
  /// each strand that is searched.
  std::uint64_t context = 0;
  std::uint64_t count = 0;  ///< how often the symbol follows the context

  /// Compares every field.
  bool operator==(const Score&) const = default;
};

/// A row of Index::windows. Without conditions it is a longest range of starts whose windows have
/// the same count. With conditions it is a longest stretch all of whose windows meet them.
struct WindowRow {
  std::uint64_t sequence = 0;  ///< the number of the pattern in its batch, or of the record
  std::uint64_t begin = 0;     ///< counted from the sequence's start
  std::uint64_t end = 0;       ///< counted from the sequence's start
  std::uint64_t count = 0;     ///< the occurrences or the holders of each window; 0 with conditions

  /// Compares every field.
  bool operator==(const WindowRow&) const = default;
};

/// For how many patterns one holder covers most.
struct Votes {
  std::uint64_t alone = 0;  ///< the patterns of which it covers more than any other holder
  std::uint64_t tied = 0;   ///< the patterns of which it covers most, and so does another

  /// Compares every field.
  bool operator==(const Votes&) const = default;
};

/// Where a holder has a maximal unique match (MUM).
struct MumPlace {
  std::uint64_t position = 0;  ///< of its leftmost symbol, in the text as it was indexed
  bool is_reversed = false;    ///< whether the text has the reverse complement there

  /// Compares every field.
  bool operator==(const MumPlace&) const = default;
};

/// A part of the text, as a user names it.
struct Region {
  Interval positions;        ///< where it lies in the text
  bool is_reversed = false;  ///< whether a line of BED gave it the strand `-`
  std::string title;         ///< its name, for the header of a FASTA record
};

/// What Index::info tells about an index.
struct Info {
  std::uint64_t n = 0;           ///< symbols, with the separators between records
  std::uint64_t sigma = 0;       ///< distinct symbols, without the record separator
  std::uint64_t records = 0;     ///< the number of records
  Layout layout = Layout::sync;  ///< how it is stored
  /// The sync layout's prefix structure; `automatic` in the walk layout.
  PrefixStructure prefix = PrefixStructure::automatic;
  Only only = Only::both;  ///< which arrays it holds
  unsigned tau = 0;        ///< the sync layout's tau; 0 in the walk layout
  unsigned stride = 0;     ///< the walk layout's distance between samples; 0 in the sync layout
  unsigned format_version = 0;         ///< the version of its file format
  std::uint64_t bytes = 0;             ///< the size of the file
  double bits_per_symbol = 0;          ///< the size of the file divided by n; 0 for an empty text
  std::uint64_t packed_text_bits = 0;  ///< the size of the text, if that is packed
  /// The bits that any SA or ISA index needs on the worst text of this n and sigma. An index of a
  /// repetitive text can take fewer.
  double worst_case_bound_bits = 0;
  /// The name and size of each part of the file; the sizes add up to `bytes`.
  std::vector<std::pair<std::string, std::uint64_t>> parts;
  unsigned levels = 0;  ///< the sync layout's number of levels; 0 in the walk layout
  /// What the inputs were read as; `automatic` if they had several formats.
  Format input_format = Format::bytes;
  bool lcp = false;          ///< whether it has the LCP array
  bool searchable = true;    ///< whether it has the arrays that its layout needs to find patterns
  bool fast_search = false;  ///< whether it has the tables of BuildOptions::fast_search
  /// How many shards a folder has; 0 for a file. Where they differ in their layout, that is
  /// `automatic`, and where they differ in a number, that is 0. Their sizes are added.
  std::uint64_t shards = 0;
  /// With BuildOptions::fold, the version of Unicode that folded the text; otherwise empty.
  std::string fold = {};

  /// The name of `input_format`, or "mixed".
  [[nodiscard]] std::string_view input_format_name() const {
    return input_format == Format::automatic ? "mixed" : name(input_format);
  }
};

/// An index of a text. It answers suffix array (SA) and inverse suffix array (ISA) queries,
/// searches for patterns, and can give the text back.
///
/// Everything is 0-based, and there is no sentinel. An Index is immutable, cheap to copy, and safe
/// to query from many threads. Failures throw Error.
///
/// An index is a file, or a folder of *shards*, each of which is a file with some whole records. A
/// folder answers as one file of all its records would, except that a `limit` may keep other hits.
/// But it has no ranks, so its `sa`, `isa`, `lcp` and `ranks` throw Error, and so does its `save`.
class Index {
 public:
  /// Indexes a text of bytes. The text is one record or, with BuildOptions::separator, several that
  /// are named by their numbers. Throws UsageError for bad options, and Error if the size or the
  /// memory that they allow is too small.
  static Index build(std::span<const std::uint8_t> text, const BuildOptions& options = {});
  /// Indexes a text of 16-bit tokens, in the same way.
  static Index build(std::span<const std::uint16_t> text, const BuildOptions& options = {});
  /// Indexes a text of 32-bit tokens, in the same way.
  static Index build(std::span<const std::uint32_t> text, const BuildOptions& options = {});

  /// Indexes files and folders, as `sufsync build` reads them. "-" is standard input. Throws as
  /// `build` does, and Error for a file that is missing or malformed.
  static Index build_from_files(std::span<const std::filesystem::path> inputs,
                                const BuildOptions& options = {});

  /// Indexes files and folders as a folder of shards, as `sufsync build --sharded` does, and maps
  /// that. Throws as Builder::for_folder and `build_from_files` do.
  static Index build_sharded(std::span<const std::filesystem::path> inputs,
                             const std::filesystem::path& folder, const BuildOptions& options = {});
  /// Adds the records of files to a saved index, as `sufsync add` does. Builder::adding_to has the
  /// details.
  static void add(const std::filesystem::path& index, std::span<const std::filesystem::path> inputs,
                  const BuildOptions& options = {});

  /// Reads a saved index of any released version, or a folder of shards. Throws Error if it or a
  /// shard is missing or damaged.
  static Index open(const std::filesystem::path& path, const OpenOptions& options = {});

  /// Writes the index to a file. It replaces an earlier index atomically, and any other file only
  /// if it was built with BuildOptions::force. If it fails, it throws Error and leaves the path as
  /// it was.
  void save(const std::filesystem::path& path) const;

  /// Checks every answer against the files that the index was built from. Throws if one is wrong.
  void verify(std::span<const std::filesystem::path> inputs, const Progress& progress = {}) const;

  /// As `verify`, for files that list_inputs has listed.
  void verify_listed(std::span<const InputPart> inputs, const Progress& progress = {}) const;

  /// Returns n, the number of symbols and of suffixes. It includes the separators between records.
  [[nodiscard]] std::uint64_t size() const;
  /// Returns the index's parameters, and the sizes of its parts.
  [[nodiscard]] Info info() const;

  /// Returns the files of a folder's shards in order, or nothing for a file. Each opens as an
  /// Index.
  [[nodiscard]] std::vector<std::filesystem::path> shards() const;

  /// Returns what kind of symbols the text has.
  [[nodiscard]] Content content() const;
  /// Whether its text is nucleotides, so that a search can take both strands.
  [[nodiscard]] bool has_strands() const;
  /// Returns the patterns as an index that was built with BuildOptions::fold takes them, or nothing
  /// if that is as they are. Every search folds its patterns itself, and its positions and lengths
  /// in a pattern are those of the folded one.
  [[nodiscard]] std::optional<Patterns> folded(const Patterns& patterns) const;
  /// Throws Error unless this backend itself can do the job on this index. The queries are less
  /// strict: some fall back to the CPU.
  void check_support(Job job, Backend backend) const;

  /// Returns where the suffix of this rank starts. Throws RangeError unless the rank is below n,
  /// and Error if the index was built without this array.
  [[nodiscard]] std::uint64_t sa(std::uint64_t rank) const;
  /// Returns the rank of the suffix that starts at this position. Throws as `sa` does.
  [[nodiscard]] std::uint64_t isa(std::uint64_t position) const;

  /// Answers a batch of SA queries. Answer k belongs to query k. The output must have the input's
  /// size, and may be the input itself. A query that is out of range throws RangeError before any
  /// answer is written.
  void sa(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> positions,
          const QueryOptions& how = {}) const;
  /// Answers a batch of ISA queries, in the same way.
  void isa(std::span<const std::uint64_t> positions, std::span<std::uint64_t> ranks,
           const QueryOptions& how = {}) const;

  /// Answers a batch of SA queries in 32 bits. If an answer needs more, it throws before any answer
  /// is written.
  void sa(std::span<const std::uint32_t> ranks, std::span<std::uint32_t> positions,
          const QueryOptions& how = {}) const;
  /// Answers a batch of ISA queries in 32 bits, in the same way.
  void isa(std::span<const std::uint32_t> positions, std::span<std::uint32_t> ranks,
           const QueryOptions& how = {}) const;

  /// Returns how many symbols the suffix of this rank shares with the suffix of the rank before, or
  /// 0 for rank 0. A separator matches nothing. Throws as `sa` does, and Error if the index was
  /// built without BuildOptions::lcp.
  [[nodiscard]] std::uint64_t lcp(std::uint64_t rank) const;
  /// Answers a batch of LCP queries, as `sa` does.
  void lcp(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> lengths,
           const QueryOptions& how = {}) const;
  /// Answers a batch of LCP queries in 32 bits, as `sa` does.
  void lcp(std::span<const std::uint32_t> ranks, std::span<std::uint32_t> lengths,
           const QueryOptions& how = {}) const;

  /// Finds the spans of the text that are covered by repeated strings of `min_length` symbols, and
  /// calls `receive` for each in order, on this thread. Spans that overlap or touch are merged.
  ///
  /// `keep_first` leaves out the first occurrence of each string, and those that overlap it. Only
  /// one strand counts, whatever `how` says. In nucleotide FASTA or FASTQ a string with an N does
  /// not count, and in JSON Lines a span shrinks to whole letters.
  ///
  /// Throws UsageError for a length of 0. Throws Error if the index has no LCP array, and for the
  /// backends thrust and cuda.
  void repeats(std::uint64_t min_length, const std::function<void(const Repeat&)>& receive,
               bool keep_first = false, const QueryOptions& how = {}) const;

  /// As `repeats`, but a string also repeats if its reverse complement occurs at another place. It
  /// needs no LCP array, and throws as `text_windows` does with Strand::both.
  void repeats_on_both_strands(std::uint64_t min_length,
                               const std::function<void(const Repeat&)>& receive,
                               const QueryOptions& how = {}, const Progress& progress = {}) const;

  /// Returns the `top` commonest strings of `min_length` symbols that repeat. Each is extended both
  /// ways while all its occurrences agree, and is listed once. The commonest come first, and then
  /// the longest. In nucleotide FASTA or FASTQ, none has an N.
  ///
  /// In a folder the counts are exact, and `notice` is told if a string that no one shard has often
  /// may be missing. Throws as `repeats` does, and Error unless the index has both arrays.
  [[nodiscard]] std::vector<FrequentString> frequent(std::uint64_t min_length,
                                                     std::uint64_t top = 100,
                                                     const QueryOptions& how = {},
                                                     const Notice& notice = {}) const;

  /// Finds the ranks of the suffixes that start with each pattern, or {0, 0} if there are none. No
  /// match crosses a record, and an empty pattern matches at every position. For an index of FASTA
  /// or FASTQ, patterns are upper-cased. In the sync layout without fast search, thrust and cuda
  /// search on the CPU.
  ///
  /// Throws UsageError unless the output has one entry for each pattern, and if `how` asks for both
  /// strands, mismatches or IUPAC codes. Throws Error if the index lacks an array that its search
  /// needs (Info::searchable).
  void ranks(const Patterns& patterns, std::span<Interval> ranks,
             const QueryOptions& how = {}) const;
  /// Counts how often each pattern occurs. Strand::both adds the count of its reverse complement,
  /// and throws Error unless the index is of nucleotides and the backend can search it. Edits need
  /// both arrays, and more than a pattern may have throw UsageError. Otherwise it works as `ranks`
  /// does.
  void count(const Patterns& patterns, std::span<std::uint64_t> counts,
             const QueryOptions& how = {}) const;

  /// Receives a pattern's number and the positions of its hits, in order. The positions are valid
  /// only during the call.
  using Hits = std::function<void(std::uint64_t pattern, std::span<const std::uint64_t> positions)>;
  /// Finds where each pattern occurs, and calls `receive` for each in turn, on this thread. With a
  /// `limit`, it gives that many hits at most: forward hits first, and on each strand those of
  /// lowest rank, whatever their mismatches. With edits it gives the first ones in the text. Throws
  /// as `count` does, and Error for an index without SA.
  void locate(const Patterns& patterns, const Hits& receive, std::uint64_t limit = npos,
              const QueryOptions& how = {}) const;

  /// As Hits, with the hits of the pattern apart from those of its reverse complement. Both are
  /// positions at which the match starts in the text as it was indexed.
  using StrandHits =
      std::function<void(std::uint64_t pattern, std::span<const std::uint64_t> forward,
                         std::span<const std::uint64_t> reverse)>;
  /// As `locate`, but keeps the two strands apart. `limit` holds for both together, and forward
  /// hits are taken first.
  void locate_by_strand(const Patterns& patterns, const StrandHits& receive,
                        std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// Receives some of the hits of one pattern.
  using HitParts = std::function<void(const HitPart&)>;
  /// As `locate_by_strand`, but in bounded memory. It calls `receive` once for each pattern, or
  /// several times for a pattern with many hits.
  void locate_in_parts(const Patterns& patterns, const HitParts& receive,
                       std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// As `locate`, but calls `receive` for each hit with up to `context` symbols on each side. Those
  /// stop at the record's ends and, in text, at whole letters of UTF-8. It needs both arrays.
  void locate_with_context(const Patterns& patterns, std::uint64_t context,
                           const std::function<void(const HitInContext&)>& receive,
                           std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// Aligns a pattern with some of its hits on one strand, and returns a CIGAR of `=`, `X`, `I` and
  /// `D` for each. It reads along the text, as in PAF and SAM. `how` must be what gave the hits.
  /// Throws as `extract` does, and Error for edits in a pattern of over 255 distinct symbols.
  [[nodiscard]] std::vector<std::string> cigars(std::span<const std::uint32_t> pattern,
                                                std::span<const Interval> hits, bool is_reversed,
                                                const QueryOptions& how = {}) const;

  /// Finds the products of pairs of primers: each hit of the forward one with each hit of the
  /// reverse one that faces it without overlap, within `max_length`. It calls `receive` by pair and
  /// then by position, on this thread. Both strands and IUPAC's codes always count, and the
  /// mismatches and fixed symbols of `how` hold for each primer.
  ///
  /// Throws as `locate` does, and Error if the primers of a pair have over 2^24 hits.
  void amplicons(const Patterns& forward, const Patterns& reverse,
                 const std::function<void(const Amplicon&)>& receive,
                 std::uint64_t max_length = 5000, const QueryOptions& how = {}) const;

  /// Returns the number of the first pattern that has an IUPAC code for several bases which the
  /// text lacks, or npos if none has. Such a pattern has no hit without QueryOptions::iupac.
  [[nodiscard]] std::uint64_t first_degenerate(const Patterns& patterns) const;
  /// Returns the number of the first pattern that seems to be of another kind than the text, or
  /// npos if none does. Those are a protein against nucleotides, and DNA against other sequences.
  /// It reads only the first 32 symbols of each pattern.
  [[nodiscard]] std::uint64_t first_foreign(const Patterns& patterns) const;
  /// Returns what to tell a user of such a pattern, in words that follow its name.
  [[nodiscard]] std::string_view why_foreign() const;

  /// Returns the names of the holders that `tally` numbers, in the order of their first records.
  /// For Holder::file it throws Error if the index is of format version 1 or 2.
  [[nodiscard]] std::vector<std::string> holders(Holder by = Holder::record) const;
  /// Returns the number of the holder with this name, or npos if there is none. A record is named
  /// as `find_label` takes it. Throws as that and `holders` do.
  [[nodiscard]] std::uint64_t find_holder(std::string_view name, Holder by = Holder::record) const;
  /// Returns the number of the holder that a record belongs to. Throws as `record` and `holders`
  /// do.
  [[nodiscard]] std::uint64_t holder_of(std::uint64_t record, Holder by) const;
  /// Returns Holder::file if the index knows of several files, and otherwise Holder::record.
  [[nodiscard]] Holder default_holder() const;
  /// Receives a pattern's number and, in order, the holders that have a hit. They are valid only
  /// during the call.
  using Holdings = std::function<void(std::uint64_t pattern, std::span<const Holding> holdings)>;
  /// Counts the hits of each pattern in each record, file, sample or haplotype. It calls `receive`
  /// for each pattern in turn, on this thread. Throws as `locate` and `holders` do.
  void tally(const Patterns& patterns, const Holdings& receive, Holder by = Holder::record,
             const QueryOptions& how = {}) const;

  /// As Holdings, with the fewest edits or mismatches of any hit in each holder.
  using EditedHoldings =
      std::function<void(std::uint64_t pattern, std::span<const Holding> holdings,
                         std::span<const std::uint32_t> fewest)>;
  /// As `tally`, and also tells how near each holder's best hit is.
  void tally_with_edits(const Patterns& patterns, const EditedHoldings& receive,
                        Holder by = Holder::record, const QueryOptions& how = {}) const;

  /// Returns, in order, the holders that have a hit of every pattern. Throws as `tally` does.
  [[nodiscard]] std::vector<std::uint64_t> holders_of_all(const Patterns& patterns,
                                                          Holder by = Holder::record,
                                                          const QueryOptions& how = {}) const;

  /// Returns whether each pattern shares `min_length` symbols in a row with the text, that is,
  /// whether `mems` would find a match in it.
  [[nodiscard]] std::vector<bool> shares(const Patterns& patterns, std::uint64_t min_length,
                                         const QueryOptions& how = {}) const;

  /// Counts the symbols of each pattern that are covered, and calls `receive` for each pattern in
  /// turn, on this thread. With CoverOptions::by it gives the holders that cover any symbol, and
  /// without it the whole text as holder 0. Strands and N are as in `mems`.
  ///
  /// Throws UsageError for options that do not go together, and Error as `mems` and `tally` do.
  void cover(const Patterns& patterns, const Holdings& receive, const CoverOptions& options,
             const QueryOptions& how = {}) const;
  /// As `cover` with CoverOptions::best, but adds each pattern to the votes of its best holders.
  /// `votes` is given an entry for each holder, and may hold the votes of earlier batches.
  void cover_summary(const Patterns& patterns, std::vector<Votes>& votes,
                     const CoverOptions& options, const QueryOptions& how = {}) const;
  /// Receives a pattern's number, and stretches of it in order. They are valid only during the
  /// call.
  using Spans = std::function<void(std::uint64_t pattern, std::span<const Interval> spans)>;
  /// As `cover`, but gives the covered stretches. Those that overlap or touch are merged.
  void cover_spans(const Patterns& patterns, const Spans& receive, const CoverOptions& options,
                   const QueryOptions& how = {}) const;

  /// Receives one row of `windows`.
  using WindowRows = std::function<void(const WindowRow&)>;
  /// Finds how often each window of each pattern occurs, or which windows meet some conditions. It
  /// calls `receive` with the rows in order, on this thread. Strands and N are as in `mems`, and a
  /// window that is its own reverse complement counts each place once.
  ///
  /// Throws UsageError for options that do not go together, Error for the name of a holder that
  /// does not exist, and Error as `mems` does. To look at holders it needs SA.
  void windows(const Patterns& patterns, const WindowRows& receive, const WindowOptions& options,
               const QueryOptions& how = {}) const;
  /// As `windows`, along the text's own records. It needs ISA.
  void text_windows(const WindowRows& receive, const WindowOptions& options,
                    const QueryOptions& how = {}) const;
  /// Returns, in order, each count that some window of the text has, with the number of distinct
  /// windows that have it. With both strands, a window and its reverse complement are one. Throws
  /// as `text_windows` does.
  [[nodiscard]] std::vector<std::pair<std::uint64_t, std::uint64_t>> window_histogram(
      std::uint64_t length, const QueryOptions& how = {}, const Progress& progress = {}) const;

  /// Receives the length of a MUM, and its place in each holder. Those are valid only during the
  /// call.
  using Mums = std::function<void(std::uint64_t length, std::span<const MumPlace> places)>;
  /// Finds the maximal unique matches (MUMs): the strings that occur exactly once in each holder,
  /// and cannot be extended in all of them at once. It calls `receive` in the order of the first
  /// holder's positions, on this thread. Strands and N are as in `mems`.
  ///
  /// Throws Error unless there are two holders or more and both arrays, and as `mems` does.
  void mums(const Mums& receive, const MumOptions& options = {},
            const QueryOptions& how = {}) const;

  /// Writes a Score for each symbol of each pattern, in order. With Strand::both, contexts and
  /// counts take both strands, as in `count`. Throws UsageError unless the output has exactly that
  /// size, and Error as `next` does.
  void score(const Patterns& patterns, std::span<Score> scores, const QueryOptions& how = {}) const;

  /// Returns the super-maximal exact matches of at least `min_length` symbols, ordered by pattern
  /// and then by begin. On an index of nucleotides, N matches nothing.
  ///
  /// Throws UsageError for a `min_length` of 0. Throws Error for the backends thrust and cuda, and
  /// for Strand::both unless the index is of nucleotides.
  [[nodiscard]] std::vector<Mem> mems(const Patterns& patterns, std::uint64_t min_length = 19,
                                      const QueryOptions& how = {}) const;

  /// Receives the matches of some consecutive patterns. They are valid only during the call.
  using MemParts = std::function<void(std::span<const Mem> mems)>;
  /// As `mems`, but holds the matches of only a few patterns at a time. It calls `receive` with
  /// them in order, on this thread.
  void mems_in_parts(const Patterns& patterns, const MemParts& receive,
                     std::uint64_t min_length = 19, const QueryOptions& how = {}) const;

  /// Finds where matches occur. It calls `receive` for each of `mems` in turn, with its number and
  /// up to `limit` of its hits, as `locate_by_strand` does. `patterns` and `how` must be those that
  /// gave the matches.
  void locate_mems(const Patterns& patterns, std::span<const Mem> mems, const StrandHits& receive,
                   std::uint64_t limit = npos, const QueryOptions& how = {}) const;

  /// Receives a pattern's number, how many of its last symbols were used, and the symbols that
  /// follow those. The commonest symbol comes first, and ties are in the order of the symbols. They
  /// are valid only during the call.
  using Followers = std::function<void(std::uint64_t pattern, std::uint64_t length,
                                       std::span<const Follower> followers)>;
  /// Finds which symbols follow each pattern in the text, and how often. It calls `receive` for
  /// each pattern in turn, on this thread. The end of a record is not a symbol. Throws Error for an
  /// index of one array, and for the backends thrust and cuda.
  void next(const Patterns& patterns, const Followers& receive, const NextOptions& options = {},
            const QueryOptions& how = {}) const;

  /// As Followers, with how many records end after the symbols that were used.
  using FollowersAndEnds =
      std::function<void(std::uint64_t pattern, std::uint64_t length,
                         std::span<const Follower> followers, std::uint64_t ends)>;
  /// As `next`, and also counts the records that end after the pattern. If the pattern is not empty
  /// and NextOptions::top is not set, the counts and the ends add up to the pattern's own count.
  void next_with_ends(const Patterns& patterns, const FollowersAndEnds& receive,
                      const NextOptions& options = {}, const QueryOptions& how = {}) const;

  /// Returns the ranks of one pattern. A batch costs far less for each pattern.
  [[nodiscard]] Interval ranks(std::string_view pattern) const;
  /// Counts one pattern.
  [[nodiscard]] std::uint64_t count(std::string_view pattern) const;
  /// Returns the positions of one pattern, in order.
  [[nodiscard]] std::vector<std::uint64_t> locate(std::string_view pattern,
                                                  std::uint64_t limit = npos) const;

  /// Writes the symbols of the ranges, one range after another. It runs on the CPU with every
  /// backend.
  ///
  /// A separator between records is written as a newline, but in an index of tokens it throws
  /// RangeError. So does a range outside the text. Throws UsageError unless the output has the
  /// ranges' total size, and Error for an index without ISA.
  void extract(std::span<const Interval> ranges, std::span<std::uint32_t> symbols,
               const QueryOptions& how = {}) const;
  /// As `extract`, for an index of bytes.
  void extract_bytes(std::span<const Interval> ranges, std::span<char> bytes,
                     const QueryOptions& how = {}) const;
  /// Returns the bytes from `begin` up to `end`, for an index of bytes.
  [[nodiscard]] std::string extract(std::uint64_t begin, std::uint64_t end) const;

  /// Replaces extracted letters by those of the other strand. It writes U in place of T if the text
  /// has U. Throws Error unless has_strands().
  void reverse_complement(std::span<char> letters) const;

  /// Returns the number of records, which is at least one.
  [[nodiscard]] std::uint64_t records() const;
  /// Returns a record's name and positions. Throws RangeError unless the number is below records().
  [[nodiscard]] Record record(std::uint64_t number) const;
  /// Returns a label that names this record and no other in a region or a line of BED. It is the
  /// record's name, or NAME#K if other records share that name. Control bytes are escaped. Throws
  /// as `record` does.
  [[nodiscard]] std::string record_label(std::uint64_t number) const;
  /// Returns the number of the record that a label names, or npos if there is none. A label is a
  /// record's name, what `record_label` returns, or `#K` for record number K. Throws Error for a
  /// name that several records share.
  [[nodiscard]] std::uint64_t find_label(std::string_view label) const;
  /// Returns the name of the file that a record came from, as the build named it. Throws as
  /// `record` does, and Error for an index of format version 1 or 2.
  [[nodiscard]] std::string_view record_file(std::uint64_t number) const;
  /// Returns the number of the record that holds a position. A separator belongs to the record
  /// before it. Throws RangeError unless the position is below n.
  [[nodiscard]] std::uint64_t record_at(std::uint64_t position) const;
  /// Returns the number of the record with this name, or npos if there is none. Throws Error if
  /// several have it.
  [[nodiscard]] std::uint64_t find_record(std::string_view name) const;

  /// Returns the positions of a region as `sufsync extract` takes it, such as "chr1:101-160".
  /// Throws Error if it names no record or several, and RangeError if it lies outside its record or
  /// the text.
  [[nodiscard]] Interval region(std::string_view region, const Notice& notice = {}) const;

  /// Reads files of regions or BED as `sufsync extract -i` does, and calls `receive` for each
  /// region. Throws Error for a bad file, or a region that `extract` would refuse.
  void read_regions(std::span<const std::filesystem::path> paths,
                    const std::function<void(const Region&)>& receive,
                    const RegionOptions& options = {}) const;

  /// Reads a file of patterns as `sufsync count -i` does, and calls `receive` for each batch. An
  /// empty read becomes the symbol empty_read(), which matches nothing. Throws Error for a bad
  /// file.
  void read_patterns(const std::filesystem::path& path,
                     const std::function<void(const PatternBatch&)>& receive,
                     PatternFormat format = PatternFormat::automatic,
                     const Notice& notice = {}) const;
  /// As `read_patterns`, for several files in turn. The patterns are numbered through all of them.
  void read_pattern_files(std::span<const std::filesystem::path> paths,
                          const std::function<void(const PatternBatch&)>& receive,
                          const PatternOptions& options = {}) const;

  /// @cond
  // These two are for the library's own use.
  explicit Index(std::shared_ptr<const detail::IndexData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::IndexData& data() const { return *data_; }
  /// @endcond

 private:
  std::shared_ptr<const detail::IndexData> data_;
};

}  // namespace sufsync
