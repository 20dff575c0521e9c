#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace sufsync {

enum class Layout { automatic, sync, walk };

/// `automatic` is the widest instruction set of the CPU.
enum class Backend { automatic, scalar, avx2, avx512, neon, thrust, cuda };

/// Called with the name of a stage and how much of it is done, from 0 to 1. Calls never overlap,
/// but may come from any thread. Throwing from it cancels the build.
using Progress = std::function<void(std::string_view stage, double done)>;

/// 0 means "choose".
struct BuildOptions {
  Layout layout = Layout::automatic;
  unsigned tau = 0;  ///< at most 1024; implies Layout::sync
  unsigned threads = 0;
  Backend backend = Backend::automatic;
  bool force = false;  ///< lets save() replace a file that is not an index
  Progress progress;
};

struct OpenOptions {
  /// Share the file's pages between processes, instead of reading it onto huge pages.
  bool map = false;
  /// Check every byte. Without it, only the header, the table and the length are checked.
  bool checksums = true;
  unsigned threads = 0;
};

struct QueryOptions {
  unsigned threads = 0;  ///< 0: all
  Backend backend = Backend::automatic;
};

/// The backends that this build can run on this machine, without `automatic`.
std::vector<Backend> available_backends();

/// The names that the command line uses.
std::string_view name(Backend backend);
std::string_view name(Layout layout);

}  // namespace sufsync
