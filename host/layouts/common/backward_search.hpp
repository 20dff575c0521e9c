// Finds patterns from their last symbol to their first, given a way to take the steps.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

class BackwardSearch : public Finder {
 public:
  /// Takes the tasks as far as they go.
  using Steps = std::function<void(const Routines&, std::span<BackwardTask>)>;

  /// Finds the ranks of all short strings of common codes, as many as this many patterns pay for.
  /// It jumps if the structure has its text and both arrays.
  BackwardSearch(Steps steps, const Structure& structure, const Codes& codes, u64 patterns);

  [[nodiscard]] bool goes_forward() const override { return false; }
  [[nodiscard]] bool reaches() const override { return lead_ != 0; }
  bool step(const Routines& routines, std::span<BackwardTask> tasks) const override {
    steps_(routines, tasks);
    return true;
  }
  void find(const Routines& routines, std::span<Sought> patterns) const override;
  void find_on_device(DeviceCall call, DeviceCopy& device, std::span<Sought> patterns,
                      DeviceTimes* times) const override;

 private:
  /// Returns the common codes, and how long their strings may be.
  [[nodiscard]] std::pair<std::vector<u32>, u64> choose_digits(u64 most_entries) const;
  /// The tasks, with the tables' part of the work done.
  [[nodiscard]] std::vector<BackwardTask> start(std::span<Sought> patterns) const;

  Steps steps_;
  const Structure& structure_;
  u64 n_;
  u64 lead_;  // the symbols that are matched before the first jump, or 0 if there are no jumps
  const Codes& codes_;
  u64 base_ = 0;
  std::vector<u32> digits_;  // by code; base_ for one that is not common
  /// For strings of 2, 3, ... codes, as numbers whose highest digit is the first. An entry is a
  /// count above a first rank. If the count is 0, it is above the length that occurs.
  std::vector<Array<u64>> tables_;
};

}  // namespace sufsync::detail
