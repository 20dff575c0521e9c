// `sufsync repeats`.
#include "host/cli/commands.hpp"
#include "host/cli/output.hpp"

namespace sufsync::cli {

void run_repeats(const IndexArguments& from, const RepeatArguments& arguments) {
  Output output(from);
  const Index index = from.open();
  const auto add = [&](const Repeat& repeat) {
    output.column(index.record_label(repeat.record)).column(repeat.begin).column(repeat.end);
    output.end_row();
  };
  index.repeats(arguments.min_length, add, arguments.keep_first, from.how);
  output.commit();
}

}  // namespace sufsync::cli
