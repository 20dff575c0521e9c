// The command line's grammar and help, and its exit statuses.

#include <iostream>

#include <sufsync/error.hpp>

#include "host/base/amounts.hpp"
#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/cli/flags.hpp"
#include "host/cli/signals.hpp"

namespace sufsync::cli {
namespace {

const Names<Backend>& backend_names() {
  static const auto names =
      names_of({Backend::automatic, Backend::scalar, Backend::avx2, Backend::avx512, Backend::neon,
                Backend::thrust, Backend::cuda});
  return names;
}

Names<Format> format_names() {
  Names<Format> names;
  for (int number = 0; name(static_cast<Format>(number)) != "unknown"; ++number)
    names.emplace_back(name(static_cast<Format>(number)), static_cast<Format>(number));
  return names;
}

void add_threads(CLI::App& command, unsigned& threads) {
  add_number(command, "--threads", threads, 0, detail::max_threads,
             "Threads to use (default: all)");
}

/// Prints the examples under the help as they are written. Newer CLI11 would wrap them.
class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_footer(const CLI::App* /*app*/) const override { return {}; }
  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    return Formatter::make_help(app, std::move(name), mode) +
           (mode == CLI::AppFormatMode::Sub ? "" : Formatter::make_footer(app));
  }
};

class Grammar {
 public:
  Grammar() {
    app_.formatter(std::make_shared<HelpFormatter>());
    app_.set_version_flag("--version", "sufsync " SUFSYNC_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Examples:\n"
        "  sufsync build genome.fa.gz -o genome.sfx\n"
        "  sufsync locate genome.sfx GATTACA\n"
        "  sufsync sa genome.sfx 0 1 2\n"
        "  sufsync isa genome.sfx -i positions.txt -o ranks.txt\n\n"
        "`sufsync COMMAND --help` describes a command. Everything is 0-based.");
    add_build();
    add_queries({"sa", "rank", &Index::sa}, "Print where the suffixes of the given ranks start");
    add_queries({"isa", "position", &Index::isa},
                "Print the ranks of the suffixes at the given positions");
    add_queries({"lcp", "rank", &Index::lcp},
                "Print how many symbols each rank's suffix shares with the one before");
    add_repeats();
    add_searches();
    add_tally();
    add_ngrams();
    add_filter();
    add_dedup();
    add_extract();
    add_records();
    add_info();
    add_verify();
    add_bench();
  }

  void run(int argc, const char* const* argv) {
    try {
      app_.parse(shielded(
          app_, std::span(argv, static_cast<std::size_t>(argc)).subspan(argc == 0 ? 0 : 1)));
    } catch (const CLI::Success& success) {
      app_.exit(success);
      return;
    } catch (const CLI::ParseError& error) {
      if (app_.get_subcommands().empty() && argc > 1 && argv[1][0] != '-')
        throw UsageError("there is no command " + detail::quoted(argv[1]) + " (see --help)");
      std::string message = error.what();
      std::erase(message, shield);
      throw UsageError(detail::printable(message) + " (see --help)");
    }
    if (app_.get_subcommands().empty()) throw UsageError("a command is needed (see --help)");
  }

 private:
  CLI::App& add_command(const std::string& name, const std::string& summary,
                        const std::string& examples) {
    return *app_.add_subcommand(name, summary)->footer("Examples:\n" + examples);
  }

  CLI::App& add_reader(const std::string& name, const std::string& summary,
                       const std::string& examples) {
    CLI::App& command = add_command(name, summary, examples);
    add_path(command, "INDEX", index_.path, "An index from `sufsync build`")->required();
    command.add_flag("--no-check", index_.no_check,
                     "Map the index and skip its checksums, to start at once");
    add_threads(command, index_.how.threads);
    return command;
  }

  void add_backend(CLI::App& command) {
    add_choice(command, "--backend", index_.how.backend, backend_names(),
               "What answers (cuda compiles, but has not run on a GPU)");
  }

  void add_strand(CLI::App& command, const std::string& otherwise) {
    add_choice(command, "--strand", index_.how.strand, names_of({Strand::forward, Strand::both}),
               "both adds the reverse complement (default: " + otherwise + ")");
  }

