// The interface that each compression in this folder implements.
#pragma once

#include <stdexcept>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

/// What a decoder throws. The message is the library's.
struct DamagedData : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What a decoder throws for sound data that needs a feature that we lack. The message follows the
/// words "the data".
struct UnreadableData : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Decompresses one *member* at a time. A file is any number of members, one after another.
class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  virtual void start_member() = 0;
  /// Decodes some bytes, and removes what it used from the front of both spans. Returns whether the
  /// member has ended.
  virtual bool decode(std::span<const u8>& in, std::span<u8>& out) = 0;
  /// Whether the member that has just ended is of a kind that writers put another after.
  [[nodiscard]] virtual bool expects_more() const { return false; }
  /// The memory that the member asks for, where that can be large.
  [[nodiscard]] virtual u64 window() const { return 0; }
};

/// Compresses one file. Its calls run inside with_threads, and what they return does not depend on
/// the threads.
class Encoder {
 public:
  /// Every call of encode() but the last takes a multiple of this many bytes.
  static constexpr u64 unit = 64 * 0xff00;

  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  virtual ~Encoder() = default;

  /// Returns the file's next bytes.
  virtual std::string encode(std::string_view bytes, bool is_last) = 0;
  /// After the last call, this returns bytes that should replace the file's first ones, if any do.
  [[nodiscard]] virtual std::string final_start() const { return {}; }
};

/// Returns an encoder that cuts its input into members of `size` bytes, and has all threads
/// compress them. `end` follows the last. An empty file is `end` alone or, if that is empty, an
/// empty member.
std::unique_ptr<Encoder> encoder_of_members(std::string (*compress)(std::string_view), u64 size,
                                            std::string end = {});

/// How a file starts.
enum class Start { otherwise, with_signature, with_valid_header };

struct Compression {
  std::string_view name;
  std::string_view extensions;  // each followed by a space
  /// Tells how the source starts, without consuming any of it.
  Start (*start)(Source& source);
  std::unique_ptr<Decoder> (*decoder)();
  /// `can_go_back` says whether Encoder::final_start will be used.
  std::unique_ptr<Encoder> (*encoder)(bool can_go_back);
};

extern const Compression gzip_compression, xz_compression, zstd_compression, bzip2_compression;

inline std::string little_endian(u64 value, u64 bytes) {
  return {reinterpret_cast<const char*>(&value), bytes};
}

/// Shrinks two spans from the front, to the sizes that a library has left of them.
inline void leave(std::span<const u8>& in, u64 in_left, std::span<u8>& out, u64 out_left) {
  in = in.last(in_left);
  out = out.last(out_left);
}

}  // namespace sufsync::detail
