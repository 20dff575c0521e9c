#include "host/search/coded_patterns.hpp"

namespace sufsync::detail {
namespace {

/// Fresh pages would cost as much as the coding.
thread_local Array<u32> kept_memory;
constexpr u64 most_kept = u64{1} << 20;

}  // namespace

u64 patterns_a_tile(const Patterns& patterns, u64 most_symbols) {
  constexpr u64 least_symbols = u64{1} << 12;  // that are worth waking a thread for
  const u64 mean = patterns.total_symbols() / (patterns.size() + 1) + 1;
  return std::min({u64{512}, ceil_div(most_symbols, mean),
                   std::max(ceil_div(least_symbols, mean), patterns.size() / thread_count() / 2)});
}

void for_tiles(const Search& search, const Patterns& patterns,
               const std::function<void(Interval)>& body) {
  search.on_threads([&] {
    for_chunks(patterns.size(), patterns_a_tile(patterns), [&](u64 begin, u64 end) {
      body({begin, end});
    });
  });
}

CodedPatterns::CodedPatterns(const Search& search, const Patterns& patterns, Interval own,
                             u32* room)
    : patterns_(patterns),
      own_(own),
      symbols_(symbols_of(patterns, own)),
      shift_(search.strands - 1),
      codes_(room),
      mirrors_(search.mirrors()) {
  if (room == nullptr) {
    memory_ = std::move(kept_memory);
    memory_.reserve(search.strands * symbols_.size());
    codes_ = memory_.data();
  }
  for (u64 strand = 0; strand < search.strands; ++strand)
    are_known_ &= search.code(symbols_, strand, codes_ + strand * symbols_.size());
}

CodedPatterns::~CodedPatterns() {
  if (memory_.size() != 0 && memory_.size() <= most_kept) kept_memory = std::move(memory_);
}

}  // namespace sufsync::detail
