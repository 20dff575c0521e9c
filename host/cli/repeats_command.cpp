// `sufsync repeats`.
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/queries/regions.hpp"

namespace sufsync::cli {

void run_repeats(const IndexArguments& from, const RepeatArguments& arguments) {
  const Index index = from.open();
  std::string text;
  const auto add = [&](const Repeat& repeat) {
    (text += detail::bed_name(index, repeat.record)) += '\t';
    add_column(text, repeat.begin, '\t');
    add_column(text, repeat.end, '\n');
    print_when_full(text);
  };
  index.repeats(arguments.min_length, add, arguments.keep_first, from.how);
  print(text);
}

}  // namespace sufsync::cli
