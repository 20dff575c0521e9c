#include "host/input/compression/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <vector>

#include <sufsync/error.hpp>

namespace sufsync::detail {
namespace {

class GzipSource : public Source {
 public:
  explicit GzipSource(std::unique_ptr<Source> inner)
      : Source(inner->name()), inner_(std::move(inner)) {
    const std::span<const u8> start = inner_->peek(14);
    is_bgzip_ = start.size() == 14 && (start[3] & 4) != 0 && start[12] == 'B' && start[13] == 'C';
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

 private:
  std::span<const u8> produce() override {
    stream_.next_out = buffer_.data();
    stream_.avail_out = static_cast<uInt>(buffer_.size());
    while (stream_.avail_out == buffer_.size()) {
      if (stream_.avail_in == 0) {
        const std::span<const u8> bytes = inner_->next();
        // bgzip ends in an empty member, so that a cut between two members shows.
        if (bytes.empty() && (in_member_ || (is_bgzip_ && stream_.total_out != 0)))
          throw Error(name() + ": the gzip data is cut short");
        if (bytes.empty()) break;
        stream_.next_in = bytes.data();
        stream_.avail_in = static_cast<uInt>(bytes.size());
      }
      if (!in_member_ && *stream_.next_in == 0) {  // Some writers pad with zeros.
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      if (!in_member_) inflateReset(&stream_);
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status != Z_OK && status != Z_STREAM_END) {
        throw Error(name() + ": the gzip data is damaged: " +
                    (stream_.msg != nullptr ? stream_.msg : "unknown cause"));
      }
      in_member_ = status == Z_OK;
    }
    return {buffer_.data(), buffer_.size() - stream_.avail_out};
  }

  std::unique_ptr<Source> inner_;
  z_stream stream_{};
  std::vector<u8> buffer_ = std::vector<u8>(u64{1} << 18);
  bool in_member_ = false;
  bool is_bgzip_ = false;
};

}  // namespace

bool starts_as_gzip(Source& source) { return source.starts_with("\x1f\x8b\x08"); }

std::unique_ptr<Source> open_gzip(std::unique_ptr<Source> source) {
  return std::make_unique<GzipSource>(std::move(source));
}

}  // namespace sufsync::detail
