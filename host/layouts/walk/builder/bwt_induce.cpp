// Induced sorting (Nong, Zhang and Chan). A suffix is *L-type* if it is larger than the suffix one
// position later, and *S-type* if it is smaller. Only the LMS suffixes are sorted by comparing
// them. The order of the others follows in two sweeps, since suffixes that start with one code are
// in the order of what comes after that code.
//
// The first sweep goes up through the codes. It steps left from each LMS position and emits the
// L-type suffixes, until it reaches the *leftmost L-type* one. The second sweep goes down through
// the codes. It steps left from those, and emits the S-type suffixes. Each LMS position has only
// one suffix in progress at a time, so there is no array of all suffixes: those of each code wait
// in a queue.
#include "host/layouts/walk/builder/bwt_induce.hpp"

#include "host/base/assertions.hpp"
#include "host/layouts/walk/builder/lms_positions.hpp"
#include "host/layouts/walk/builder/paged_queues.hpp"

namespace sufsync::detail {
namespace {

/// A suffix in progress is kept in one word, with a few of the codes before it. That spares most
/// steps a read of the text:
///
///   | zeros | a one | some codes before it, the nearest lowest | its position |
class SuffixWords {
 public:
  explicit SuffixWords(const TextView& text)
      : early_(text.one_chunk_early()),
        position_bits_(width_of(text.size)),
        held_bits_(min_of(TextView::chunk_bits, 63 - position_bits_) / text.width * text.width) {}

  [[nodiscard]] u64 position(u64 word) const { return word & low_mask(position_bits_); }
  [[nodiscard]] bool is_spent(u64 word) const { return word >> position_bits_ == 1; }
  [[nodiscard]] u64 before(u64 word) const {
    return word >> position_bits_ & low_mask(early_.width);
  }
  [[nodiscard]] u64 step(u64 word) const {
    return word >> (position_bits_ + early_.width) << position_bits_ | (position(word) - 1);
  }

  void prefetch(u64 position) const {
    OneLane::prefetch(early_.data, position * early_.width / 8, 8);
  }
  [[nodiscard]] u64 at(u64 position) const {
    return (u64{1} << held_bits_ | (early_.chunk(position * early_.width) & low_mask(held_bits_)))
               << position_bits_ |
           position;
  }

 private:
  TextView early_;
  u64 position_bits_, held_bits_;
};

class Inducer {
 public:
  static constexpr u64 task_words = u64{1} << 13;

  static u64 round_tasks(u64 lms_count) {
    return std::clamp<u64>(lms_count / task_words, 1, std::max(32U, 2 * thread_count()));
  }
  static u64 pool_words(const TextView& text, u64 lms_count) {
    return lms_count + 2 * ((u64{1} << text.width) + 2) * PagePool::page_words;
  }
  static u64 bytes_for(const TextView& text, u64 lms_count) {
    return 8 * (pool_words(text, lms_count) + round_tasks(lms_count) * (task_words + 1024) +
                thread_count() * 4 * task_words);
  }

  Inducer(const Context& context, const LmsPositions& lms, u64 stride)
      : context_(context),
        lms_(lms),
        coder_(context.text),
        codes_(u64{1} << context.text.width),
        emitter_(context, stride),
        pool_(pool_words(context.text, lms.count)),
        sorted_(pool_),
        queues_(codes_ + 1, PagedQueue(pool_)),
        tasks_(round_tasks(lms.count)),
        scratch_(thread_count()) {
    sorted_.extend(lms.count);
  }

  /// Takes a bucket of the sorted LMS suffixes.
  void add(const SortedBucket& bucket) {
    const std::span<Keyed> items = bucket.items;
    for_prefetched(
        0, items.size(), [&](u64 i) { coder_.prefetch(position_of(items[i])); },
        [&](u64 i) { items[i].key = coder_.at(position_of(items[i])); });
    const Keyed* next = items.data();
    sorted_.for_pages(bucket.first_rank, bucket.first_rank + items.size(),
                      [&](std::span<u64> words) {
                        for (u64& word : words) word = next++->key;
                      });
  }

