// `sufsync sa`, `isa` and `lcp`.
#include <unistd.h>

#include "host/base/parallel.hpp"
#include "host/cli/number_writer.hpp"
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

constexpr u64 queries_held = u64{1} << 21;

using Lookup = void (Index::*)(std::span<const u64>, std::span<u64>, const QueryOptions&) const;

struct ArrayCommand : Command {
  IndexArguments from;
  const char* noun;  // what a query is
  Lookup lookup;
  std::vector<std::string> numbers;
  std::string range_word;
  std::vector<std::filesystem::path> inputs;
  bool line_buffered = false;
  NumberFormat in_format = NumberFormat::text, out_format = NumberFormat::text;

  ArrayCommand(const char* query_noun, Lookup array) : noun(query_noun), lookup(array) {}

  void declare(Flags& flags) override {
    from.declare(flags);
    const Names<NumberFormat> formats{{"text", NumberFormat::text},
                                      {"u32", NumberFormat::u32},
                                      {"u64", NumberFormat::u64},
                                      {"npy", NumberFormat::npy}};
    flags.words("N", "", numbers, "Queries. With none, they come from standard input");
    flags.paths("-i,--input", inputs,
                "Queries apart by white space or commas; - is standard input");
    flags.parsed("--range", "A:B", "Ask A, A+1, ..., B-1",
                 [this](const std::string& given) { range_word = given.empty() ? " " : given; });
    from.declare_output(flags);
    flags.choice("--in-format", in_format, formats,
                 "u32 and u64 are raw little-endian; a .npy is found by itself");
    flags.choice("--out-format", out_format, formats, "text is one answer a line");
    declare_line_buffered(flags, line_buffered);
    from.declare_backend(flags);
  }

  void run() override {
    const bool reads_input = inputs.empty() && numbers.empty() && range_word.empty();
    if (reads_input) inputs.emplace_back("-");
    check_spares(from, inputs);
    const bool typed = std::ranges::count(inputs, "-") != 0 && isatty(STDIN_FILENO) != 0;
    if (typed && reads_input) throw UsageError("no queries: give numbers, --range A:B or -i FILE");
    detail::with_threads(from.how.threads, [&] { answer_all(typed || line_buffered); });
  }

  /// If the queries are `typed`, each line is answered at once.
  void answer_all(bool typed) const {
    detail::CompressedFile output(from.output, from.how.threads);
    const Index index = from.open();
    std::vector<u64> pending;
    const auto answer = [&] {
      std::invoke(lookup, index, pending, pending, QueryOptions{0, from.how.backend});
    };
    answer();  // refuses a backend that is not here, before any query is typed

    QueryReader reader(noun, index.size(), print_note);
    for (const std::string& word : numbers) {
      if (word.empty()) throw Error("an empty argument is not a whole number");
      std::ranges::copy(reader.parse(word), std::back_inserter(pending));
    }
    const Interval range = range_word.empty() ? Interval{} : reader.parse_range(range_word);
    std::optional<std::vector<u64>> shape{{pending.size() + range.size()}};
    detail::check_readable(inputs);
    if (!inputs.empty()) {
      reader.open(inputs[0], in_format);
      const bool is_alone = pending.empty() && range.size() == 0 && inputs.size() == 1;
      shape = is_alone ? reader.shape() : std::nullopt;
    }

    NumberWriter writer(output, out_format, shape);
    ProgressLine line(from.output != "-" || isatty(STDOUT_FILENO) == 0);
    const auto flush = [&] {
      answer();
      writer.write(pending);
      pending.clear();
      if (writer.count() != 0) line.show(std::to_string(writer.count()) + " queries answered", 0);
    };
    for (u64 value = range.begin; value < range.end; ++value) {
      pending.push_back(value);
      if (pending.size() >= queries_held) flush();
    }
    for (u64 input = 0; input < inputs.size(); ++input) {
      if (input != 0) reader.open(inputs[input], in_format);
      while (reader.read(pending)) {
        if (typed || pending.size() >= queries_held) flush();
      }
    }
    flush();
    writer.commit();
  }
};

bool list_array(const char* name, const char* noun, Lookup lookup, const char* summary) {
  return list_command<ArrayCommand>({Group::arrays,
                                     name,
                                     summary,
                                     {"text.sfx 0 5 9", "text.sfx --range 0:100",
                                      "text.sfx -i queries.txt -o answers.bin --out-format u64"}},
                                    noun, lookup);
}

const bool sa_is_listed =
    list_array("sa", "rank", &Index::sa, "Print where the suffixes of the given ranks start");
const bool isa_is_listed = list_array("isa", "position", &Index::isa,
                                      "Print the ranks of the suffixes at the given positions");
const bool lcp_is_listed =
    list_array("lcp", "rank", &Index::lcp,
               "Print how many symbols each rank's suffix shares with the one before");

}  // namespace
}  // namespace sufsync::cli
