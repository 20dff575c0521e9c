// Zstandard, by libzstd.
#include <zstd.h>
#include <zstd_errors.h>

#include <array>

#include "host/base/assertions.hpp"
#include "host/base/parallel.hpp"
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

/// Writes one frame, since some readers stop after the first. Some also need the frame's header to
/// give the size of its content, which is known only at the end. So where the file's start can be
/// written again, the header gets room for that.
class ZstdEncoder : public Encoder {
 public:
  explicit ZstdEncoder(bool can_go_back) : can_go_back_(can_go_back) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  std::string encode(std::string_view bytes, bool is_last) override {
    const bool is_first = size_ == 0;
    size_ += bytes.size();
    if (is_first) start(is_last && size_ < unit);
    std::string packed, room(ZSTD_CStreamOutSize(), '\0');
    ZSTD_inBuffer from{bytes.data(), bytes.size(), 0};
    const auto compress = [&](ZSTD_EndDirective directive) {
      ZSTD_outBuffer to{room.data(), room.size(), 0};
      const std::size_t left = ZSTD_compressStream2(context_.get(), &to, &from, directive);
      if (ZSTD_isError(left) != 0) throw std::bad_alloc();
      packed.append(room.data(), to.pos);
      return left;
    };
    while (from.pos != from.size) compress(ZSTD_e_continue);
    while (is_last && compress(ZSTD_e_end) != 0) {
    }
    if (!can_go_back_ || !header_.empty() || packed.empty()) return packed;
    // RFC 8878: the magic number, the flags and the window. The top two flags ask for 8 bytes of
    // size.
    SUFSYNC_ASSERT(packed.size() >= 6 && (packed[4] & 0xe3) == 0);
    header_ = packed.substr(0, 6);
    header_[4] = static_cast<char>(header_[4] | 0xc0);
    return final_start() + packed.substr(6);
  }

  [[nodiscard]] std::string final_start() const override {
    return header_.empty() ? "" : header_ + little_endian(size_, 8);
  }

 private:
  void start(bool is_small) {
    if (is_small) {
      ZSTD_CCtx_setPledgedSrcSize(context_.get(), size_);
      can_go_back_ = false;
      return;
    }
    // Any number of workers gives the same bytes. Where they cannot start, this thread does it all.
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_nbWorkers, static_cast<int>(thread_count()));
    ZSTD_inBuffer no_input{};
    ZSTD_outBuffer no_output{};
    if (ZSTD_isError(
            ZSTD_compressStream2(context_.get(), &no_output, &no_input, ZSTD_e_continue)) == 0)
      return;
    ZSTD_CCtx_reset(context_.get(), ZSTD_reset_session_only);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_nbWorkers, 0);
  }

  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context_{ZSTD_createCCtx(),
                                                                   ZSTD_freeCCtx};
  bool can_go_back_;
  u64 size_ = 0;
  std::string header_;  // without the size
};

}  // namespace

const Compression zstd_compression{
    "zstd", ".zst .zstd ", zstd_start,
    []() -> std::unique_ptr<Decoder> { return std::make_unique<ZstdDecoder>(); },
    [](bool can_go_back) -> std::unique_ptr<Encoder> {
      return std::make_unique<ZstdEncoder>(can_go_back);
    }};

}  // namespace sufsync::detail
