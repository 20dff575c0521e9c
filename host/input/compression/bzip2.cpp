// bzip2, by libbz2.
#include <bzlib.h>

#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {
namespace {

class Bzip2Decoder : public Decoder {
 public:
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  void start_member() override {
    BZ2_bzDecompressEnd(&stream_);  // It does nothing before the first.
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  bool decode(std::span<const u8>& in, std::span<u8>& out) override {
    stream_.next_in = const_cast<char*>(as_text(in).data());
    stream_.avail_in = static_cast<unsigned>(in.size());
    stream_.next_out = reinterpret_cast<char*>(out.data());
    stream_.avail_out = static_cast<unsigned>(out.size());
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status == BZ_DATA_ERROR_MAGIC) throw DamagedData("a stream does not start as bzip2 does");
    if (status != BZ_OK && status != BZ_STREAM_END)
      throw DamagedData("it is corrupt or fails its check");
    leave(in, stream_.avail_in, out, stream_.avail_out);
    return status == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

/// The signature is all printable, so the first block's row number is checked too: text there would
/// make it larger than any block.
Start bzip2_start(Source& source) {
  if (!source.starts_with("BZh")) return Start::otherwise;
  const std::string_view header = as_text(source.peek(15));
  if (header.size() < 14 || header[3] < '1' || header[3] > '9') return Start::with_signature;
  const bool is_empty = header.substr(4, 6) == "\x17\x72\x45\x38\x50\x90";
  const bool has_block =
      header.size() == 15 && header.substr(4, 6) == "1AY&SY" && (header[14] & 0x7f) < 7;
  return is_empty || has_block ? Start::with_valid_header : Start::with_signature;
}

std::string bzip2_member(std::string_view bytes) {
  // The manual gives this bound.
  std::string packed(bytes.size() + bytes.size() / 100 + 601, '\0');
  auto size = static_cast<unsigned>(packed.size());
  if (BZ2_bzBuffToBuffCompress(packed.data(), &size, const_cast<char*>(bytes.data()),
                               static_cast<unsigned>(bytes.size()), 9, 0, 0) != BZ_OK)
    throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

}  // namespace

const Compression bzip2_compression{
    "bzip2", ".bz2 ", bzip2_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<Bzip2Decoder>(); },
    [](bool /*can_go_back*/) { return encoder_of_members(bzip2_member, Encoder::unit); }};

}  // namespace sufsync::detail
