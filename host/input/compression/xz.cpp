// xz, by liblzma.
#include <lzma.h>

#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {
namespace {

class XzDecoder : public Decoder {
 public:
  ~XzDecoder() override { lzma_end(&stream_); }

  void start_member() override {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, LZMA_TELL_UNSUPPORTED_CHECK) != LZMA_OK)
      throw std::bad_alloc();
  }

  bool decode(std::span<const u8>& in, std::span<u8>& out) override {
    stream_.next_in = in.data();
    stream_.avail_in = in.size();
    stream_.next_out = out.data();
    stream_.avail_out = out.size();
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_FORMAT_ERROR) throw DamagedData("a stream does not start as xz does");
    if (status == LZMA_DATA_ERROR) throw DamagedData("it is corrupt or fails its check");
    if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR)
      throw DamagedData("it has options that liblzma does not know");
    leave(in, stream_.avail_in, out, stream_.avail_out);
    return status == LZMA_STREAM_END;
  }

  [[nodiscard]] u64 window() const override { return lzma_memusage(&stream_); }

 private:
  lzma_stream stream_{};
};

Start xz_start(Source& source) {
  if (!source.starts_with({"\xfd\x37zXZ\0", 6})) return Start::otherwise;
  const std::span<const u8> header = source.peek(LZMA_STREAM_HEADER_SIZE);
  lzma_stream_flags flags{};
  const bool valid = header.size() == LZMA_STREAM_HEADER_SIZE &&
                     lzma_stream_header_decode(&flags, header.data()) == LZMA_OK;
  return valid ? Start::with_valid_header : Start::with_signature;
}

std::string xz_member(std::string_view bytes) {
  constexpr u32 preset = 3;  // Its dictionary is as large as a member.
  std::string packed(lzma_stream_buffer_bound(bytes.size()), '\0');
  std::size_t size = 0;
  if (lzma_easy_buffer_encode(preset, LZMA_CHECK_CRC64, nullptr, as_bytes(bytes).data(),
                              bytes.size(), reinterpret_cast<u8*>(packed.data()), &size,
                              packed.size()) != LZMA_OK)
    throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

}  // namespace

const Compression xz_compression{
    "xz", ".xz ", xz_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<XzDecoder>(); },
    [](bool /*can_go_back*/) { return encoder_of_members(xz_member, Encoder::unit); }};

}  // namespace sufsync::detail
