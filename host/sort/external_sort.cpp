#include "host/sort/external_sort.hpp"

#include <algorithm>

#include "host/base/fast_paths.hpp"

namespace sufsync::detail {

void ExternalSort::sort(std::span<Keyed> items) {
  if (scratch_.size() < items.size())
    scratch_ = Array<Keyed>(file_ ? most_ + 64 * run_ends_.size() : items.size());
  sorter_.sort(items, scratch_.data());
}

void ExternalSort::write_run() {
  note_use(FastPath::sorting_on_disk);
  sort(held_.span());
  if (!file_) file_ = std::make_unique<ScratchFile>();
  file_->append(held_.span());
  run_ends_.push_back(file_->size() / sizeof(Keyed));
  held_.truncate(0);
}

/// It holds the front of each run. No item that is still on disk comes before the least of their
/// last keys, so the items up to that key are sorted together.
void ExternalSort::merge_runs(const std::function<void(std::span<const Keyed>)>& receive) {
  struct Run {
    u64 next, end;  // on disk
    std::span<Keyed> room;
    u64 held = 0;
  };
  const u64 share = std::max<u64>(most_ / 3 * 2 / run_ends_.size(), 64);
  Array<Keyed> fronts(share * run_ends_.size());
  std::vector<Run> runs;
  for (u64 begin = 0; const u64 end : run_ends_)
    runs.push_back(
        {std::exchange(begin, end), end, fronts.span().subspan(runs.size() * share, share)});
  for (; !runs.empty(); held_.truncate(0)) {
    u64 last = ~u64{0};
    for (Run& run : runs) {
      const u64 count = run.held > share / 2 ? 0 : min_of(share - run.held, run.end - run.next);
      file_->read_at(run.next * sizeof(Keyed), run.room.subspan(run.held, count));
      run.next += count;
      run.held += count;
      if (run.next != run.end) last = min_of(last, run.room[run.held - 1].key);
    }
    for (Run& run : runs) {
      const std::span<Keyed> front = run.room.first(run.held);
      const auto rest = std::ranges::upper_bound(front, last, {}, &Keyed::key);
      held_.append({front.begin(), rest});
      run.held = static_cast<u64>(
          std::shift_left(front.begin(), front.end(), rest - front.begin()) - front.begin());
    }
    std::erase_if(runs, [](const Run& run) { return run.held == 0 && run.next == run.end; });
    sort(held_.span());
    receive(held_.span());
  }
}

void ExternalSort::drain(const std::function<void(std::span<const Keyed>)>& receive) {
  if (file_) {
    write_run();
    held_ = {};
    scratch_ = {};
    merge_runs(receive);
  } else {
    sort(held_.span());
    scratch_ = {};
    receive(held_.span());
  }
  held_ = {};
  scratch_ = {};
  file_.reset();
  run_ends_.clear();
}

}  // namespace sufsync::detail