  Bwt run() && {
    const TextView& text = context_.text;
    context_.reporter.start("inducing suffixes", text.size);
    PagedQueue& last = queues_[text[text.size - 1]];
    last[last.extend(1)] = coder_.at(text.size - 1);
    LmsPositions::Counts leftmost_l_of{};
    u64 first_row = 0;
    for (code_ = 0; code_ < codes_; first_row += lms_.positions_of[code_++]) {
      row_ = first_row;
      enter_code();
      const u64 earlier_leftmost_l = leftmost_l().size();
      drain();
      leftmost_l_of[code_] = leftmost_l().size() - earlier_leftmost_l;
      pass_on(sorted_, lms_.lms_of[code_]);
    }
    goes_down_ = true;
    for (; code_-- > 0; first_row -= lms_.positions_of[code_]) {
      row_ = first_row;
      enter_code();
      drain();
      pass_on(leftmost_l(), leftmost_l_of[code_]);
    }
    SUFSYNC_ASSERT(sorted_.size() == 0);
    SUFSYNC_ASSERT(holds_for_all(queues_.size(), [&](u64 i) { return queues_[i].size() == 0; }));
    return std::move(emitter_).finish();
  }

 private:
  /// One thread's part of a round. It has its words in the order of their queues and, for each
  /// queue, where its words end here and where they go there.
  struct Task {
    std::vector<u64> words;
    std::array<u32, 259> ends;
    std::array<u64, 257> places;
  };

  struct Scratch {
    std::vector<u64> words;
    std::vector<u16> numbers;
    std::vector<Keyed> items;
  };

  PagedQueue& leftmost_l() { return queues_[codes_]; }

  void enter_code() {
    for (u64 before = 0; before < codes_; ++before) {
      const bool goes_on = goes_down_ ? before <= code_ : before >= code_;
      routes_[before] = static_cast<u16>(goes_on ? before : codes_ + u64{goes_down_});
    }
  }

  /// Returns the queue that a suffix of the current code leads to, or one past the last queue if it
  /// leads nowhere.
  [[nodiscard]] u64 route(u64 position, u64 before) const {
    if (position == 0) [[unlikely]]
      return codes_ + 1;
    return routes_[before];
  }

  /// Emits the suffixes in the current code's queue, including those that they add to it, until it
  /// is empty.
  void drain() {
    PagedQueue& queue = queues_[code_];
    while (queue.size() != 0) {
      constexpr u64 least_for_a_round = 256;
      queue.size() < least_for_a_round
          ? trickle(queue)
          : round(queue, min_of(queue.size(), tasks_.size() * task_words), true);
    }
  }

  /// Steps left from LMS suffixes or leftmost L-type ones, without emitting them, since another
  /// sweep does that.
  void pass_on(PagedQueue& queue, u64 count) {
    for (u64 part = 0; count != 0; count -= part)
      round(queue, part = min_of(count, tasks_.size() * task_words), false);
  }

  /// Emits suffixes of the current round. `done` is how many of the round's come before them.
  void emit(u64 done, std::span<Keyed> items) {
    if (goes_down_) std::ranges::reverse(items);
    emitter_.emit(goes_down_ ? row_ - done - items.size() : row_ + done, items, true);
    context_.reporter.advance(items.size());
  }

  /// A round of a few suffixes would cost more than they do, so these go one by one.
  void trickle(PagedQueue& queue) {
    std::vector<Keyed>& items = scratch_[0].items;
    for (items.clear(); queue.size() != 0 && items.size() < task_words;) {
      const u64 word = coder_.is_spent(queue[0]) ? coder_.at(coder_.position(queue[0])) : queue[0];
      queue.drop_front(1);
      items.push_back({0, coder_.position(word) << 8 | coder_.before(word)});
      const u64 number = route(coder_.position(word), coder_.before(word));
      if (number <= codes_)
        queues_[number][queues_[number].extend(1)] = number == codes_ ? word : coder_.step(word);
    }
    emit(0, items);
    row_ = goes_down_ ? row_ - items.size() : row_ + items.size();
  }

  /// Takes `count` words off a queue, and puts the suffix one position before each in its own
  /// queue.
  void round(PagedQueue& queue, u64 count, bool emits) {
    const bool from_back = &queue == &leftmost_l();
    const u64 grain = std::clamp<u64>(ceil_div(count, tasks_.size()), task_words / 4, task_words);
    const std::span tasks = std::span(tasks_).first(ceil_div(count, grain));
    for_chunks(count, grain, [&](u64 begin, u64 end) {
      Scratch& scratch = scratch_[thread_number()];
      scratch.words.clear();
      queue.for_pages(from_back ? queue.size() - end : begin,
                      from_back ? queue.size() - begin : end, [&](std::span<u64> words) {
                        scratch.words.insert(scratch.words.end(), words.begin(), words.end());
                      });
      if (from_back) std::ranges::reverse(scratch.words);
      refill(scratch);
      distribute(scratch, tasks[begin / grain]);
      if (emits) emit(begin, scratch.items);
    });
    from_back ? queue.drop_back(count) : queue.drop_front(count);
    if (emits) row_ = goes_down_ ? row_ - count : row_ + count;
    for (u64 number = 0; number <= codes_; ++number) {
      u64 place = queues_[number].size();
      for (Task& task : tasks)
        task.places[number] =
            std::exchange(place, place + task.ends[number + 1] - task.ends[number]);
      queues_[number].extend(place - queues_[number].size());
    }
    for_each_index(tasks.size(), [&](u64 i) {
      const u64* next = tasks[i].words.data();
      for (u64 number = 0; number <= codes_; ++number) {
        const u64 place = tasks[i].places[number];
        queues_[number].for_pages(place, place + tasks[i].ends[number + 1] - tasks[i].ends[number],
                                  [&](std::span<u64> words) {
                                    std::copy_n(std::exchange(next, next + words.size()),
                                                words.size(), words.data());
                                  });
      }
    });
  }

