// `sufsync frequent`.
#include "host/cli/json_line.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct FrequentCommand : Command {
  IndexArguments from;
  u64 min_length = 0, top = 100;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags
        .number("--min-length", min_length, 1, max_text_size,
                "The length of the strings that are counted")
        .required();
    flags.number("--top", top, 0, max_text_size, "How many to print (default: 100)");
    from.declare_output(flags);
    from.declare_backend(flags);
  }

  void run() override {
    Output output(from);
    const Index index = from.open();
    for (const FrequentString& one : index.frequent(min_length, top, from.how, print_note)) {
      JsonLine line(output);
      line.number("count", one.count)
          .number("records", one.records)
          .number("length", one.symbols.size());
      line.symbols("text", one.symbols, index.content()).end();
    }
    output.commit();
  }
};

const bool frequent_is_listed = list_command<FrequentCommand>(
    {Group::corpora,
     "frequent",
     "Print the commonest passages, as JSON lines; it needs build --lcp",
     {"corpus.sfx --min-length 100 --top 20"}});

}  // namespace
}  // namespace sufsync::cli
