// `sufsync next` and `score`.
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {

void run_next(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    const auto add_followers = [&](u64 pattern, u64 length, std::span<const Follower> followers,
                                   u64 ends) {
      const auto add_row = [&](auto symbol, u64 count) {
        output.column(batch.first + pattern).column(symbol).column(count);
        if (arguments.next.backoff) output.column(length);
        output.end_row();
      };
      for (const auto [symbol, count] : followers) add_row(u64{symbol}, count);
      if (arguments.ends && ends != 0) add_row("end", ends);
    };
    index.next_with_ends(batch.patterns, add_followers, arguments.next, from.how);
  });
}

void run_score(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    std::vector<Score> scores(batch.patterns.total_symbols());
    index.score(batch.patterns, scores, from.how);
    const Score* next = scores.data();
    for (u64 i = 0; i < batch.patterns.size(); ++i) {
      const std::string name = shown_name(batch, i);
      const std::span<const u32> pattern = batch.patterns[i];
      const bool is_empty = is_empty_read(pattern, index.content());
      for (u64 at = 0; at < pattern.size(); ++at, ++next) {
        if (!is_empty)
          output.column(name)
              .column(at)
              .column(next->length)
              .column(next->context)
              .column(next->count)
              .end_row();
      }
    }
  });
}

}  // namespace sufsync::cli
