#include "host/file/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <set>
#include <utility>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/file/unfinished.hpp"

namespace sufsync::detail {
namespace {

namespace fs = std::filesystem;

constexpr u64 most_at_once = u64{1} << 23;

template <class Call>
ssize_t uninterrupted(const Call& call) {
  ssize_t result = 0;
  do {
    result = call();
  } while (result < 0 && errno == EINTR);
  return result;
}

/// The same for a descriptor that another process has made non-blocking.
template <class Call>
ssize_t when_ready(int number, short event, const Call& call) {
  for (pollfd waiting{number, event, 0};; poll(&waiting, 1, -1)) {
    if (const ssize_t result = uninterrupted(call); result >= 0 || errno != EAGAIN) return result;
  }
}

int duplicate(int number) { return fcntl(number, F_DUPFD_CLOEXEC, 3); }

std::string link_to(int number) { return "/proc/self/fd/" + std::to_string(number); }

bool names_descriptor(const fs::path& path) {
  return path.native().starts_with("/proc/") && path.parent_path().filename() == "fd";
}

/// Where links lead, even to a file that is not there yet. It stops at the name of a descriptor.
fs::path followed(fs::path path, std::error_code& failure) {
  constexpr int most_links = 40;
  for (int links = 0; links < most_links; ++links) {
    const fs::path folder =
        fs::canonical(path.has_parent_path() ? path.parent_path() : ".", failure);
    path = folder / path.filename();
    if (std::error_code absent; failure || names_descriptor(path) || !fs::is_symlink(path, absent))
      return path;
    path = folder / fs::read_symlink(path, failure);
    if (failure) return path;
  }
  failure = std::make_error_code(std::errc::too_many_symbolic_link_levels);
  return path;
}

/// Opens the name of a descriptor. A descriptor of this process shares its offset and flags. The
/// file of another process's descriptor can only be appended to.
int open_descriptor(const fs::path& path) {
  std::error_code unknown;
  const std::string own = fs::canonical("/proc/self", unknown).native() + '/';
  if (!path.native().starts_with(own) || !fs::is_symlink(path, unknown))
    return open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return duplicate(std::stoi(path.filename()));
}

/// Returns why a rename over this file would fail even though its folder can be written, or null if
/// it would not.
const char* why_irreplaceable(const fs::path& path) {
  struct statx file {};
  struct statx folder {};
  if (statx(AT_FDCWD, path.parent_path().c_str(), 0, STATX_BASIC_STATS, &folder) != 0)
    return nullptr;
  if ((folder.stx_attributes & STATX_ATTR_APPEND) != 0) return "its folder is append-only";
  if (statx(AT_FDCWD, path.c_str(), 0, STATX_BASIC_STATS, &file) != 0) return nullptr;
  if ((file.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0)
    return "it is a mount point; mount its folder instead";
  if ((file.stx_attributes & (STATX_ATTR_IMMUTABLE | STATX_ATTR_APPEND)) != 0)
    return "it is immutable or append-only";
  const uid_t user = geteuid();
  if ((folder.stx_mode & S_ISVTX) != 0 && user != 0 && user != file.stx_uid &&
      user != folder.stx_uid)
    return "it is another user's, in a sticky folder";
  return nullptr;
}

}  // namespace

void Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

InputFile::InputFile(const fs::path& path)
    : name_(input_name(path)),
      file_(path == "-" ? duplicate(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (file_.get() < 0 || fstat(file_.get(), &status) != 0) throw_errno(name_, "open");
  if (S_ISDIR(status.st_mode)) throw Error(name_ + ": is a folder, not a file");
  if (S_ISREG(status.st_mode)) size_ = static_cast<u64>(status.st_size);
}

u64 InputFile::read(std::span<u8> to) {
  const ssize_t count =
      when_ready(file_.get(), POLLIN, [&] { return ::read(file_.get(), to.data(), to.size()); });
  if (count < 0) throw_errno(name_, "read");
  return static_cast<u64>(count);
}

bool InputFile::starts_with(std::string_view signature) const {
  if (size_.value_or(0) < signature.size()) return false;
  std::string start(signature.size(), '\0');
  read_at(0, {reinterpret_cast<u8*>(start.data()), start.size()});
  return start == signature;
}

bool InputFile::skip(u64 count) {
  return size_ && lseek(file_.get(), static_cast<off_t>(count), SEEK_CUR) >= 0;
}

void read_fully(const Descriptor& file, const std::string& name, u64 offset, std::span<u8> to) {
  while (!to.empty()) {
    const ssize_t count = uninterrupted(
        [&] { return pread(file.get(), to.data(), to.size(), static_cast<off_t>(offset)); });
    if (count < 0) throw_errno(name, "read");
    if (count == 0) throw Error(name + ": the file shrank while it was read");
    offset += static_cast<u64>(count);
    to = to.subspan(static_cast<u64>(count));
  }
}

/// `create` makes the name that it is given, or fails with errno.
template <class Create>
void OutputFile::take_temporary_name(const Create& create, const HeldSignals& held) {
  static std::atomic<u64> counter = 0;
  for (;;) {
    const fs::path name = target_.parent_path() / (".sufsync-" + std::to_string(getpid()) + "-" +
                                                   std::to_string(counter++) + ".tmp");
    if (create(name)) {
      add_unfinished(temporary_ = name, held);
      return;
    }
    if (errno != EEXIST) throw_errno(name_, "create");
  }
}

void OutputFile::open_stream(int descriptor) {
  file_.reset(descriptor);
  if (descriptor < 0) throw_errno(name_, "write");
  if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY)
    throw Error(name_ + ": cannot write: it is open for reading only");
}

OutputFile::OutputFile(const fs::path& path) : name_(output_name(path)) {
  if (path == "-") {
    open_stream(duplicate(STDOUT_FILENO));
    return;
  }
  std::error_code failure;
  const fs::path target = followed(path, failure);
  if (failure) throw Error(name_ + ": cannot create: " + failure.message());
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (names_descriptor(target) || (exists && !S_ISREG(old.st_mode))) {
    open_stream(names_descriptor(target) ? open_descriptor(target)
                                         : open(path.c_str(), O_WRONLY | O_CLOEXEC));
    return;
  }
  if (!exists && (errno != ENOENT || !path.has_filename())) throw_errno(name_, "create");
  if (const char* why = why_irreplaceable(target)) throw Error(name_ + ": cannot replace: " + why);
  target_ = target;
  constexpr mode_t mode = 0666;
  file_.reset(open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  if (file_.get() < 0 || access(link_to(file_.get()).c_str(), F_OK) != 0) {
    file_.reset(-1);
    take_temporary_name(
        [&](const fs::path& name) {
          file_.reset(open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
          return file_.get() >= 0;
        },
        HeldSignals());
  }
  if (exists) fchmod(file_.get(), old.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (temporary_.empty()) return;
  const HeldSignals held;
  unlink(temporary_.c_str());
  drop_unfinished(temporary_, held);
}

void OutputFile::write(std::span<const u8> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = when_ready(file_.get(), POLLOUT, [&] {
      return ::write(file_.get(), bytes.data(), min_of(bytes.size(), most_at_once));
    });
    if (count < 0) throw_errno(name_, "write");
    // The disk starts writing now, so that commit() has less to wait for.
    if (!target_.empty())
      sync_file_range(file_.get(), static_cast<off_t>(written_), count, SYNC_FILE_RANGE_WRITE);
    written_ += static_cast<u64>(count);
    bytes = bytes.subspan(static_cast<u64>(count));
  }
}

void OutputFile::rewrite_start(std::string_view text) {
  const ssize_t count =
      uninterrupted([&] { return pwrite(file_.get(), text.data(), text.size(), 0); });
  if (count != static_cast<ssize_t>(text.size())) throw_errno(name_, "write");
}

void OutputFile::sync() {
  if (!is_stream() && file_.get() >= 0 && fsync(file_.get()) != 0) throw_errno(name_, "write");
}

void OutputFile::close_named(const HeldSignals& held) {
  if (is_stream()) return;
  const auto link = [&](const fs::path& name) {
    return linkat(AT_FDCWD, link_to(file_.get()).c_str(), AT_FDCWD, name.c_str(),
                  AT_SYMLINK_FOLLOW) == 0;
  };
  if (temporary_.empty()) take_temporary_name(link, held);
  file_.reset(-1);
}

void OutputFile::park() {
  sync();
  close_named(HeldSignals());
}

void OutputFile::commit_together(std::span<OutputFile* const> files) {
  for (OutputFile* file : files) file->sync();
  std::set<fs::path> folders;
  {
    const HeldSignals held;
    for (OutputFile* file : files) file->close_named(held);
    for (OutputFile* file : files) {
      if (file->is_stream()) continue;
      if (rename(file->temporary_.c_str(), file->target_.c_str()) != 0)
        throw_errno(file->name_, "replace");
      drop_unfinished(std::exchange(file->temporary_, {}), held);
      folders.insert(file->target_.parent_path());
    }
  }
  for (const fs::path& path : folders) {
    const Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    // Some file systems refuse; the file is whole anyway.
    if (folder.get() >= 0) fsync(folder.get());
  }
}

void check_readable(std::span<const fs::path> paths) {
  if (std::ranges::count(paths, "-") > 1) throw UsageError("standard input can be read only once");
  for (const fs::path& path : paths) {
    // A pipe is opened only once, since its writer would end at the first close.
    if (std::error_code unknown; path != "-" && !is_other(path, unknown))
      const InputFile trial(path);
  }
}

bool would_replace(const fs::path& path) {
  std::error_code unknown;
  return fs::is_regular_file(path, unknown) && !names_descriptor(followed(path, unknown));
}

std::string input_name(const fs::path& path) {
  return path == "-" ? "standard input" : shown(path);
}

std::string output_name(const fs::path& path) {
  return path == "-" ? "standard output" : shown(path);
}

bool same_file(const fs::path& output, const fs::path& input) {
  struct stat a {};
  struct stat b {};
  return (output == "-" ? fstat(STDOUT_FILENO, &a) : stat(output.c_str(), &a)) == 0 &&
         S_ISREG(a.st_mode) &&
         (input == "-" ? fstat(STDIN_FILENO, &b) : stat(input.c_str(), &b)) == 0 &&
         a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

}  // namespace sufsync::detail