  /// Reads more codes for the words that have none left.
  void refill(Scratch& scratch) const {
    const SuffixWords coder = coder_;
    const std::span words(scratch.words);
    scratch.numbers.resize(words.size());
    u16* spent = scratch.numbers.data();
    u64 count = 0;
    for (u64 i = 0; i < words.size(); ++i) {
      spent[count] = static_cast<u16>(i);
      count += u64{coder.is_spent(words[i])};
    }
    for_prefetched(
        0, count, [&](u64 k) { coder.prefetch(coder.position(words[spent[k]])); },
        [&](u64 k) { words[spent[k]] = coder.at(coder.position(words[spent[k]])); });
  }

  /// Makes the items to emit, and sorts the next words by their queues.
  void distribute(Scratch& scratch, Task& task) const {
    const SuffixWords coder = coder_;
    const std::span words(scratch.words);
    scratch.items.resize(words.size());
    task.words.resize(words.size());
    Keyed* items = scratch.items.data();
    u16* numbers = scratch.numbers.data();
    // The two halves go side by side, so that a repeated queue does not wait on its own count.
    const u64 half = ceil_div(words.size(), 2);
    const auto for_halves = [&](const auto& visit) {
      for (u64 i = 0; i < half; ++i) {
        visit(i, 0);
        if (half + i < words.size()) visit(half + i, 1);
      }
    };
    std::array<std::array<u32, 258>, 2> next{};
    for_halves([&](u64 i, u64 side) {
      const u64 position = coder.position(words[i]);
      const u64 before = coder.before(words[i]);
      items[i].value = position << 8 | before;
      ++next[side][numbers[i] = static_cast<u16>(route(position, before))];
    });
    for (u32 number = 0, total = 0; number <= codes_ + 1; ++number) {
      task.ends[number] = total;
      for (auto& side : next) total += std::exchange(side[number], total);
    }
    for_halves([&, codes = codes_, to = task.words.data()](u64 i, u64 side) {
      const u64 keeps = 0 - u64{numbers[i] == codes};  // A leftmost L-type suffix stays as it is.
      to[next[side][numbers[i]]++] = (words[i] & keeps) | (coder.step(words[i]) & ~keeps);
    });
  }

  const Context& context_;
  const LmsPositions& lms_;
  SuffixWords coder_;
  u64 codes_;
  Emitter emitter_;
  PagePool pool_;
  PagedQueue sorted_;  // the LMS suffixes
  // One for each code, and then one for the leftmost L-type suffixes.
  std::vector<PagedQueue> queues_;
  std::vector<Task> tasks_;
  std::vector<Scratch> scratch_;  // by thread
  bool goes_down_ = false;
  u64 code_ = 0;
  std::array<u16, 256> routes_{};  // by the code before
  u64 row_ = 0;                    // where the next suffix goes or, on the way down, ends
};

}  // namespace

u64 usual_inducing_bytes(const TextView& text) {
  return text.width > 8 ? 0 : Inducer::bytes_for(text, text.size / 100 * 31);
}

std::optional<Bwt> induce_bwt(const Context& context, RankedSyncSet& set, u64 stride) {
  const TextView& text = context.text;
  if (text.size == 0 || text.width > 8 || !has_few_periodic_runs(text, set)) return std::nullopt;
  context.reporter.start("finding LMS positions");
  set.bits = {};
  LmsPositions lms(text);
  if (!context.memory.borrow(Inducer::bytes_for(text, lms.count))) {
    set.bits = std::move(lms.bits);  // sort_bwt reuses their memory.
    return std::nullopt;
  }
  Inducer inducer(context, lms, stride);
  sort_lms_suffixes(context, std::move(set), lms,
                    [&](const SortedBucket& bucket) { inducer.add(bucket); });
  lms.bits = {};
  return std::move(inducer).run();
}

}  // namespace sufsync::detail
