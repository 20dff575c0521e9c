// Index::mems. Each strand of a pattern is cut into parts that no match can cross, and the hunts in
// all the parts of some patterns advance together.
#include "host/device/backends.hpp"
#include "host/queries/mem_hunt.hpp"
#include "host/queries/search.hpp"

namespace sufsync {
namespace detail {
namespace {

class MemSearch {
 public:
  MemSearch(const IndexData& index, const Finder& finder, const Routines& routines,
            const Patterns& patterns, u64 least)
      : index_(index), finder_(finder), routines_(routines), patterns_(patterns), least_(least) {}

  std::vector<Mem> run(u64 begin, u64 end, bool both) && {
    u64 total = 0;
    for (u64 i = begin; i < end; ++i) total += patterns_[i].size();
    coded_.reserve(both ? 2 * total : total);
    for (u64 i = begin; i < end; ++i) {
      add_parts(i, both ? Spelling::forward : Spelling::literal);
      if (both) add_parts(i, Spelling::reverse);
    }
    cut_long_parts();
    constexpr u64 most_together = 1024;
    for (u64 at = 0; at < parts_.size(); at += most_together)
      hunt(std::span(parts_).subspan(at, min_of(most_together, parts_.size() - at)));
    merge_strands();
    return std::move(mems_);
  }

 private:
  struct Part {
    u64 pattern;
    bool is_reverse;
    u64 offset;  // in its strand
    std::span<const u32> codes;
  };

  /// Cuts at the symbols that match nothing.
  void add_parts(u64 pattern, Spelling spelling) {
    coded_.resize(coded_.size() + patterns_[pattern].size());
    const std::span<u32> codes = std::span(coded_).last(patterns_[pattern].size());
    encode(index_, patterns_[pattern], spelling, codes.data());
    const bool has_strands = index_.strands().exist();
    const auto code_of = [&](u64 letter) {
      return has_strands ? static_cast<u32>(index_.codes().code(letter)) : no_code;
    };
    const auto stops = [upper = code_of('N'), lower = code_of('n')](u32 code) {
      return code == no_code || code == upper || code == lower;
    };
    for (u64 begin = 0, end = 0; begin < codes.size(); begin = end + 1) {
      for (end = begin; end < codes.size() && !stops(codes[end]);) ++end;
      if (end - begin >= least_)
        parts_.push_back(
            {pattern, spelling == Spelling::reverse, begin, codes.subspan(begin, end - begin)});
    }
  }

  /// A hunt waits for each of its searches, so many short ones are faster than one long one. No
  /// match holds the whole of a window that does not occur, so the two sides of one are parts.
  void cut_long_parts() {
    std::vector<Sought> windows;
    const auto for_windows = [&](const Part& part, const auto& visit) {
      const u64 gap = std::max<u64>(512, 4 * least_);
      for (u64 at = gap; at + gap <= part.codes.size(); at += gap) visit(at);
    };
    for (const Part& part : parts_)
      for_windows(part, [&](u64 at) {
        windows.push_back({part.codes.subspan(at, least_), false});
      });
    if (windows.empty()) return;
    finder_.find(routines_, windows);
    const Sought* window = windows.data();
    for (const Part& part : std::exchange(parts_, {})) {
      u64 begin = 0;
      const auto add = [&](u64 end) {
        parts_.push_back({part.pattern, part.is_reverse, part.offset + begin,
                          part.codes.subspan(begin, end - begin)});
      };
      for_windows(part, [&](u64 at) {
        if (window++->is_found()) return;
        add(at + least_ - 1);
        begin = at + 1;
      });
      add(part.codes.size());
    }
  }

  void hunt(std::span<const Part> parts) {
    std::vector<MemHunt> hunts;
    std::vector<u64> live;
    for (const Part& part : parts) {
      live.push_back(hunts.size());
      hunts.emplace_back(part.codes, least_, finder_.goes_forward());
    }
    for (std::vector<Sought> sought; !live.empty(); sought.clear()) {
      for (const u64 i : live) {
        const auto search =
            hunts[i].next([&](const MemHunt::Match& match) { keep(parts[i], match); });
        if (!search) continue;
        live[sought.size()] = i;
        sought.push_back(*search);
      }
      live.resize(sought.size());
      finder_.find(routines_, sought);
      for (u64 k = 0; k < live.size(); ++k) hunts[live[k]].take(sought[k]);
    }
  }

  void keep(const Part& part, const MemHunt::Match& match) {
    const u64 begin = part.offset + match.begin;
    const u64 end = part.offset + match.end;
    const u64 size = patterns_[part.pattern].size();
    mems_.push_back(
        part.is_reverse
            ? Mem{part.pattern, size - end, size - begin, match.ranks.size(), {}, match.ranks}
            : Mem{part.pattern, begin, end, match.ranks.size(), match.ranks, {}});
  }

  /// Drops the matches that lie inside one of the other strand, and joins equal ones.
  void merge_strands() {
    std::ranges::sort(mems_, {},
                      [](const Mem& mem) { return std::tuple(mem.pattern, mem.begin, ~mem.end); });
    u64 kept = 0;
    for (const Mem& mem : mems_) {
      Mem& last = mems_[kept == 0 ? 0 : kept - 1];
      if (kept == 0 || mem.pattern != last.pattern || mem.end > last.end) {
        mems_[kept++] = mem;
      } else if (mem.begin == last.begin && mem.end == last.end) {
        last.count += mem.count;
        mem.forward.size() != 0 ? last.forward = mem.forward : last.reverse = mem.reverse;
      }
    }
    mems_.resize(kept);
  }

  const IndexData& index_;
  const Finder& finder_;
  const Routines& routines_;
  const Patterns& patterns_;
  u64 least_;
  std::vector<u32> coded_;  // It has all its room from the start, since the parts point into it.
  std::vector<Part> parts_;
  std::vector<Mem> mems_;
};

}  // namespace
}  // namespace detail

std::vector<Mem> Index::mems(const Patterns& patterns, std::uint64_t min_length,
                             const QueryOptions& how) const {
  using detail::u64;
  if (min_length == 0) throw UsageError("the least length of a match must be 1 or more");
  detail::require_cpu(how.backend, "mems");
  check_searchable(*data_);
  const bool both = how.strand == Strand::automatic
                        ? data_->view.origin.is_sequence && data_->strands().exist()
                        : wants_both_strands(*data_, how.strand);
  std::vector<Mem> found;
  detail::with_threads(how.threads, [&] {
    constexpr u64 symbols_a_search = 6;
    const auto finder = data_->finder(patterns.total_symbols() / symbols_a_search);
    const detail::Routines& routines = detail::engine_for(how.backend).routines;
    found = detail::collect_chunks(
        patterns.size(), detail::patterns_a_task(patterns), [&](u64 begin, u64 end) {
          return detail::MemSearch(*data_, *finder, routines, patterns, min_length)
              .run(begin, end, both);
        });
  });
  return found;
}

}  // namespace sufsync