  void add_inputs(CLI::App& command, const std::string& help) {
    add_words(command, "INPUT", "FILE", build_.inputs, help);
    add_path(command, "--files-from", build_.list, "A file with more inputs, one a line");
  }

  /// Options is BuildOptions or PatternOptions.
  template <class Options>
  static void add_fields(CLI::App& command, Options& options) {
    add_parsed(command, "--field", "NAME",
               "The field of JSONL that has the text or tokens; a.b is nested (default: text)",
               [&](const std::string& given) {
                 options.field = given;
                 options.field_is_given = true;
               });
    add_parsed(command, "--name-field", "NAME", "The field that has the name (default: id)",
               [&](const std::string& given) {
                 options.name_field = given;
                 if constexpr (std::is_same_v<Options, BuildOptions>)
                   options.name_field_is_given = true;
               });
  }

  void add_output(CLI::App& command) {
    add_path(
        command, "-o,--output", index_.output,
        "Where the answers go; .gz, .zst, .xz and .bz2 are compressed (default: standard output)");
  }

  void add_build() {
    CLI::App& command =
        add_command("build", "Index a text",
                    "  sufsync build genome.fa.gz -o genome.sfx\n"
                    "  sufsync build corpus.txt -o corpus.sfx --max-bits 9 --memory 4G\n"
                    "  sufsync build all.sfx new.fa -o all.sfx\n"
                    "  cat v*/main.c | sufsync build - -o versions.sfx --tau 64");
    BuildOptions& options = build_.options;
    add_inputs(command, "Files, folders or indexes; - is standard input");
    add_path(command, "-o,--output", build_.output, "The index to write")->required();
    add_choice(command, "--format", options.format, format_names(),
               "auto goes by content; u16 and u32 are raw tokens; bytes is never unpacked");
    add_fields(command, options);
    command.add_flag("--skip-bad-lines", options.skip_bad_lines,
                     "Go on past lines of JSONL that cannot be read");
    command.add_flag("--name-by-file", options.name_by_file, "Name each record FILE:NAME");
    add_parsed(command, "--separator", "ID", "The token or byte that ends a record",
               [&](const std::string& given) {
                 options.separator =
                     static_cast<u32>(parse_between("--separator", given, 0, ~u32{0}));
               });
    command.add_flag_callback(
        "--no-decompress", [&] { options.decompress = false; },
        "For raw tokens that start like compressed data");
    add_choice(command, "--layout", options.layout,
               names_of({Layout::automatic, Layout::sync, Layout::walk}),
               "sync suits repetitive text, walk any other");
    add_number(command, "--tau", options.tau, 1, largest_tau,
               "The window of the sync layout's first set");
    add_number(command, "--levels", options.levels, 1, most_levels,
               "The sync layout's nested sets: more are smaller and slower");
    add_choice(command, "--prefix", options.prefix,
               names_of({PrefixStructure::direct, PrefixStructure::wavelet}),
               "The sync layout's prefix structure");
    add_number(command, "--stride", options.stride, 1, largest_stride,
               "The walk layout's distance between samples");
    add_parsed(command, "--max-bits", "B",
               "Bound the index, in bits a symbol (default: the packed text plus 8)",
               [&](const std::string& given) { options.max_bits = detail::parse_bits(given); });
    add_choice(command, "--only", options.only, names_of({Only::sa, Only::isa}),
               "Keep one array, for a smaller index");
    command.add_flag("--lcp", options.lcp, "Also store the LCP array, for lcp and repeats");
    command.add_flag_callback(
        "--fast-search", [&] { options.fast_search = true; },
        "Also store the text and what else makes searches fast (default: in the sync layout)");
    command.add_flag_callback(
        "--no-fast-search", [&] { options.fast_search = false; },
        "Leave that out, for a smaller index");
    add_parsed(command, "--memory", "SIZE",
               "Bound the build's memory, such as 8G (default: what the machine has)",
               [&](const std::string& given) { options.memory = detail::parse_size(given); });
    add_threads(command, options.threads);
    add_choice(command, "--backend", options.backend, backend_names(),
               "What scans and sorts (cuda compiles, but has not run on a GPU)");
    command.add_flag("--force", options.force, "Replace a file that is not an index");
    command.add_flag("-q,--quiet", build_.quiet, "Print errors only");
    command.callback([this] { run_build(build_); });
  }

