// How much memory a build may take, and how much it will.
#pragma once

#include <functional>
#include <string>

#include <sufsync/error.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// How much more this process can take, within the cgroups' limits and the address space's.
u64 machine_memory();

/// Returns to the system what malloc has kept of freed memory, which would count against a bound.
void give_back_memory();

/// A build's peak memory, text included.
struct MemoryNeed {
  u64 sorting = 0;    // while it sorts, without the suffixes of a pass
  u64 otherwise = 0;  // at any other time
  u64 sorted = 0;     // the length of the text that sizes its passes, if that is not the whole text
  u64 for_speed = 0;  // what it would borrow while it sorts

  [[nodiscard]] MemoryNeed operator+(u64 bytes) const {
    return {sorting + bytes, otherwise + bytes, sorted, for_speed};
  }
  /// Returns the memory with which a text of n symbols is not sorted in small passes.
  [[nodiscard]] u64 at_ease(u64 n) const;
};

/// A build does not fit.
struct MemoryRefused : Error {
  MemoryRefused(const std::string& message, u64 needed) : Error(message), bytes(needed) {}

  u64 bytes;  // that it needs at least
};

class MemoryBudget {
 public:
  /// `given` is the bound in bytes, or 0 for what the machine has.
  explicit MemoryBudget(u64 given = 0);

  /// Whether this many bytes of input can be held. A small input always can, so that the refusal
  /// that follows its planning is exact.
  [[nodiscard]] bool holds_input(u64 bytes);

  /// Says that `what`, a reader's window or line, takes this much beside the input. Throws if that
  /// alone does not fit.
  void hold_for_reading(const std::string& what, u64 bytes);
  /// Says that a reader has freed what it held beyond this. Only a build of shards gains by that.
  void hold_only(u64 bytes) {
    if (make_room) for_reading_ = min_of(for_reading_, bytes);
  }
  /// For a build of shards: says that a mapped file is being read, whose pages `drop` gives back.
  /// An empty `drop` says that this is over. It throws as hold_for_reading does.
  void hold_mapped(const std::string& what, u64 bytes, std::function<void()> drop);
  void drop_mapped() const {
    if (drop_mapped_) drop_mapped_();
  }
  /// Says that so much is held from now on, apart from the text and its readers.
  void hold_beside(u64 bytes) { beside_ += bytes; }
  [[nodiscard]] u64 bound() { return limit(); }
  /// Returns what is left for a build, while the readers wait for it.
  [[nodiscard]] u64 left_beside_readers() {
    return std::max<u64>(left_beside(beside_ + for_reading_), 1);
  }
  /// A build of shards sets this. It is called when a reader takes more, and may empty the text.
  std::function<void()> make_room;

  /// Returns the budget of a reader that runs beside others, and may hold this much.
  static MemoryBudget for_one_reader(u64 bytes) { return MemoryBudget(reading_overhead + bytes); }
  /// Returns the most that hold_for_reading() has been told.
  [[nodiscard]] u64 held_for_reading() const { return for_reading_; }
  /// The most that reading has taken beside the input.
  [[nodiscard]] u64 reading_bytes() const {
    return reading_overhead + for_reading_ + mapped_ + beside_;
  }

  /// Throws if the plan for a text of n symbols does not fit, naming the least amount that does.
  void require(u64 n, MemoryNeed need);
  /// Returns what the bound leaves beside so many bytes.
  [[nodiscard]] u64 left_beside(u64 bytes) { return limit() - min_of(limit(), bytes); }
  /// Throws the error for a build that needs so much.
  [[noreturn]] void refuse(u64 bytes) const;
  /// Adds memory that a stage finds it needs beyond the plan, and throws as require() does.
  void add(u64 bytes) { require(n_, need_ + bytes); }

  /// Tries to take this much more memory while sorting, and returns whether it could without
  /// shrinking the passes. A stage calls this when memory would buy it speed.
  bool borrow(u64 bytes);

  /// Returns the bytes that the last pass of a suffix sort may hold, beside the sort's output.
  /// Fewer bytes mean more passes over the text.
  [[nodiscard]] u64 pass_bytes(u64 output) const;

 private:
  static constexpr u64 reading_overhead = u64{24} << 20;

  u64 limit();
  void check_reader(const std::string& what, u64 bytes);

  u64 given_;
  u64 callers_;  // what the process held before the build
  u64 machine_ = 0;
  u64 for_reading_ = 0, mapped_ = 0, beside_ = 0;
  std::function<void()> drop_mapped_;
  u64 n_ = 0;
  u64 spare_ = ~u64{0};
  MemoryNeed need_;
};

}  // namespace sufsync::detail
