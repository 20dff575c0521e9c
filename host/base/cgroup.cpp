#include "host/base/cgroup.hpp"

#include <fstream>
#include <functional>
#include <string>

namespace sufsync::detail {
namespace {

namespace fs = std::filesystem;

/// `limit_of` takes a group's folder, and whether it is of version 2.
std::optional<u64> least_limit(
    const fs::path& root, const std::string& controller,
    const std::function<std::optional<u64>(const fs::path&, bool)>& limit_of) {
  std::optional<u64> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto first = line.find(':');
    const auto second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() &&
        (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    const fs::path mount = root / "sys/fs/cgroup" / (controllers.empty() ? "" : controller);
    for (fs::path group = fs::path(line.substr(second + 1)).relative_path();;
         group = group.parent_path()) {
      if (const auto limit = limit_of(mount / group, controllers.empty()))
        least = min_of(*limit, least.value_or(*limit));
      if (group.empty()) break;
    }
  }
  return least;
}

/// Reads a limit. Returns nothing if there is none: if the file is missing, or says "max" or -1.
std::optional<u64> number_in(std::istream&& file) {
  std::int64_t number = -1;
  return file >> number && number >= 0 ? std::optional(static_cast<u64>(number)) : std::nullopt;
}

}  // namespace

std::optional<u64> cgroup_free_memory(const fs::path& root) {
  return least_limit(
      root, "memory", [](const fs::path& group, bool is_version_2) -> std::optional<u64> {
        const auto limit = number_in(
            std::ifstream(group / (is_version_2 ? "memory.max" : "memory.limit_in_bytes")));
        if (!limit) return std::nullopt;
        u64 used = number_in(std::ifstream(group / (is_version_2 ? "memory.current"
                                                                 : "memory.usage_in_bytes")))
                       .value_or(0);
        std::ifstream facts(group / "memory.stat");
        const std::string prefix = is_version_2 ? "" : "total_";
        std::string name;
        for (u64 bytes = 0;
             facts >> name >> bytes;) {  // The kernel drops cached files when it must.
          if (name == prefix + "active_file" || name == prefix + "inactive_file" ||
              name == "slab_reclaimable")
            used -= min_of(used, bytes);
        }
        return *limit - min_of(*limit, used);
      });
}

std::optional<u64> cgroup_cores(const fs::path& root) {
  return least_limit(
      root, "cpu", [](const fs::path& group, bool is_version_2) -> std::optional<u64> {
        std::ifstream file(group / (is_version_2 ? "cpu.max" : "cpu.cfs_quota_us"));
        std::int64_t quota = 0;
        if (!(file >> quota) || quota <= 0) return std::nullopt;
        if (!is_version_2) file = std::ifstream(group / "cpu.cfs_period_us");
        const u64 period = number_in(std::move(file)).value_or(0);
        return period == 0 ? std::nullopt
                           : std::optional(ceil_div(static_cast<u64>(quota), period));
      });
}

}  // namespace sufsync::detail
