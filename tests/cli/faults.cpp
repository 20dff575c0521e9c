// Preloaded into the command, to make its machine fail.
//
//   FAULT=full         the disk is full once a file has a few bytes
//   FAULT=short        each write takes only half of its bytes
//   FAULT=sync         the disk reports an error when a file is synced
//   FAULT=NUMBER       that signal comes in mid-write
//   FAULT=rename       SIGTERM comes after each rename
//   FAULT=late         SIGTERM comes as the 290th file is synced
//   FAULT_NO_TMPFILE   the file system has no unnamed files, as NFS has none
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
// Not <fcntl.h>, which may define open() inline.
#include <linux/fcntl.h>

#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdlib>
#include <string_view>

namespace {

std::string_view fault() {
  const char* name = std::getenv("FAULT");
  return name == nullptr ? "" : name;
}

int fail_with(int cause) {
  errno = cause;
  return -1;
}

}  // namespace

extern "C" ssize_t write(int file, const void* bytes, size_t count) {
  struct stat status {};
  if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
    if (fault() == "full") return fail_with(ENOSPC);
    if (fault() == "short") count -= count / 2;
    if (const long signal = std::strtol(fault().data(), nullptr, 10); signal != 0)
      std::raise(static_cast<int>(signal));
  }
  return syscall(SYS_write, file, bytes, count);
}

extern "C" int rename(const char* from, const char* to) noexcept {
  const long result = syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0);
  if (fault() == "rename") {
    kill(getpid(), SIGTERM);
    usleep(1000);  // so that another thread has time to take it
  }
  return static_cast<int>(result);
}

extern "C" int fsync(int file) {
  static int synced = 0;
  if (fault() == "late" && ++synced == 290) kill(getpid(), SIGTERM), pause();
  return fault() == "sync" ? fail_with(EIO) : static_cast<int>(syscall(SYS_fsync, file));
}

extern "C" int open(const char* path, int flags, ...) {
  const bool unnamed = (flags & O_TMPFILE) == O_TMPFILE;
  if (unnamed && std::getenv("FAULT_NO_TMPFILE") != nullptr) return fail_with(EOPNOTSUPP);
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = unnamed || (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return static_cast<int>(syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}
