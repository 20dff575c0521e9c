// What a compression's file in this folder provides.
#pragma once

#include <stdexcept>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

/// What a decoder throws. The message is the library's.
struct DamagedData : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The same, for sound data that needs what we do not have. The message follows "the data".
struct UnreadableData : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A library's state. A file is any number of members, one after another.
class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  virtual void start_member() = 0;
  /// Takes what it uses off the front of both. Returns whether the member has ended.
  virtual bool decode(std::span<const u8>& in, std::span<u8>& out) = 0;
  /// Whether the member that has just ended is of a kind that writers put another after.
  [[nodiscard]] virtual bool expects_more() const { return false; }
  /// The memory that the member asks for, where that can be large.
  [[nodiscard]] virtual u64 window() const { return 0; }
};

/// How a file starts.
enum class Start { otherwise, with_signature, with_valid_header };

struct Compression {
  std::string_view name;
  std::string_view extensions;  // each followed by a space
  /// It only peeks.
  Start (*start)(Source& source);
  std::unique_ptr<Decoder> (*decoder)();
  /// Makes one member of a few megabytes.
  std::string (*compress)(std::string_view bytes);
};

extern const Compression gzip_compression, xz_compression, zstd_compression, bzip2_compression;

/// Moves two spans on, to what a library has left of them.
inline void leave(std::span<const u8>& in, u64 in_left, std::span<u8>& out, u64 out_left) {
  in = in.last(in_left);
  out = out.last(out_left);
}

}  // namespace sufsync::detail
