#include "host/input/stream/source.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <sufsync/error.hpp>

#include "host/file/files.hpp"

namespace sufsync::detail {
namespace {

using namespace std::string_view_literals;

class FileSource : public Source {
 public:
  explicit FileSource(std::unique_ptr<InputFile> file)
      : Source(file->name()), file_(std::move(file)) {}

  [[nodiscard]] std::optional<u64> size() const override { return file_->size(); }

 private:
  std::span<const u8> produce() override {
    if (!ended_) {  // A terminal gives its end only once.
      const u64 count = file_->read(buffer_);
      ended_ = count == 0;
      return {buffer_.data(), count};
    }
    return {};
  }

  bool seek(u64 count) override { return file_->skip(count); }

  std::unique_ptr<InputFile> file_;
  // A small file has a small buffer, since a folder may hold millions.
  std::vector<u8> buffer_ =
      std::vector<u8>(std::clamp<u64>(file_->size().value_or(~u64{0}), 1 << 12, 1 << 18));
  bool ended_ = false;
};

class MemorySource : public Source {
 public:
  MemorySource(std::string name, std::span<const u8> bytes)
      : Source(std::move(name)), rest_(bytes) {}

 private:
  std::span<const u8> produce() override { return std::exchange(rest_, {}); }

  std::span<const u8> rest_;
};

class Utf16Source : public Source {
 public:
  Utf16Source(std::unique_ptr<Source> inner, bool big_endian)
      : Source(inner->name()), inner_(std::move(inner)), big_endian_(big_endian) {}

 private:
  std::span<const u8> produce() override {
    for (text_.clear(); text_.empty();) {
      const std::span<const u8> bytes = inner_->next();
      if (bytes.empty()) {
        if (odd_ || high_ != 0) refuse();
        break;
      }
      for (const u32 byte : bytes) {
        odd_ = !odd_;
        if (odd_) {
          first_ = byte;
        } else {
          add_unit(big_endian_ ? first_ << 8 | byte : byte << 8 | first_);
        }
      }
    }
    return as_bytes(text_);
  }

  void add_unit(u32 unit) {
    if ((high_ != 0) != (unit >> 10 == 0x37)) refuse();
    if (unit >> 10 == 0x36) {
      high_ = unit;
      return;
    }
    const u32 point =
        high_ == 0 ? unit : 0x10000 + ((std::exchange(high_, 0) & 0x3ff) << 10 | (unit & 0x3ff));
    const u32 more = u32{point >= 0x80} + u32{point >= 0x800} + u32{point >= 0x10000};
    text_ += static_cast<char>(more == 0 ? point : 0xff80U >> more | point >> (6 * more));
    for (u32 i = more; i-- > 0;) text_ += static_cast<char>(0x80 | (point >> (6 * i) & 0x3f));
  }

  [[noreturn]] void refuse() const {
    throw Error(name() + ": the file is marked as UTF-16 but is not valid; save it as UTF-8");
  }

  std::unique_ptr<Source> inner_;
  bool big_endian_;
  bool odd_ = false;
  u32 first_ = 0, high_ = 0;
  std::string text_;
};

}  // namespace

std::span<const u8> Source::produce_counted() {
  const std::span<const u8> bytes = produce();
  if (count_ != nullptr) *count_ += bytes.size();
  return bytes;
}

std::span<const u8> Source::next() {
  if (peeked_.empty()) return produce_counted();
  handed_ = std::exchange(peeked_, {});
  return as_bytes(handed_);
}

std::span<const u8> Source::peek(u64 count) {
  while (peeked_.size() < count) {
    const std::span<const u8> more = produce_counted();
    if (more.empty()) break;
    peeked_.append(more.begin(), more.end());
  }
  return as_bytes(peeked_).first(min_of(count, peeked_.size()));
}

void Source::discard(u64 count) {
  while (count != 0 && !(peeked_.empty() && seek(count)) && !peek(1).empty()) {
    const u64 taken = min_of(count, peeked_.size());
    skip(taken);
    count -= taken;
  }
}

bool Source::starts_with(std::string_view prefix) {
  // A byte at a time, so that a short line typed at a terminal is not held back.
  for (u64 count = 1; count <= prefix.size(); ++count) {
    if (peek(count).size() < count || peeked_[count - 1] != prefix[count - 1]) return false;
  }
  return true;
}

bool Source::accept(std::string_view prefix) {
  const bool found = starts_with(prefix);
  if (found) skip(prefix.size());
  return found;
}

std::unique_ptr<Source> open_source(const std::filesystem::path& path) {
  return std::make_unique<FileSource>(std::make_unique<InputFile>(path));
}

std::unique_ptr<Source> source_of(std::string name, std::span<const u8> bytes) {
  return std::make_unique<MemorySource>(std::move(name), bytes);
}

std::unique_ptr<Source> as_utf8(std::unique_ptr<Source> source) {
  if (source->accept("\xff\xfe\0\0"sv) || source->accept("\0\0\xfe\xff"sv)) {
    throw Error(source->name() + ": the file is UTF-32; save it as UTF-8");
  }
  if (source->accept("\xff\xfe")) return std::make_unique<Utf16Source>(std::move(source), false);
  if (source->accept("\xfe\xff")) return std::make_unique<Utf16Source>(std::move(source), true);
  while (source->accept("\xef\xbb\xbf")) {
  }
  return source;
}

}  // namespace sufsync::detail
