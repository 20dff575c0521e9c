// `sufsync sa` and `sufsync isa`.
#include <unistd.h>

#include "host/base/message.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/number_writer.hpp"
#include "host/cli/terminal.hpp"
#include "host/queries/regions.hpp"

namespace sufsync::cli {
namespace {

/// Queries held at once.
constexpr u64 batch_size = u64{1} << 21;

/// `input` may be empty. If it is `typed`, each line is answered at once.
void answer_all(const IndexArguments& from, detail::Query query, const QueryArguments& arguments,
                const std::filesystem::path& input, bool typed) {
  detail::OutputFile output(arguments.output);
  const Index index = from.open();
  std::vector<u64> pending;
  const auto answer = [&] {
    detail::answer<u64>(index.data(), query, pending, pending, {0, from.how.backend});
  };
  answer();  // refuses a backend that is not here, before any query is typed

  const detail::NumberRange valid{noun_of(query), index.size()};
  for (const std::string& word : arguments.numbers) {
    if (word.empty()) throw Error("an empty argument is not a whole number");
    std::ranges::copy(parse_numbers(word, valid), std::back_inserter(pending));
  }
  const Interval range =
      arguments.range.empty() ? Interval{} : detail::parse_range(arguments.range, valid.limit);
  std::optional<std::vector<u64>> shape{{pending.size() + range.size()}};
  std::optional<detail::NumberReader> reader;
  if (!input.empty()) {
    detail::Notes notes(print_note);
    reader.emplace(detail::open_source(input), arguments.in_format, valid, notes);
    shape = pending.empty() && range.size() == 0 ? reader->shape() : std::nullopt;
  }

  NumberWriter writer(output, arguments.out_format, shape);
  ProgressLine line(arguments.output != "-" || isatty(STDOUT_FILENO) == 0);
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
  while (reader && reader->read(pending)) {
    if (typed || pending.size() >= batch_size) flush();
  }
  flush();
  writer.commit();
}

}  // namespace

void run_queries(const IndexArguments& from, detail::Query query, const QueryArguments& arguments) {
  const bool no_other = arguments.numbers.empty() && arguments.range.empty();
  const std::filesystem::path input = arguments.input.empty() && no_other ? "-" : arguments.input;
  if (detail::same_file(arguments.output, from.path) ||
      detail::same_file(arguments.output, input)) {
    throw Error(detail::shown(arguments.output) +
                ": the answers would replace the index or the queries");
  }
  const bool typed = input == "-" && isatty(STDIN_FILENO) != 0;
  if (typed && arguments.input.empty())
    throw UsageError("no queries: give numbers, --range A:B or -i FILE");

  detail::with_threads(from.how.threads, [&] { answer_all(from, query, arguments, input, typed); });
}

}  // namespace sufsync::cli
