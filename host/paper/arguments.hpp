// The argument checks that the classes in this folder share.
#pragma once

#include <sufsync/error.hpp>
#include <sufsync/prefix_index.hpp>

#include "host/base/bit_buffer.hpp"
#include "host/base/message.hpp"

namespace sufsync::detail {

inline void check_below(const char* what, u64 value, u64 limit) {
  if (value >= limit) throw RangeError(out_of_range(what, std::to_string(value), limit));
}

inline void check_sizes(u64 first, u64 second, u64 answers) {
  if (first == second && first == answers) return;
  throw UsageError("a batch's spans must have one size, and have " + std::to_string(first) + ", " +
                   std::to_string(second) + " and " + std::to_string(answers));
}

/// Checks that a word's fields are symbols.
class Alphabet {
 public:
  explicit Alphabet(u64 sigma) : sigma_(sigma), bits_(width_below(sigma)) {}

  [[nodiscard]] u64 bits() const { return bits_; }

  void check(Prefix prefix, u64 longest) const {
    check_below("length", prefix.length, longest + 1);
    if (prefix.length * bits_ < 64 && prefix.symbols >> (prefix.length * bits_) != 0) {
      throw UsageError("a packed string has bits set past its length");
    }
    if (std::has_single_bit(sigma_)) return;
    for (u64 rest = prefix.symbols; rest != 0; rest >>= bits_)
      check_below("symbol", rest & low_mask(bits_), sigma_);
  }

 private:
  u64 sigma_, bits_;
};

/// How many strings of this length are joined here.
inline u64 count_strings(const PackedString& strings, unsigned length) {
  if (length == 0 || length > strings.symbols_per_word() || strings.size() % length != 0) {
    throw UsageError("the length is " + std::to_string(length) + ": it must be from 1 to " +
                     std::to_string(strings.symbols_per_word()) + ", and divide the " +
                     std::to_string(strings.size()) + " symbols");
  }
  return strings.size() / length;
}

/// A batch's chunks, on the threads asked for. A small batch wakes none.
template <class Body>
void for_queries(u64 count, unsigned threads, const Body& body) {
  constexpr u64 grain = u64{1} << 13;
  if (count <= grain && threads <= max_threads) return body(u64{0}, count);
  with_threads(threads, [&] { for_chunks(count, grain, body); });
}

}  // namespace sufsync::detail
