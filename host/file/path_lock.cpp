#include "host/file/path_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "host/base/message.hpp"
#include "host/file/unfinished.hpp"

namespace sufsync::detail {

PathLock::PathLock(const std::filesystem::path& index, const Notice& notice,
                   const Progress& progress) {
  std::error_code failure;
  const std::filesystem::path real = canonical(index, failure);
  if (failure) throw Error(shown(index) + ": cannot open: " + failure.message());
  path_ = is_directory(real, failure) ? real / extension
                                      : real.parent_path() / ('.' + real.filename().native());
  if (path_.filename() != extension) path_ += extension;
  for (bool is_first = true; !try_to_take(shown(index)); is_first = false) {
    if (is_first && notice)
      notice("another process is changing " + shown(index) + ", so this one waits");
    if (progress) progress("waiting", 0);  // It may cancel.
    usleep(10'000);
  }
  if (!is_real_ && notice)
    notice(shown(index) +
           " lies on a file system without locks, so no other process may change it now");
}

bool PathLock::try_to_take(const std::string& index) {
  const HeldSignals held;
  for (;;) {
    file_.reset(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (file_.get() < 0) throw_errno(index, "write");
    if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) return false;
      if (errno != ENOSYS && errno != ENOLCK) throw_errno(index, "lock");
      is_real_ = false;
    }
    // The process before may have removed this file meanwhile.
    struct stat opened {};
    struct stat named {};
    if (fstat(file_.get(), &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
        opened.st_ino == named.st_ino)
      break;
  }
  add_unfinished(path_, held);
  return true;
}

PathLock::~PathLock() {
  const HeldSignals held;
  unlink(path_.c_str());
  drop_unfinished(path_, held);
  flock(file_.get(), LOCK_UN);  // A forked child may have the descriptor too.
}

}  // namespace sufsync::detail
