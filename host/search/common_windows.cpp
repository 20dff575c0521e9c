// Where the text has few copies (copies.hpp), those give the counts. Otherwise each page takes a
// pass over all ranks.
#include "host/search/common_windows.hpp"

#include "host/access/arrays.hpp"
#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/search/window_sets.hpp"

namespace sufsync::detail {
namespace {

/// Keeps the first runs that come after those of the last page.
class Page {
 public:
  explicit Page(u64 most) : most_(most) {}

  void add(const CommonRun& run) {
    if (run.count < 2 || !after_.comes_before(run) || (stop_ && !run.comes_before(*stop_))) return;
    runs_.push_back(run);
    if (runs_.size() < 2 * most_) return;
    std::ranges::nth_element(runs_, runs_.begin() + std::ssize(runs_) / 2,
                             &CommonRun::comes_before);
    stop_ = runs_[most_];
    runs_.resize(most_);
  }

  [[nodiscard]] bool is_last() const { return !stop_; }

  /// Returns them in order, with neighbours joined, and starts the next page.
  std::vector<CommonRun> turn() {
    std::ranges::sort(runs_, &CommonRun::comes_before);
    std::vector<CommonRun> joined;
    for (const CommonRun& run : std::exchange(runs_, {})) {
      if (joined.empty() || joined.back().count != run.count ||
          joined.back().starts.end != run.starts.begin)
        joined.push_back(run);
      joined.back().starts.end = run.starts.end;
      after_ = run;
    }
    stop_.reset();
    return joined;
  }

 private:
  u64 most_;
  CommonRun after_{npos, {}};
  std::optional<CommonRun> stop_;  // the first that has been dropped
  std::vector<CommonRun> runs_;
};

/// The occurrences of a window have neighbouring ranks.
void add_by_ranks(const IndexData& index, const LcpView& lcp, Backend backend, u64 length,
                  Page& page) {
  constexpr u64 grain = u64{1} << 15;
  const u64 n = index.view.n, wave = 8 * grain * thread_count();
  CommonRun open{0, {}};
  for (u64 first = 0; first < n; first += wave) {
    // A task's first run is the rest of the last one of the task before, and may be empty.
    const auto runs_of = [&](u64 begin, u64 end) {
      const std::vector<u64> positions = positions_of(index, {first + begin, first + end}, backend);
      std::vector<u64> lengths = positions;
      engine_for(backend).routines.lengths(lcp, lengths.data(), lengths.size());
      std::vector<CommonRun> runs{{0, {n, 0}}};
      for (u64 i = 0; i < positions.size(); ++i) {
        if (lengths[i] < length) {
          if (runs.size() == 1 || runs.back().count > 1) runs.emplace_back();
          runs.back() = {0, {n, 0}};
        }
        ++runs.back().count;
        runs.back().starts.begin = min_of(runs.back().starts.begin, positions[i]);
      }
      return runs;
    };
    for (const std::vector<CommonRun>& runs : map_chunks(min_of(wave, n - first), grain, runs_of)) {
      open.count += runs[0].count;
      open.starts.begin = min_of(open.starts.begin, runs[0].starts.begin);
      for (const CommonRun& run : std::span(runs).subspan(1)) {
        page.add({open.count, {open.starts.begin, open.starts.begin + 1}});
        open = run;
      }
    }
  }
  page.add({open.count, {open.starts.begin, open.starts.begin + 1}});
}

/// For each position whose window repeats: how many later occurrences it has if it is the first,
/// and otherwise 0.
struct LaterCounts {
  BitBuffer starts;
  Array<u32> counts;

  void add_to(Page& page) const {
    u64 number = 0;
    starts.for_stretches(0, starts.size(), true, [&](u64 begin, u64 end) {
      for (u64 at = begin; at < end;) {
        const u64 first = at, later = counts[number];
        for (; at < end && counts[number] == later; ++at) ++number;
        page.add({later + 1, {first, at}});
      }
    });
  }
};

std::optional<LaterCounts> count_by_copies(const IndexData& index, const LcpView& lcp,
                                           Backend backend, u64 length) {
  const u64 room = index.memory.take(index.view.n / 4, "frequent");
  const auto copies =
      list_copies(index, lcp, engine_for(backend).routines, length, room / (2 * sizeof(Copy)));
  if (!copies) return std::nullopt;
  BitBuffer starts = starts_of_copies(*copies, index.view.n);
  const WindowSets sets(starts);
  if (!sets.fit(room - copies->size() * sizeof(Copy), sizeof(u32))) return std::nullopt;
  note_use(FastPath::repeats_from_copies);
  // A root comes before the rest of its set, so its place is free for their count by then.
  Array<u32> counts = sets.join(*copies);
  for (u64 number = 0; number < counts.size(); ++number) {
    const u32 distance = std::exchange(counts[number], 0);
    counts[number - distance] += u32{distance != 0};
  }
  return LaterCounts{std::move(starts), std::move(counts)};
}

}  // namespace

void for_common_windows(const IndexData& index, const QueryOptions& how, u64 length,
                        const std::function<bool(std::vector<CommonRun>)>& take) {
  const LcpView lcp = index.view.lcp.value_or(LcpView());
  std::optional<LaterCounts> later;
  with_threads(how.threads, [&] { later = count_by_copies(index, lcp, how.backend, length); });
  Page page(std::clamp<u64>(index.memory.working / 256, 4, u64{1} << (later ? 16 : 20)));
  for (bool is_last = false; !is_last;) {
    later ? later->add_to(page)
          : with_threads(how.threads, [&] { add_by_ranks(index, lcp, how.backend, length, page); });
    is_last = page.is_last();
    if (!take(page.turn())) return;
  }
}

}  // namespace sufsync::detail
