// The start of NumPy's .npy files.
#pragma once

#include <span>
#include <string>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// For little-endian 64-bit unsigned numbers. With one dimension its size is always the same.
inline std::string npy_header(std::span<const u64> shape) {
  std::string text = "{'descr': '<u8', 'fortran_order': False, 'shape': (";
  for (const u64 size : shape) text += std::to_string(size) + ",";
  text += "), }";
  constexpr u64 before = 10;
  text.resize(ceil_div(before + text.size() + 1, 128) * 128 - before - 1, ' ');
  text += '\n';
  return std::string(npy_magic) +
         std::string{1, 0, static_cast<char>(text.size()), static_cast<char>(text.size() >> 8)} +
         text;
}

}  // namespace sufsync::detail
