// The one search of a layout, on which every query about patterns is built.
#pragma once

#include <span>

#include <sufsync/index.hpp>

#include "kernels/thrust/batch.hpp"
#include "simd/interface/routines.hpp"

namespace sufsync::detail {

struct Sought {
  std::span<const u32> codes;  // not empty, and the text has each
  bool wants_ranks = true;
  /// The length of the longest suffix that occurs or, if the finder goes forward, prefix.
  u64 matched = 0;
  Interval ranks = {};  // Of that part. They may be empty unless it is all, and they are wanted.

  // For a finder that reaches, and a pattern that is found:
  u64 room = 0;   // codes that follow the pattern in memory
  u64 reach = 0;  // how many of those its first or its last suffix goes on with, whichever is more
  bool all_reach = false;  // Both do, and so do all between them.

  [[nodiscard]] bool is_found() const { return matched == codes.size(); }
};

class DeviceCopy;
struct DeviceTimes;

/// It holds a table that spares each search its first steps.
class Finder {
 public:
  Finder() = default;
  Finder(const Finder&) = delete;
  Finder& operator=(const Finder&) = delete;
  virtual ~Finder() = default;

  [[nodiscard]] virtual bool goes_forward() const = 0;
  /// Whether it has the text, and sets Sought::reach. It then goes backward.
  [[nodiscard]] virtual bool reaches() const { return false; }
  /// Takes the tasks as far as they go, by steps alone. Returns false if it has no steps.
  virtual bool step(const Routines& /*routines*/, std::span<BackwardTask> /*tasks*/) const {
    return false;
  }
  /// On this thread. The searches advance together, so a few hundred cost least.
  virtual void find(const Routines& routines, std::span<Sought> patterns) const = 0;
  /// The same on a device. The call is the Structure::search_call of the copy there.
  virtual void find_on_device(DeviceCall /*call*/, DeviceCopy& /*device*/,
                              std::span<Sought> /*patterns*/, DeviceTimes* /*times*/) const {}
};

}  // namespace sufsync::detail
