// `sufsync filter` and `dedup`.
#include <unistd.h>

#include <iostream>

#include "host/cli/pattern_batches.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {

void run_filter(const IndexArguments& from, const FilterArguments& arguments) {
  const auto inputs = pattern_files(arguments.inputs, false);
  std::vector<std::filesystem::path> outputs = arguments.outputs;
  if (outputs.empty()) outputs.emplace_back("-");
  for (const std::filesystem::path& output : outputs)
    check_spares({from.path, false, {}, output}, inputs);
  ProgressLine line(!arguments.quiet && (outputs[0] != "-" || isatty(STDOUT_FILENO) == 0));
  FilterOptions options = arguments.options;
  options.how = from.how;
  if (!arguments.quiet) options.reading.notice = line.notice();
  u64 read = 0;
  options.progress = [&](u64 records) {
    line.show(std::to_string(read = records) + " records done", 0);
  };
  const u64 kept = filter_files(from.open(), inputs, outputs, options);
  line.erase();
  if (arguments.quiet) return;
  std::cerr << "kept " << kept << " of " << (options.interleaved ? read / 2 : read)
            << (options.paired || options.interleaved ? " pairs\n" : " items\n");
}

void run_dedup(const IndexArguments& from, const BuildArguments& arguments, DedupOptions options) {
  if (arguments.inputs.empty() && arguments.list.empty())
    throw UsageError("INPUT is required (see --help)");
  check_spares({from.path, false, {}, arguments.output}, {&arguments.list, 1});
  ProgressLine line(!arguments.quiet);
  options.how = from.how;
  options.progress = line.callback();
  if (!arguments.quiet) options.notice = line.notice();
  const auto is_folder = [](const std::filesystem::path& path) {
    std::error_code unknown;
    return is_directory(path, unknown);
  };
  const bool has_folder =
      arguments.output != "-" && std::ranges::any_of(arguments.inputs, is_folder);
  const Index index = from.open();
  const DedupSummary done =
      dedup_files(index, inputs_of(arguments, from.path, options.notice),
                  has_folder ? arguments.output / "" : arguments.output, options);
  line.erase();
  if (arguments.quiet) return;
  std::cerr << "removed " << done.removed_symbols << " of " << done.symbols
            << (index.content() == Content::tokens ? " tokens: " : " bytes of text: ")
            << done.dropped_records << " of " << done.records << " records are dropped, and "
            << done.shortened_records << " more are shortened\n";
}

}  // namespace sufsync::cli
