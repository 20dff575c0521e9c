// What a command is. Each is one file of commands/, which lists itself.
#pragma once

#include <sufsync/sufsync.hpp>

#include "host/cli/flags.hpp"

namespace sufsync::cli {

class Command {
 public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  /// Declares the flags and arguments, whose values are to go to this command's members.
  virtual void declare(Flags& flags) = 0;
  /// Does the work, once they have their values. It throws on failure.
  virtual void run() = 0;
};

/// The headings of `--help`, in their order there.
enum class Group { indexes, patterns, matches, sharing, corpora, text, arrays };

struct Help {
  Group group;
  std::string name, summary;
  std::vector<std::string> examples;  // Each is what follows the command's name.
};

using MakeCommand = std::function<std::unique_ptr<Command>()>;

/// Adds a command to the program. It is to be called before `main`, and returns true.
bool list_command(Help help, MakeCommand make);

template <class Own, class... Arguments>
bool list_command(Help help, Arguments... arguments) {
  return list_command(std::move(help),
                      MakeCommand([=] { return std::make_unique<Own>(arguments...); }));
}

/// A command has printed its errors and gone on, and now fails.
struct AlreadyReported : std::exception {};

/// Parses the arguments, runs the command, and returns the exit status.
int run(int argc, const char* const* argv);

}  // namespace sufsync::cli
