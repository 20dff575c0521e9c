// `sufsync build` and `sufsync verify`.
#include <iostream>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {

using detail::shown;

void run_build(const BuildArguments& arguments) {
  const std::filesystem::path& output = arguments.output;
  if (output == "-") throw UsageError("an index goes to a file, not to standard output");
  for (const auto& input : arguments.inputs) {
    if (detail::same_file(output, input))
      throw Error(shown(output) + ": the index would replace its own input");
  }
  // What would stop the save is found now, before the work.
  detail::check_replaceable(output, arguments.options.force);
  if (!std::filesystem::is_fifo(output)) const detail::OutputFile trial(output);

  ProgressLine line(!arguments.quiet);
  BuildOptions options = arguments.options;
  options.progress = line.callback();
  options.notice = [&](std::string_view text) {
    line.erase();
    if (!arguments.quiet) std::cerr << "sufsync: note: " << text << '\n';
  };
  const Index index = Index::build_from_files(arguments.inputs, options);
  options.progress("saving", 0);
  try {
    detail::with_threads(options.threads, [&] { index.save(output); });
  } catch (const Error& error) {
    throw Error(std::string("while saving: ") + error.what());
  } catch (const std::bad_alloc&) {
    throw Error("out of memory while saving");
  }
  line.erase();
  if (arguments.quiet) return;
  const Info info = index.info();
  std::cerr << shown(output) << ": " << info.n << " symbols, " << describe_layout(info) << ", "
            << detail::shown_bytes(info.bytes) << " (" << fixed(info.bits_per_symbol, 2)
            << " bits a symbol), " << fixed(line.seconds(), 1) << " s\n";
}

void run_verify(const IndexArguments& from, const std::vector<std::filesystem::path>& inputs) {
  if (from.no_check && inputs.empty())
    throw UsageError("with --no-check and no input there is nothing to verify");
  const Index index = from.open();
  if (!inputs.empty()) {
    ProgressLine line(true);
    try {
      detail::with_threads(from.how.threads, [&] { index.verify(inputs, line.callback()); });
    } catch (const Error& error) {
      throw Error("verifying " + shown(from.path) + ": " + error.what());
    }
  }
  std::cerr << shown(from.path) << ": " << (from.no_check ? "" : "the checksums match")
            << (from.no_check || inputs.empty() ? "" : ", and ")
            << (inputs.empty() ? "" : "every answer is right") << '\n';
}

}  // namespace sufsync::cli
