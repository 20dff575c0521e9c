// How much memory a build may take, and how much it will.
#pragma once

#include <string>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// How much more this process can take, within the cgroups' limits and the address space's.
u64 machine_memory();

/// A build's peak memory, text included.
struct MemoryNeed {
  u64 sorting = 0;    // while it sorts, without the suffixes of a pass
  u64 otherwise = 0;  // at any other time
  u64 sorted = 0;     // the length of the text that sizes its passes, if that is not the whole text

  [[nodiscard]] MemoryNeed operator+(u64 bytes) const {
    return {sorting + bytes, otherwise + bytes, sorted};
  }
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
  /// Returns the budget of a reader that runs beside others, and may hold this much.
  static MemoryBudget for_one_reader(u64 bytes) { return MemoryBudget(reading_overhead + bytes); }
  /// Returns the most that hold_for_reading() has been told.
  [[nodiscard]] u64 held_for_reading() const { return for_reading_; }
  /// The most that reading has taken beside the input.
  [[nodiscard]] u64 reading_bytes() const { return reading_overhead + for_reading_; }

  /// Throws if the plan for a text of n symbols does not fit, naming the least amount that does.
  void require(u64 n, MemoryNeed need);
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

  u64 given_;
  u64 callers_;  // what the process held before the build
  u64 machine_ = 0;
  u64 for_reading_ = 0;
  u64 n_ = 0;
  u64 spare_ = ~u64{0};
  MemoryNeed need_;
};

}  // namespace sufsync::detail
