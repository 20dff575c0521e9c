// `sufsync build`.
#include <iostream>

#include "host/base/amounts.hpp"
#include "host/base/parallel.hpp"
#include "host/cli/arguments.hpp"
#include "host/cli/terminal.hpp"
#include "host/file/container.hpp"
#include "host/file/files.hpp"
#include "host/file/manifest.hpp"

namespace sufsync::cli {
namespace {

Names<Format> format_names() {
  Names<Format> names;
  for (int number = 0; name(static_cast<Format>(number)) != "unknown"; ++number)
    names.emplace_back(name(static_cast<Format>(number)), static_cast<Format>(number));
  return names;
}

struct BuildCommand : Command {
  InputArguments inputs;
  std::filesystem::path output;
  BuildOptions options;
  bool quiet = false, sharded = false;

  void declare(Flags& flags) override {
    inputs.declare(flags, "Files, folders or indexes; - is standard input");
    flags.path("-o,--output", output, "The index to write: a file, or with --sharded a folder")
        .required();
    flags.choice("--format", options.format, format_names(),
                 "auto goes by content; u16 and u32 are raw tokens; bytes is never unpacked");
    declare_fields(flags, options);
    flags.on("--skip-bad-lines", options.skip_bad_lines,
             "Go on past lines of JSONL that cannot be read");
    flags.on("--fold", options.fold,
             "Ignore capitals, spacing and how letters are composed, here and in patterns");
    flags.on("--name-by-file", options.name_by_file, "Name each record FILE:NAME");
    flags.number("--separator", options.separator, 0, ~u32{0},
                 "The token or byte that ends a record", "ID");
    flags.sets("--no-decompress", options.decompress, false,
               "For raw tokens that start like compressed data");
    flags.choice("--layout", options.layout,
                 names_of({Layout::automatic, Layout::sync, Layout::walk}),
                 "sync suits repetitive text, walk any other");
    flags.number("--tau", options.tau, 1, largest_tau, "The window of the sync layout's first set");
    flags.number("--levels", options.levels, 1, most_levels,
                 "The sync layout's nested sets: more are smaller and slower");
    flags.choice("--prefix", options.prefix,
                 names_of({PrefixStructure::direct, PrefixStructure::wavelet}),
                 "The sync layout's prefix structure");
    flags.number("--stride", options.stride, 1, largest_stride,
                 "The walk layout's distance between samples");
    flags.parsed("--max-bits", "B",
                 "Bound the index, in bits a symbol (default: the packed text plus 8)",
                 [&](const std::string& given) { options.max_bits = detail::parse_bits(given); });
    flags.choice("--only", options.only, names_of({Only::sa, Only::isa}),
                 "Keep one array, for a smaller index");
    flags.on("--lcp", options.lcp, "Also store the LCP array, for lcp and repeats");
    flags.sets(
        "--fast-search", options.fast_search, true,
        "Also store the text and what else makes searches fast (default: in the sync layout)");
    flags.sets("--no-fast-search", options.fast_search, false,
               "Leave that out, for a smaller index");
    flags.on("--sharded", sharded, "Write a folder of shards, each as large as --memory allows");
    declare_shard_size(flags, options.shard_size,
                       "About so many symbols a shard, such as 500M; it implies --sharded");
    declare_memory(
        flags, options.memory,
        "Bound the build's memory, such as 8G (default: what the machine has, or half for shards)");
    declare_threads(flags, options.threads);
    flags.choice("--backend", options.backend, backend_names(),
                 "What scans and sorts (cuda compiles, but has not run on a GPU)");
    flags.on("--force", options.force, "Replace a file that is not an index");
    flags.on("-q,--quiet", quiet, "Print errors only");
  }

  void run() override {
    if (output == "-") throw UsageError("an index goes to a file, not to standard output");
    inputs.require();
    const std::vector<InputPart> files = inputs.files(output, quiet ? Notice() : print_note);
    ProgressLine line(!quiet);
    options.progress = line.callback();
    if (!quiet) options.notice = line.notice();
    const Info info =
        (sharded || options.shard_size != 0 ? build_folder(files) : build_file(files)).info();
    line.erase();
    if (quiet) return;
    std::cerr << detail::shown(output) << ": " << info.n << " symbols of "
              << info.input_format_name()
              << (info.records > 1 ? " in " + std::to_string(info.records) + " records" : "")
              << (info.shards != 0 ? ", " + counted(info.shards, "shard") : "") << ", "
              << describe_layout(info) << ", " << detail::shown_bytes(info.bytes) << " ("
              << fixed(info.bits_per_symbol, 2) << " bits a symbol), " << fixed(line.seconds(), 1)
              << " s\n";
  }

  [[nodiscard]] Index build_folder(std::span<const InputPart> files) const {
    Builder builder = Builder::for_folder(output, options);
    builder.add_files(files);
    return builder.build();
  }

  [[nodiscard]] Index build_file(std::span<const InputPart> files) const {
    if (detail::is_folder_of_shards(output))
      throw Error(detail::shown(output) + ": it is a folder of shards, which --sharded replaces");
    const auto is_output = [&](const std::filesystem::path& path) {
      return detail::same_file(output, path);
    };
    // An index that is read as an input stands for its records, so replacing it loses nothing.
    const bool appends = options.format != Format::bytes && detail::would_replace(output) &&
                         detail::looks_like_index(output);
    if (is_output(inputs.list) ||
        (!appends && std::ranges::any_of(files, is_output, &InputPart::path)))
      throw Error(detail::shown(output) + ": the index would replace its own input");
    // What would stop the save is found now, before the work.
    detail::check_replaceable(output, options.force);
    if (!std::filesystem::is_fifo(output)) const detail::OutputFile trial(output);

    Builder builder(options);
    builder.add_files(files);
    Index index = builder.build();
    options.progress("saving", 0);
    try {
      detail::with_threads(options.threads, [&] { index.save(output); });
    } catch (const Error& error) {
      throw Error(std::string("while saving: ") + error.what());
    } catch (const std::bad_alloc&) {
      throw Error("out of memory while saving");
    }
    return index;
  }
};

const bool build_is_listed = list_command<BuildCommand>(
    {Group::indexes,
     "build",
     "Index a text",
     {"genome.fa.gz -o genome.sfx", "corpus.txt -o corpus.sfx --max-bits 9 --memory 4G",
      "corpus/ -o shards --sharded --memory 8G", "- -o versions.sfx --tau 64 < versions.txt"}});

}  // namespace
}  // namespace sufsync::cli
