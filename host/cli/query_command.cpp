// `sufsync sa`, `isa` and `lcp`.
#include <unistd.h>

#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/number_writer.hpp"
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

/// Queries held at once.
constexpr u64 batch_size = u64{1} << 21;

/// If the queries are `typed`, each line is answered at once.
void answer_all(const IndexArguments& from, const Lookup& lookup, const QueryArguments& arguments,
                std::span<const std::filesystem::path> inputs, bool typed) {
  detail::CompressedFile output(from.output, from.how.threads);
  const Index index = from.open();
  std::vector<u64> pending;
  const auto answer = [&] { (index.*lookup.answer)(pending, pending, {0, from.how.backend}); };
  answer();  // refuses a backend that is not here, before any query is typed

  QueryReader reader(lookup.noun, index.size(), print_note);
  for (const std::string& word : arguments.numbers) {
    if (word.empty()) throw Error("an empty argument is not a whole number");
    std::ranges::copy(reader.parse(word), std::back_inserter(pending));
  }
  const Interval range = arguments.range.empty() ? Interval{} : reader.parse_range(arguments.range);
  std::optional<std::vector<u64>> shape{{pending.size() + range.size()}};
  detail::check_readable(inputs);
  if (!inputs.empty()) {
    reader.open(inputs[0], arguments.in_format);
    const bool is_alone = pending.empty() && range.size() == 0 && inputs.size() == 1;
    shape = is_alone ? reader.shape() : std::nullopt;
  }

  NumberWriter writer(output, arguments.out_format, shape);
  ProgressLine line(from.output != "-" || isatty(STDOUT_FILENO) == 0);
  const auto flush = [&] {
    answer();
    writer.write(pending);
    pending.clear();
    if (writer.count() != 0) line.show(std::to_string(writer.count()) + " queries answered", 0);
  };
  for (u64 value = range.begin; value < range.end; ++value) {
    pending.push_back(value);
    if (pending.size() >= batch_size) flush();
  }
  for (u64 input = 0; input < inputs.size(); ++input) {
    if (input != 0) reader.open(inputs[input], arguments.in_format);
    while (reader.read(pending)) {
      if (typed || pending.size() >= batch_size) flush();
    }
  }
  flush();
  writer.commit();
}

}  // namespace

void run_queries(const IndexArguments& from, const Lookup& lookup,
                 const QueryArguments& arguments) {
  const bool no_other = arguments.numbers.empty() && arguments.range.empty();
  std::vector<std::filesystem::path> inputs = arguments.inputs;
  if (inputs.empty() && no_other) inputs.emplace_back("-");
  check_spares(from, inputs);
  const bool typed = std::ranges::count(inputs, "-") != 0 && isatty(STDIN_FILENO) != 0;
  if (typed && arguments.inputs.empty())
    throw UsageError("no queries: give numbers, --range A:B or -i FILE");

  detail::with_threads(from.how.threads,
                       [&] { answer_all(from, lookup, arguments, inputs, typed); });
}

}  // namespace sufsync::cli