  void add_queries(const Lookup& lookup, const std::string& summary) {
    const std::string start = std::string("  sufsync ") + lookup.name + " text.sfx ";
    CLI::App& command = add_reader(lookup.name, summary,
                                   start + "0 5 9\n" + start + "--range 0:100\n" + start +
                                       "-i queries.txt -o answers.bin --out-format u64");
    const Names<NumberFormat> formats{{"text", NumberFormat::text},
                                      {"u32", NumberFormat::u32},
                                      {"u64", NumberFormat::u64},
                                      {"npy", NumberFormat::npy}};
    add_words(command, "N", "", queries_.numbers,
              "Queries. With none, they come from standard input");
    add_paths(command, "-i,--input", queries_.inputs,
              "Queries apart by white space or commas; - is standard input");
    add_parsed(command, "--range", "A:B", "Ask A, A+1, ..., B-1",
               [this](const std::string& given) { queries_.range = given.empty() ? " " : given; });
    add_output(command);
    add_choice(command, "--in-format", queries_.in_format, formats,
               "u32 and u64 are raw little-endian; a .npy is found by itself");
    add_choice(command, "--out-format", queries_.out_format, formats, "text is one answer a line");
    add_backend(command);
    command.callback([this, lookup] { run_queries(index_, lookup, queries_); });
  }

  static void add_pattern_format(CLI::App& command, PatternOptions& options) {
    add_choice(command, "--pattern-format", options.format,
               names_of({PatternFormat::automatic, PatternFormat::lines, PatternFormat::fasta,
                         PatternFormat::fastq, PatternFormat::jsonl, PatternFormat::table}),
               "How -i is read");
    add_fields(command, options);
  }

  /// Adds the flags that say what counts as a hit for count, locate and tally.
  void add_matching(CLI::App& command) {
    add_strand(command, "forward");
    add_parsed(command, "--mismatches", "K", "Allow up to K substitutions, at most 3",
               [this](const std::string& given) {
                 index_.how.mismatches = static_cast<unsigned>(
                     parse_between("--mismatches", given, 0, most_mismatches));
               });
    command.add_flag("--iupac", index_.how.iupac,
                     "A pattern's R, Y, N and the like stand for their bases");
  }

  CLI::App& add_search(const std::string& name, const std::string& summary,
                       const std::string& example = "GATTACA TATA") {
    const std::string start = "  sufsync " + name + " genome.sfx ";
    CLI::App& command =
        add_reader(name, summary, start + example + "\n" + start + "-i reads.fastq.gz");
    add_words(command, "PATTERN", "", search_.reading.typed,
              "For tokens, ids apart by spaces or commas");
    add_paths(command, "-i,--input", search_.inputs,
              "A pattern a line, FASTA, FASTQ, JSONL, or a table of names and sequences; - is "
              "standard input");
    add_output(command);
    add_pattern_format(command, search_.reading);
    add_backend(command);
    return command;
  }

  void add_searches() {
    CLI::App& count = add_search("count", "Print how often each pattern occurs");
    count.add_flag("--names", search_.names, "Print each pattern's name before its count");
    add_matching(count);
    count.callback([this] { run_count(index_, search_); });
    CLI::App& locate =
        add_search("locate", "Print each hit: pattern number, record, and offset in it");
    add_number(locate, "--limit", search_.limit, 0, max_text_size,
               "Take only each pattern's hits of lowest rank");
    add_choice(locate, "--out-format", search_.bed, {{"text", false}, {"bed", true}},
               "bed is record, begin, end, pattern's name, mismatches and strand");
    add_matching(locate);
    locate.callback([this] { run_locate(index_, search_); });

    CLI::App& mems = add_search(
        "mems", "Print each pattern's maximal exact matches (SMEMs): name, begin, end and count",
        "GATTACAGGT --min-length 5");
    add_number(mems, "--min-length", search_.min_length, 1, max_text_size,
               "Leave out shorter ones (default: 19)");
    add_number(mems, "--positions", search_.positions, 0, max_text_size,
               "Add up to this many hits, as record:strand:offset");
    add_strand(mems, "both for nucleotide FASTA or FASTQ");
    mems.callback([this] { run_mems(index_, search_); });
  }

