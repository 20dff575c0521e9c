// Index::shares. It searches for a window of the least length. If that fails at some symbol, so
// does every window that holds the same stretch, and the next one starts just past that symbol.
#include "host/device/backends.hpp"
#include "host/search/shortened_runs.hpp"

namespace sufsync {
namespace detail {
namespace {

class WindowSearch {
 public:
  WindowSearch(const IndexData& index, const Finder& finder, const Routines& routines, u64 least)
      : index_(index), finder_(finder), routines_(routines), least_(least) {}

  /// Sets shares[i] for each of these patterns that has a match.
  void run(const Patterns& patterns, Interval own, bool both, std::span<u8> shares) {
    u64 total = 0;
    for (u64 i = own.begin; i < own.end; ++i) total += patterns[i].size();
    const auto coded = std::make_unique_for_overwrite<u32[]>(both ? 2 * total : total);
    u32* next = coded.get();
    for (u64 i = own.begin; i < own.end; ++i) {
      if (patterns[i].size() < least_) continue;
      next = add(i, patterns[i], both ? Spelling::forward : Spelling::literal, next);
      if (both) next = add(i, patterns[i], Spelling::reverse, next);
    }
    for (std::vector<PatternSearch> windows; !parts_.empty(); windows.clear()) {
      const bool is_forward = finder_.goes_forward();
      for (const Part& part : parts_)
        windows.push_back({is_forward ? part.codes.last(least_) : part.codes.first(least_), false});
      finder_.find(routines_, windows);
      for (u64 k = 0; k < parts_.size(); ++k) {
        std::span<const u32>& codes = parts_[k].codes;
        const u64 left = codes.size() - (least_ - windows[k].matched);
        codes = is_forward ? codes.first(left) : codes.last(left);
        if (windows[k].is_found()) shares[parts_[k].pattern] = 1;
      }
      std::erase_if(parts_, [&](const Part& part) {
        return part.codes.size() < least_ || shares[part.pattern] != 0;
      });
    }
  }

 private:
  /// What is left to search of a stretch of one strand.
  struct Part {
    u64 pattern;
    std::span<const u32> codes;
  };

  /// Returns the end of the strand's codes. A long one is cut, so that its searches overlap.
  u32* add(u64 number, std::span<const u32> pattern, Spelling spelling, u32* room) {
    const std::span codes(room, pattern.size());
    encode(index_, pattern, spelling, room);
    hide_unknown_bases(index_, codes);
    const u64 gap = std::max<u64>(1024, 4 * least_);
    u32 most = 0;
    for (const u32 code : codes) most = std::max(most, code);
    for (u64 begin = 0, end = 0; begin < codes.size(); begin = end + 1) {
      end = most != no_code
                ? codes.size()
                : static_cast<u64>(std::find(room + begin, room + codes.size(), no_code) - room);
      for (u64 at = begin; at + least_ <= end; at += gap)
        parts_.push_back({number, codes.subspan(at, min_of(end - at, gap + least_ - 1))});
    }
    return room + codes.size();
  }

  const IndexData& index_;
  const Finder& finder_;
  const Routines& routines_;
  u64 least_;
  std::vector<Part> parts_;
};

}  // namespace
}  // namespace detail

std::vector<bool> Index::shares(const Patterns& patterns, std::uint64_t min_length,
                                const QueryOptions& how) const {
  using detail::u64;
  if (min_length == 0) throw UsageError("the least length of a match must be 1 or more");
  detail::require_cpu(how.backend, "filter");
  detail::require_exact(how, "filter");
  check_searchable(*data_);
  const bool both = searches_both(*data_, how.strand);
  std::vector<detail::u8> found(patterns.size());
  detail::with_threads(how.threads, [&] {
    const auto finder = match_finder(*data_, patterns, both);
    const detail::Routines& routines = detail::engine_for(how.backend).routines;
    // A run costs up to min_length for each of its symbols, which matters only if that is long.
    if (min_length > 64) {
      if (const detail::ShortenedRuns runs(*data_, *finder, routines, patterns, both); runs.any()) {
        std::ranges::copy(shares(runs.patterns(), min_length, {0, how.backend, how.strand}),
                          found.begin());
        return;
      }
    }
    detail::for_chunks(patterns.size(), detail::patterns_a_task(patterns), [&](u64 begin, u64 end) {
      detail::WindowSearch(*data_, *finder, routines, min_length)
          .run(patterns, {begin, end}, both, found);
    });
  });
  return {found.begin(), found.end()};
}

}  // namespace sufsync
