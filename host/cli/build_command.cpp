// `sufsync build` and `sufsync verify`.
#include <iostream>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/file/container.hpp"
#include "host/file/files.hpp"

namespace sufsync::cli {

using detail::shown;

std::vector<InputPart> inputs_of(const BuildArguments& arguments,
                                 const std::filesystem::path& index, const Notice& notice) {
  std::vector<std::filesystem::path> paths = arguments.inputs;
  if (arguments.list == "-" && std::ranges::count(paths, "-") != 0)
    throw UsageError("standard input can be read only once");
  if (!arguments.list.empty())
    std::ranges::copy(read_input_list(arguments.list, notice), std::back_inserter(paths));
  std::vector<InputPart> inputs = list_inputs(paths, notice);
  std::erase_if(inputs, [&](const InputPart& input) {
    const bool is_own = detail::same_file(index, input.path) &&
                        std::ranges::count(paths, input.path) == 0 &&
                        detail::looks_like_index(index);
    if (is_own && notice) notice(shown(input.path) + " is left out: it is the index itself");
    return is_own;
  });
  return inputs;
}

void run_build(const BuildArguments& arguments) {
  const std::filesystem::path& output = arguments.output;
  if (output == "-") throw UsageError("an index goes to a file, not to standard output");
  if (arguments.inputs.empty() && arguments.list.empty())
    throw UsageError("INPUT is required (see --help)");
  const std::vector<InputPart> inputs =
      inputs_of(arguments, output, arguments.quiet ? Notice() : print_note);
  const auto is_output = [&](const std::filesystem::path& path) {
    return detail::same_file(output, path);
  };
  // An index that is read as an input stands for its records, so replacing it loses nothing.
  const bool appends = arguments.options.format != Format::bytes && detail::would_replace(output) &&
                       detail::looks_like_index(output);
  if (is_output(arguments.list) ||
      (!appends && std::ranges::any_of(inputs, is_output, &InputPart::path)))
    throw Error(shown(output) + ": the index would replace its own input");
  // What would stop the save is found now, before the work.
  detail::check_replaceable(output, arguments.options.force);
  if (!std::filesystem::is_fifo(output)) const detail::OutputFile trial(output);

  ProgressLine line(!arguments.quiet);
  BuildOptions options = arguments.options;
  options.progress = line.callback();
  if (!arguments.quiet) options.notice = line.notice();
  Builder builder(options);
  builder.add_files(inputs);
  const Index index = builder.build();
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
  std::cerr << shown(output) << ": " << info.n << " symbols of " << info.input_format_name()
            << (info.records > 1 ? " in " + std::to_string(info.records) + " records" : "") << ", "
            << describe_layout(info) << ", " << detail::shown_bytes(info.bytes) << " ("
            << fixed(info.bits_per_symbol, 2) << " bits a symbol), " << fixed(line.seconds(), 1)
            << " s\n";
}

void run_verify(const IndexArguments& from, const BuildArguments& arguments) {
  const bool has_inputs = !arguments.inputs.empty() || !arguments.list.empty();
  if (from.no_check && !has_inputs)
    throw UsageError("with --no-check and no input there is nothing to verify");
  const Index index = from.open();
  if (has_inputs) {
    ProgressLine line(true);
    try {
      detail::with_threads(from.how.threads, [&] {
        index.verify_listed(inputs_of(arguments, from.path, {}), line.callback());
      });
    } catch (const Error& error) {
      throw Error("verifying " + shown(from.path) + ": " + error.what());
    }
  }
  std::cerr << shown(from.path) << ": " << (from.no_check ? "" : "the checksums match")
            << (from.no_check || !has_inputs ? "" : ", and ")
            << (has_inputs ? "every answer is right" : "") << '\n';
}

}  // namespace sufsync::cli
