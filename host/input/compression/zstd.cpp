// Zstandard, by libzstd.
#include <zstd.h>
#include <zstd_errors.h>

#include <array>

#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {
namespace {

class ZstdDecoder : public Decoder {
 public:
  ZstdDecoder() : stream_(ZSTD_createDStream()) {
    if (stream_ == nullptr) throw std::bad_alloc();
    // Large corpora are saved with --long=31, which the library refuses unless told.
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdDecoder() override { ZSTD_freeDStream(stream_); }

  void start_member() override {}

  bool decode(std::span<const u8>& in, std::span<u8>& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &to, &from);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_getErrorCode(status) == ZSTD_error_dictionary_wrong)
      throw UnreadableData("needs a dictionary; decompress it first, with zstd -d -D DICTIONARY");
    if (ZSTD_isError(status) != 0) throw DamagedData(ZSTD_getErrorName(status));
    leave(in, in.size() - from.pos, out, out.size() - to.pos);
    return status == 0;
  }

  [[nodiscard]] u64 window() const override { return ZSTD_sizeof_DStream(stream_); }

 private:
  ZSTD_DStream* stream_;
};

/// RFC 8878. Frames that hold no data may come first, as pzstd's do.
Start zstd_start(Source& source) {
  constexpr u64 most_skipped = u64{1} << 22;
  const std::span<const u8> first = source.peek(1);
  const bool skippable = !first.empty() && first[0] >> 4 == 5;
  const std::array<char, 4> other{skippable ? static_cast<char>(first[0]) : 'P', '\x2a', '\x4d',
                                  '\x18'};
  if (!source.starts_with("\x28\xb5\x2f\xfd") && !source.starts_with({other.data(), other.size()}))
    return Start::otherwise;
  for (u64 at = 0; at < most_skipped;) {
    const std::span<const u8> bytes = source.peek(at + 8);
    if (bytes.size() < at + 8) break;
    const u64 word = load_word(bytes.data() + at);
    if (static_cast<u32>(word) == ZSTD_MAGICNUMBER && (bytes[at + 4] & 8) == 0)
      return Start::with_valid_header;
    if ((word & ZSTD_MAGIC_SKIPPABLE_MASK) != ZSTD_MAGIC_SKIPPABLE_START) break;
    at += 8 + (word >> 32);
  }
  return Start::with_signature;
}

std::string zstd_member(std::string_view bytes) {
  const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(),
                                                                        ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  const std::size_t size =
      ZSTD_compress2(context.get(), packed.data(), packed.size(), bytes.data(), bytes.size());
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

}  // namespace

const Compression zstd_compression{
    "zstd", ".zst .zstd ", zstd_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<ZstdDecoder>(); }, zstd_member};

}  // namespace sufsync::detail
