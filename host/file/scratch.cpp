#include "host/file/scratch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "host/base/fast_paths.hpp"
#include "host/base/message.hpp"
#include "host/file/unfinished.hpp"

namespace sufsync::detail {
namespace {

/// /var/tmp goes before /tmp, which is often held in memory.
std::filesystem::path folder_for_scratch() {
  const char* given = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe)
  if (given != nullptr && *given != '\0') return given;
  return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

}  // namespace

ScratchFile::ScratchFile(std::filesystem::path folder) {
  const bool is_given = !folder.empty();
  if (!is_given) folder = folder_for_scratch();
  name_ = "a scratch file in " + shown(folder) + (is_given ? "" : " (TMPDIR names another folder)");
  file_.reset(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600));
  if (file_.get() >= 0) return;
  std::string path = folder / ".sufsync-XXXXXX";
  const HeldSignals held;
  file_.reset(mkostemp(path.data(), O_CLOEXEC));
  if (file_.get() < 0) throw_errno(name_, "create");
  unlink(path.c_str());
}

void ScratchFile::append_bytes(std::span<const u8> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(file_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw_errno(name_, "write");
    size_ += static_cast<u64>(count);
    bytes = bytes.subspan(static_cast<u64>(count));
  }
}

void Spool::append(std::span<const u64> numbers) {
  if (held_.size() + numbers.size() <= most_) return held_.append(numbers);
  note_use(FastPath::spooling_to_disk);
  if (!file_) file_ = std::make_unique<ScratchFile>(folder_);
  file_->append(held_.span());
  file_->append(numbers);
  held_.truncate(0);
}

void Spool::Reader::fill() {
  const u64 on_disk = spool_->size() - spool_->held_.size();
  if (at_ == end_) return;
  if (at_ >= on_disk) {
    ready_ = spool_->held_.span().subspan(at_ - on_disk, end_ - at_);
  } else {
    const u64 count = min_of(most_, min_of(end_, on_disk) - at_);
    if (buffer_.size() < count) buffer_ = Array<u64>(count);
    spool_->file_->read_at(at_ * sizeof(u64), buffer_.span().first(count));
    ready_ = buffer_.span().first(count);
  }
  at_ += ready_.size();
}

}  // namespace sufsync::detail
