#include "host/file/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

namespace fs = std::filesystem;

constexpr u64 most_at_once = u64{1} << 23;

// One OutputFile at a time keeps its temporary name where a signal handler can read it.
enum class Unfinished { none, changing, named };
std::atomic<Unfinished> unfinished = Unfinished::none;
std::array<char, PATH_MAX> unfinished_name;

bool announce(const std::string& name) {
  Unfinished expected = Unfinished::none;
  if (name.size() >= unfinished_name.size() ||
      !unfinished.compare_exchange_strong(expected, Unfinished::changing))
    return false;
  std::memcpy(unfinished_name.data(), name.c_str(), name.size() + 1);
  unfinished = Unfinished::named;
  return true;
}

template <class Call>
ssize_t uninterrupted(const Call& call) {
  ssize_t result = 0;
  do {
    result = call();
  } while (result < 0 && errno == EINTR);
  return result;
}

int duplicate(int number) { return fcntl(number, F_DUPFD_CLOEXEC, 3); }

std::string link_to(int number) { return "/proc/self/fd/" + std::to_string(number); }

}  // namespace

void Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

InputFile::InputFile(const fs::path& path)
    : name_(path == "-" ? "standard input" : shown(path)),
      file_(path == "-" ? duplicate(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (file_.get() < 0 || fstat(file_.get(), &status) != 0) throw_errno(name_, "open");
  if (S_ISDIR(status.st_mode)) throw Error(name_ + ": is a folder, not a file");
  if (S_ISREG(status.st_mode)) size_ = static_cast<u64>(status.st_size);
}

u64 InputFile::read(std::span<u8> to) {
  const ssize_t count = uninterrupted([&] { return ::read(file_.get(), to.data(), to.size()); });
  if (count < 0) throw_errno(name_, "read");
  return static_cast<u64>(count);
}

void InputFile::read_at(u64 offset, std::span<u8> to) const {
  while (!to.empty()) {
    const ssize_t count = uninterrupted(
        [&] { return pread(file_.get(), to.data(), to.size(), static_cast<off_t>(offset)); });
    if (count < 0) throw_errno(name_, "read");
    if (count == 0) throw Error(name_ + ": the file shrank while it was read");
    offset += static_cast<u64>(count);
    to = to.subspan(static_cast<u64>(count));
  }
}

/// `create` makes the name that it is given, or fails with errno.
template <class Create>
void OutputFile::take_temporary_name(const Create& create) {
  static std::atomic<u64> counter = 0;
  for (;;) {
    const fs::path name = target_.parent_path() / (".sufsync-" + std::to_string(getpid()) + "-" +
                                                   std::to_string(counter++) + ".tmp");
    if (create(name)) {
      temporary_ = name;
      announced_ = announce(name);
      return;
    }
    if (errno != EEXIST) throw_errno(name_, "create");
  }
}

OutputFile::OutputFile(const fs::path& path)
    : name_(path == "-" ? "standard output" : shown(path)) {
  struct stat old {};
  const bool exists = path != "-" && stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && !S_ISREG(old.st_mode))) {
    file_.reset(path == "-" ? duplicate(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (file_.get() < 0) throw_errno(name_, "write");
    return;
  }
  if (!exists && (errno != ENOENT || !path.has_filename())) throw_errno(name_, "create");
  std::error_code failure;
  target_ =
      fs::weakly_canonical(fs::absolute(path), failure);  // A link keeps pointing at the file.
  if (failure) throw Error(name_ + ": cannot create: " + failure.message());

  constexpr mode_t mode = 0666;
  file_.reset(open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  if (file_.get() < 0 || access(link_to(file_.get()).c_str(), F_OK) != 0) {
    file_.reset(-1);
    take_temporary_name([&](const fs::path& name) {
      file_.reset(open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
      return file_.get() >= 0;
    });
  }
  if (exists) fchmod(file_.get(), old.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
  drop_temporary_name();
}

void OutputFile::drop_temporary_name() {
  if (announced_) unfinished = Unfinished::none;
  announced_ = false;
  temporary_.clear();
}

void remove_unfinished_file() {
  if (unfinished == Unfinished::named) unlink(unfinished_name.data());
}

void OutputFile::write(std::span<const u8> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = uninterrupted(
        [&] { return ::write(file_.get(), bytes.data(), min_of(bytes.size(), most_at_once)); });
    if (count < 0) throw_errno(name_, "write");
    // The disk starts now, so that commit() has less to wait for.
    if (!target_.empty())
      sync_file_range(file_.get(), static_cast<off_t>(written_), count, SYNC_FILE_RANGE_WRITE);
    written_ += static_cast<u64>(count);
    bytes = bytes.subspan(static_cast<u64>(count));
  }
}

void OutputFile::commit() {
  if (target_.empty()) return;
  if (fsync(file_.get()) != 0) throw_errno(name_, "write");
  if (temporary_.empty()) {
    take_temporary_name([&](const fs::path& name) {
      return linkat(AT_FDCWD, link_to(file_.get()).c_str(), AT_FDCWD, name.c_str(),
                    AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (rename(temporary_.c_str(), target_.c_str()) != 0) throw_errno(name_, "replace");
  drop_temporary_name();
  const Descriptor folder(open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder.get() >= 0)
    fsync(folder.get());  // Some file systems refuse; the file is whole anyway.
}

bool same_file(const fs::path& output, const fs::path& input) {
  struct stat a {};
  struct stat b {};
  return output != "-" && stat(output.c_str(), &a) == 0 && S_ISREG(a.st_mode) &&
         (input == "-" ? fstat(STDIN_FILENO, &b) : stat(input.c_str(), &b)) == 0 &&
         a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace sufsync::detail
