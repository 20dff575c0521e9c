// gzip and bgzip, by zlib.
#define ZLIB_CONST
#include <zlib.h>

#include <array>

#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {
namespace {

class GzipDecoder : public Decoder {
 public:
  GzipDecoder() {
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecoder() override { inflateEnd(&stream_); }

  void start_member() override {
    inflateReset(&stream_);
    extra_ = {};
    header_ = {};
    header_.extra = extra_.data();
    header_.extra_max = static_cast<uInt>(extra_.size());
    inflateGetHeader(&stream_, &header_);
  }

  bool decode(std::span<const u8>& in, std::span<u8>& out) override {
    stream_.next_in = in.data();
    stream_.avail_in = static_cast<uInt>(in.size());
    stream_.next_out = out.data();
    stream_.avail_out = static_cast<uInt>(out.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw DamagedData(stream_.msg != nullptr ? stream_.msg : "unknown cause");
    leave(in, stream_.avail_in, out, stream_.avail_out);
    return status == Z_STREAM_END;
  }

  /// bgzip marks its members, and ends in an empty one so that a cut between two of them shows.
  /// Illumina's tools leave that one out.
  [[nodiscard]] bool expects_more() const override {
    return extra_ == std::array<u8, 2>{'B', 'C'} && stream_.total_out != 0;
  }

 private:
  z_stream stream_{};
  gz_header header_{};
  std::array<u8, 2> extra_{};
};

Start gzip_start(Source& source) {
  if (!source.starts_with("\x1f\x8b\x08")) return Start::otherwise;
  const std::span<const u8> header = source.peek(10);
  // RFC 1952: the reserved flags, the compression level, and the operating system.
  const bool valid = header.size() == 10 && header[3] < 32 && (header[8] & ~6U) == 0 &&
                     (header[9] < 20 || header[9] == 255);
  return valid ? Start::with_valid_header : Start::with_signature;
}

std::string gzip_member(std::string_view bytes) {
  constexpr int level = 4;  // Higher ones take several times as long on reads, and gain little.
  z_stream stream{};
  if (deflateInit2(&stream, level, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = as_bytes(bytes).data();
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<u8*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END) throw std::bad_alloc();
  packed.resize(stream.total_out);
  return packed;
}

}  // namespace

const Compression gzip_compression{
    "gzip", ".gz .bgz .bgzf .gzip ", gzip_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<GzipDecoder>(); }, gzip_member};

}  // namespace sufsync::detail
