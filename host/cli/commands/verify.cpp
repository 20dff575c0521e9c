// `sufsync verify`.
#include <iostream>

#include "host/base/parallel.hpp"
#include "host/cli/arguments.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct VerifyCommand : Command {
  IndexArguments from;
  InputArguments inputs;

  void declare(Flags& flags) override {
    from.declare(flags);
    inputs.declare(flags, "The files that it was built from");
  }

  void run() override {
    const bool has_inputs = inputs.are_given();
    if (from.no_check && !has_inputs)
      throw UsageError("with --no-check and no input there is nothing to verify");
    const Index index = from.open();
    if (has_inputs) {
      ProgressLine line(true);
      try {
        detail::with_threads(from.how.threads, [&] {
          index.verify_listed(inputs.files(from.path, {}), line.callback());
        });
      } catch (const Error& error) {
        throw Error("verifying " + detail::shown(from.path) + ": " + error.what());
      }
    }
    std::cerr << detail::shown(from.path) << ": " << (from.no_check ? "" : "the checksums match")
              << (from.no_check || !has_inputs ? "" : ", and ")
              << (has_inputs ? "every answer is right" : "") << '\n';
  }
};

const bool verify_is_listed =
    list_command<VerifyCommand>({Group::indexes,
                                 "verify",
                                 "Check an index's checksums and, with its input, every answer",
                                 {"text.sfx", "text.sfx text.txt"}});

}  // namespace
}  // namespace sufsync::cli
