// Parses the command line for the commands that have listed themselves, and sets the exit status.
#include <iostream>

#include "host/cli/command.hpp"
#include "host/cli/shielded.hpp"
#include "host/cli/signals.hpp"

namespace sufsync::cli {
namespace {

constexpr std::array group_headings{"Make and inspect an index",
                                    "Find whole patterns",
                                    "Find the parts of reads or documents that the text has",
                                    "Find who shares what",
                                    "Model and clean a corpus",
                                    "Read the text back",
                                    "Read the arrays"};

/// By group, and then by name.
auto& listed_commands() {
  static std::map<std::pair<Group, std::string>, std::pair<Help, MakeCommand>> commands;
  return commands;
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

class ParsedFlags : public Flags {
 public:
  explicit ParsedFlags(CLI::App& command) : command_(command) {}

  void toggle(const std::string& flag, const std::function<void(bool)>& take,
              const std::string& help) override {
    command_.add_flag_function(
        flag, [take](std::int64_t count) { take(count > 0); }, help);
  }
  Flags& parsed(const std::string& flag, const std::string& type, const std::string& help,
                const Take& take) override {
    const auto take_one = [take](const std::string& given) { take(unshielded(given)); };
    last_ = command_.add_option_function<std::string>(flag, take_one, help)->type_name(type);
    return *this;
  }
  void repeated(const std::string& flag, const std::string& type, const std::string& help,
                const Take& take) override {
    const auto take_all = [take](const std::vector<std::string>& given) {
      for (const std::string& word : given) take(unshielded(word));
    };
    last_ = command_.add_option_function<std::vector<std::string>>(flag, take_all, help)
                ->type_name(type);
    if (flag.starts_with('-')) last_->allow_extra_args(false);
  }
  void required() override { last_->required(); }

 private:
  CLI::App& command_;
  CLI::Option* last_ = nullptr;
};

void add_command(CLI::App& app, const Help& help, const std::shared_ptr<Command>& command) {
  std::string footer = "Examples:";
  for (const std::string& example : help.examples)
    footer += "\n  sufsync " + help.name + " " + example;
  CLI::App& own = *app.add_subcommand(help.name, help.summary);
  own.group(group_headings.at(static_cast<u64>(help.group)))->footer(footer);
  ParsedFlags flags(own);
  command->declare(flags);
  own.callback([command] { command->run(); });
}

void parse_and_run(int argc, const char* const* argv) {
  CLI::App app{"Suffix array and inverse suffix array queries from a small index.", "sufsync"};
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", "sufsync " SUFSYNC_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "Examples:\n"
      "  sufsync build genome.fa.gz -o genome.sfx\n"
      "  sufsync locate genome.sfx GATTACA\n"
      "  sufsync sa genome.sfx 0 1 2\n"
      "  sufsync isa genome.sfx -i positions.txt -o ranks.txt\n\n"
      "`sufsync COMMAND --help` describes a command. Everything is 0-based.");
  for (const auto& [key, listed] : listed_commands())
    add_command(app, listed.first, listed.second());
  try {
    app.parse(
        shielded(app, std::span(argv, static_cast<std::size_t>(argc)).subspan(argc == 0 ? 0 : 1)));
  } catch (const CLI::Success& success) {
    app.exit(success);
    return;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty() && argc > 1 && argv[1][0] != '-')
      throw UsageError("there is no command " + detail::quoted(argv[1]) + " (see --help)");
    std::string message = error.what();
    std::erase(message, shield);
    throw UsageError(detail::printable(message) + " (see --help)");
  }
  if (app.get_subcommands().empty()) throw UsageError("a command is needed (see --help)");
}

int fail(int status, std::string_view message) {
  claim_last_words();
  std::cerr << "sufsync: " << message << '\n';
  return status;
}

}  // namespace

bool list_command(Help help, MakeCommand make) {
  auto& listed = listed_commands()[{help.group, help.name}];
  listed = {std::move(help), std::move(make)};
  return true;
}

int run(int argc, const char* const* argv) {
  handle_signals();
  detail::name_options_by_flags();
  try {
    parse_and_run(argc, argv);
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