  void add_tally() {
    CLI::App& command = add_search(
        "tally", "Print which records, files or samples hold each pattern, and how often",
        "GATTACA --by sample");
    add_choice(command, "--by", search_.by,
               names_of({Holder::record, Holder::file, Holder::sample, Holder::haplotype}),
               "A sample is a record's name up to its first #, and a haplotype up to its second");
    command.add_flag("--summary", search_.summary,
                     "Print one row for each pattern: name, hits and holders");
    add_choice(command, "--out-format", search_.matrix, {{"text", false}, {"matrix", true}},
               "matrix has a column for each holder, and a row for each pattern");
    add_matching(command);
    command.callback([this] { run_tally(index_, search_); });
  }

  void add_ngrams() {
    CLI::App& next = add_search(
        "next", "Print what follows each pattern: pattern number, symbol as a number, and count");
    add_number(next, "--top", search_.next.top, 0, max_text_size,
               "Only so many of the most common symbols");
    next.add_flag("--backoff", search_.next.backoff,
                  "Use the longest suffix that has a next symbol, and add its length");
    next.add_flag("--ends", search_.ends, "Add a row for the records that end after the pattern");
    next.callback([this] { run_next(index_, search_); });

    add_search("score",
               "For each symbol of each pattern, print its longest context in the text, on one "
               "strand: name, "
               "position, length, "
               "the context's count, and the count with the symbol")
        .callback([this] { run_score(index_, search_); });
  }

  void add_filter() {
    CLI::App& command = add_reader(
        "filter", "Keep or drop the reads or lines that share a stretch with the text",
        "  sufsync filter host.sfx -i reads.fq.gz --min-length 31 --invert -o rest.fq.gz\n"
        "  sufsync filter host.sfx --paired -i R1.fq -i R2.fq --min-length 31 -o A1.fq -o A2.fq");
    FilterOptions& options = filter_.options;
    add_paths(command, "-i,--input", filter_.inputs,
              "FASTA, FASTQ, JSONL or lines; - is standard input");
    add_paths(
        command, "-o,--output", filter_.outputs,
        "A name that ends in .gz, .zst, .xz or .bz2 is compressed (default: standard output)");
    add_number(command, "--min-length", options.min_length, 1, max_text_size,
               "How many symbols in a row make a match")
        ->required();
    command.add_flag("--invert", options.invert, "Write those that do not match");
    command.add_flag("--paired", options.paired,
                     "Take two -i and two -o; a pair matches if either read does");
    command.add_flag("--interleaved", options.interleaved,
                     "Take pairs whose mates follow each other in one file");
    command.add_flag_callback(
        "--ignore-names", [&] { options.check_names = false; },
        "Take mates whose names do not agree");
    command.add_flag("-q,--quiet", filter_.quiet, "Print errors only");
    add_pattern_format(command, options.reading);
    add_strand(command, "both for nucleotide FASTA or FASTQ");
    add_backend(command);
    command.callback([this] { run_filter(index_, filter_); });
  }

  void add_dedup() {
    CLI::App& command = add_reader(
        "dedup", "Write a corpus of JSONL or lines without its repeats; it needs build --lcp",
        "  sufsync dedup corpus.sfx corpus.jsonl.gz --min-length 100 -o clean.jsonl.gz\n"
        "  sufsync dedup corpus.sfx parts/ --min-length 100 --drop-over 0.5 -o clean/");
    add_inputs(command, "The files that the index was built from, in the same order");
    add_path(command, "-o,--output", build_.output,
             "The file to write, or a folder if there are several inputs")
        ->required();
    add_number(command, "--min-length", dedup_.min_length, 1, max_text_size,
               "The shortest string that counts as a repeat")
        ->required();
    add_parsed(
        command, "--drop-over", "F",
        "Drop the records of which more than this share repeats, and leave the rest whole",
        [this](const std::string& given) { dedup_.drop_over = parse_share("--drop-over", given); });
    command.add_flag("-q,--quiet", build_.quiet, "Print errors only");
    add_backend(command);
    command.callback([this] { run_dedup(index_, build_, dedup_); });
  }

