// gzip and bgzip. ISA-L inflates them, twice as fast as zlib. zlib reads the headers, which may
// come in pieces, and compresses.
#define ZLIB_CONST
#include <isa-l/igzip_lib.h>
#include <zlib.h>

#include <array>

#include "host/base/assertions.hpp"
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
    isal_inflate_init(&data_);
    data_.crc_flag = ISAL_GZIP_NO_HDR_VER;  // It checks the trailer.
    is_empty_ = true;
  }

  bool decode(std::span<const u8>& in, std::span<u8>& out) override {
    if (header_.done == 0) {
      read_header(in, out);
      return false;
    }
    data_.next_in = const_cast<u8*>(in.data());  // It is only read.
    data_.avail_in = static_cast<u32>(in.size());
    data_.next_out = out.data();
    data_.avail_out = static_cast<u32>(out.size());
    const int status = isal_inflate(&data_);
    if (status == ISAL_INCORRECT_CHECKSUM) throw DamagedData("incorrect checksum or length");
    if (status != ISAL_DECOMP_OK) throw DamagedData("invalid compressed block");
    is_empty_ = is_empty_ && data_.avail_out == out.size();
    leave(in, data_.avail_in, out, data_.avail_out);
    return data_.block_state == ISAL_BLOCK_FINISH;
  }

  /// bgzip marks its members, and ends in an empty one so that a cut between two of them shows.
  /// Illumina's tools leave that one out.
  [[nodiscard]] bool expects_more() const override {
    return extra_ == std::array<u8, 2>{'B', 'C'} && !is_empty_;
  }

 private:
  /// With Z_BLOCK, zlib stops just after the header.
  void read_header(std::span<const u8>& in, std::span<u8> out) {
    stream_.next_in = in.data();
    stream_.avail_in = static_cast<uInt>(in.size());
    stream_.next_out = out.data();
    stream_.avail_out = 0;
    const int status = inflate(&stream_, Z_BLOCK);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_BUF_ERROR)
      throw DamagedData(stream_.msg != nullptr ? stream_.msg : "unknown cause");
    in = in.last(stream_.avail_in);
  }

  z_stream stream_{};
  gz_header header_{};
  std::array<u8, 2> extra_{};
  inflate_state data_;
  bool is_empty_ = true;
};

Start gzip_start(Source& source) {
  if (!source.starts_with("\x1f\x8b\x08")) return Start::otherwise;
  const std::span<const u8> header = source.peek(10);
  // RFC 1952: the reserved flags, the compression level, and the operating system.
  const bool valid = header.size() == 10 && header[3] < 32 && (header[8] & ~6U) == 0 &&
                     (header[9] < 20 || header[9] == 255);
  return valid ? Start::with_valid_header : Start::with_signature;
}

/// So many bytes fit a block of 64 KiB even if they do not compress.
constexpr u64 bgzf_block_input = 0xff00;
static_assert(Encoder::unit % bgzf_block_input == 0);

/// BGZF is gzip whose members are small, and give their sizes in their headers (section 4.1 of the
/// SAM specification). samtools and tabix can seek in it.
std::string bgzf_block(std::string_view bytes) {
  constexpr int level = 4;  // Higher ones take several times as long on reads, and gain little.
  z_stream stream{};
  if (deflateInit2(&stream, level, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = as_bytes(bytes).data();
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<u8*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END) throw std::bad_alloc();
  packed.resize(stream.total_out);

  std::string block("\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0", 16);
  const u64 size = block.size() + 2 + packed.size() + 8;
  SUFSYNC_ASSERT(size <= u64{1} << 16);
  return block + little_endian(size - 1, 2) + packed +
         little_endian(crc32_z(0, as_bytes(bytes).data(), bytes.size()), 4) +
         little_endian(bytes.size(), 4);
}

}  // namespace

const Compression gzip_compression{
    "gzip", ".gz .bgz .bgzf .gzip ", gzip_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<GzipDecoder>(); },
    [](bool /*can_go_back*/) {
      return encoder_of_members(bgzf_block, bgzf_block_input, bgzf_block(""));
    }};

}  // namespace sufsync::detail
