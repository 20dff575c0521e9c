// Lets one process at a time change an index. Readers need no lock, since a change is a rename.
#pragma once

#include "host/base/progress.hpp"
#include "host/file/files.hpp"

namespace sufsync::detail {

/// It locks a file of its own, which works on NFS too, and removes that at its end.
class PathLock {
 public:
  static constexpr std::string_view extension = ".sufsync-lock";

  /// Waits for the lock of a file or a folder, and says so.
  PathLock(const std::filesystem::path& index, const Notice& notice, const Progress& progress);
  PathLock(const PathLock&) = delete;
  PathLock& operator=(const PathLock&) = delete;
  ~PathLock();

 private:
  /// Returns false if another process has it.
  bool try_to_take(const std::string& index);

  std::filesystem::path path_;
  Descriptor file_;
  bool is_real_ = true;
};

}  // namespace sufsync::detail