  void add_extract() {
    CLI::App& command =
        add_reader("extract", "Print the text, or parts of it, one a line",
                   "  sufsync extract genome.sfx chrM chr1:1,001-1,060 chr1:1000:1060 0:60\n"
                   "  sufsync extract genome.sfx -i genes.bed --out-format fasta");
    add_words(command, "REGION", "", extract_.words,
              "RECORD, NAME#K, RECORD:A:B, RECORD:FROM-TO (from 1, inclusive) or A:B (default: "
              "everything)");
    add_paths(command, "-i,--input", extract_.inputs,
              "A region a line, or BED; - is standard input");
    add_output(command);
    add_choice(command, "--out-format", extract_.fasta, {{"text", false}, {"fasta", true}},
               "text is one region a line");
    command.add_flag("--keep-going", extract_.keep_going,
                     "Report a bad region, give it an empty line, and fail at the end");
    add_backend(command);
    command.callback([this] { run_extract(index_, extract_); });
  }

  void add_repeats() {
    CLI::App& command = add_reader(
        "repeats", "Print the spans that repeats cover, on one strand: record, begin and end",
        "  sufsync repeats corpus.sfx --min-length 100 --keep-first");
    add_number(command, "--min-length", repeats_.min_length, 1, max_text_size,
               "The shortest string that counts as a repeat")
        ->required();
    command.add_flag("--keep-first", repeats_.keep_first,
                     "Leave out each string's first occurrence, and those that overlap it");
    add_output(command);
    add_backend(command);
    command.callback([this] { run_repeats(index_, repeats_); });
  }

  void add_records() {
    CLI::App& command = add_reader("records", "Print each record's name and length",
                                   "  sufsync records genome.sfx");
    command.add_flag("--files", with_files_, "Add the file that it came from");
    add_output(command);
    command.callback([this] { run_records(index_, with_files_); });
  }

  void add_info() {
    CLI::App& command = add_reader("info", "Describe an index, and where its bytes go",
                                   "  sufsync info text.sfx --json");
    command.add_flag("--json", json_, "Print JSON");
    command.callback([this] { run_info(index_, json_); });
  }

  void add_verify() {
    CLI::App& command =
        add_reader("verify", "Check an index's checksums and, with its input, every answer",
                   "  sufsync verify text.sfx\n  sufsync verify text.sfx text.txt");
    add_inputs(command, "The files that it was built from");
    command.callback([this] { run_verify(index_, build_); });
  }

  void add_bench() {
    CLI::App& command =
        add_reader("bench", "Time random queries on each backend, and check that they agree",
                   "  sufsync bench text.sfx --threads 1 --backend scalar --backend auto");
    add_number(command, "--queries", bench_.queries, 1, u64{1} << 32,
               "How many (default: ten million)");
    const auto take = [this](const std::vector<std::string>& given) {
      for (const std::string& word : given)
        bench_.backends.push_back(choose("--backend", backend_names(), unshielded(word)));
    };
    command
        .add_option_function<std::vector<std::string>>("--backend", take,
                                                       "May be repeated (default: all)")
        ->type_name(joined(backend_names()))
        ->allow_extra_args(false);
    command.add_flag("--json", bench_.json, "Print JSON");
    command.callback([this] { run_bench(index_, bench_); });
  }

  CLI::App app_{"Suffix array and inverse suffix array queries from a small index.", "sufsync"};
  BuildArguments build_;
  IndexArguments index_;
  QueryArguments queries_;
  SearchArguments search_;
  ExtractArguments extract_;
  RepeatArguments repeats_;
  FilterArguments filter_;
  DedupOptions dedup_;
  BenchArguments bench_;
  bool json_ = false, with_files_ = false;
};

int fail(int status, std::string_view message) {
  claim_last_words();
  std::cerr << "sufsync: " << message << '\n';
  return status;
}

}  // namespace

int run(int argc, const char* const* argv) {
  handle_signals();
  detail::name_options_by_flags();
  try {
    Grammar().run(argc, argv);
    return 0;
  } catch (const AlreadyReported&) {
    return 1;
  } catch (const UsageError& error) {
    return fail(2, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

}  // namespace sufsync::cli
