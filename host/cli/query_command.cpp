// `sufsync sa` and `sufsync isa`.
#include <unistd.h>

#include <charconv>
#include <numeric>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

using detail::NumberFormat;

/// Queries held at once.
constexpr u64 batch_size = u64{1} << 21;

std::string format_answers(std::span<const u64> answers, NumberFormat format, u64 first_query) {
  constexpr u64 longest = 21;
  std::string bytes(answers.size() * longest, '\0');
  char* at = bytes.data();
  const u64 size = format == NumberFormat::u32 ? 4 : 8;
  for (const u64& answer : answers) {
    if (format == NumberFormat::text) {
      at = std::to_chars(at, at + longest, answer).ptr;
      *at++ = '\n';
      continue;
    }
    if (size == 4 && answer >> 32 != 0) {
      throw Error("query " +
                  std::to_string(first_query + static_cast<u64>(&answer - answers.data())) +
                  ": its answer " + std::to_string(answer) +
                  " does not fit in 32 bits; use --out-format u64");
    }
    std::memcpy(at, &answer, sizeof answer);
    at += size;
  }
  bytes.resize(static_cast<u64>(at - bytes.data()));
  return bytes;
}

/// Answers the pending queries in batches, and prints them.
class Answerer {
 public:
  Answerer(const IndexArguments& from, detail::Query query, const QueryArguments& arguments)
      : index_(from.open()),
        backend_(from.how.backend),
        query_(query),
        format_(arguments.out_format),
        output_(arguments.output),
        line_(arguments.output != "-" || isatty(STDOUT_FILENO) == 0) {
    flush();  // refuses a backend that is not here, before any query is typed
  }

  [[nodiscard]] detail::NumberRange range() const { return {noun_of(query_), index_.size()}; }
  std::vector<u64>& pending() { return pending_; }

  void flush() {
    detail::answer<u64>(index_.data(), query_, pending_, pending_, {0, backend_});
    for (const std::string& piece :
         detail::map_chunks(pending_.size(), u64{1} << 15, [&](u64 begin, u64 end) {
           return format_answers(std::span(pending_).subspan(begin, end - begin), format_,
                                 done_ + begin);
         })) {
      output_.write(piece);
    }
    done_ += pending_.size();
    pending_.clear();
    if (done_ != 0) line_.show(std::to_string(done_) + " queries answered", 0);
  }

  void finish() {
    flush();
    output_.commit();
  }

 private:
  Index index_;
  Backend backend_;
  detail::Query query_;
  NumberFormat format_;
  detail::OutputFile output_;
  ProgressLine line_;
  std::vector<u64> pending_;
  u64 done_ = 0;
};

}  // namespace

bool is_range(std::string_view word) {
  return std::ranges::count(word, ':') == 1 &&
         word.find_first_not_of("0123456789:") == std::string::npos;
}

Interval parse_range(const std::string& word, u64 size) {
  if (!is_range(word))
    throw UsageError("the range is " + detail::quoted(word) +
                     ", and must be A:B with whole numbers");
  const auto bound = [&](const std::string& number, u64 otherwise) {
    return number.empty() ? otherwise : detail::parse_number(number, {"range bound", size + 1});
  };
  const u64 colon = word.find(':');
  const Interval range{bound(word.substr(0, colon), 0), bound(word.substr(colon + 1), size)};
  if (range.begin > range.end) throw UsageError("the range " + word + " ends before it starts");
  return range;
}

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

  detail::with_threads(from.how.threads, [&] {
    Answerer answerer(from, query, arguments);
    std::vector<u64>& pending = answerer.pending();
    for (const std::string& word : arguments.numbers) {
      if (word.empty()) throw Error("an empty argument is not a whole number");
      std::ranges::copy(parse_numbers(word, answerer.range()), std::back_inserter(pending));
    }
    std::optional<detail::NumberReader> reader;
    if (!input.empty())
      reader.emplace(detail::open_source(input), arguments.in_format, answerer.range());
    if (!arguments.range.empty()) {
      const Interval range = parse_range(arguments.range, answerer.range().limit);
      for (u64 value = range.begin; value < range.end; ++value) {
        pending.push_back(value);
        if (pending.size() >= batch_size) answerer.flush();
      }
    }
    while (reader && reader->read(pending)) {
      if (typed || pending.size() >= batch_size) answerer.flush();
    }
    answerer.finish();
  });
}

}  // namespace sufsync::cli
