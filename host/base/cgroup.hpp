// The limits that Linux's control groups, of version 1 or 2, put on this process. Each is the least
// of its group's and those of the groups above. `root` stands for "/".
#pragma once

#include <filesystem>
#include <optional>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Returns the limit on memory, less what the group already uses and cannot give back.
std::optional<u64> cgroup_free_memory(const std::filesystem::path& root = "/");

/// The quota of CPU time, in cores, rounded up.
std::optional<u64> cgroup_cores(const std::filesystem::path& root = "/");

}  // namespace sufsync::detail
