#include "host/input/formats/npy.hpp"

#include <charconv>

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 longest_header = u64{1} << 16;

/// The header is a Python dictionary. Returns what stands between `open` and `close` after a key.
std::string value_of(const std::string& header, const std::string& key, char open, char close) {
  const std::string start = "'" + key + "':" + open;
  const u64 at = header.find(start);
  if (at == std::string::npos) return "?";
  return header.substr(at + start.size(),
                       header.find(close, at + start.size()) - at - start.size());
}

}  // namespace

std::optional<u64> read_npy_header(Source& source, u64 symbol_bytes) {
  if (!source.accept(npy_magic)) return std::nullopt;
  const auto take = [&](u64 count) {
    const std::span<const u8> bytes = source.peek(min_of(count, longest_header));
    if (bytes.size() < count)
      throw Error(source.name() + ": the .npy header is cut short or too long");
    std::string taken(bytes.begin(), bytes.end());
    source.skip(count);
    return taken;
  };
  const std::string size_bytes = take(take(2)[0] == 1 ? 2 : 4);
  u64 size = 0;
  std::memcpy(&size, size_bytes.data(), size_bytes.size());
  std::string header = take(size);
  std::erase(header, ' ');

  const std::string dtype = value_of(header, "descr", '\'', '\'');
  const std::string wanted = "<u" + std::to_string(symbol_bytes);
  if (dtype != wanted) {
    throw Error(source.name() + ": its dtype is " + detail::quoted(dtype) + ", and --format u" +
                std::to_string(8 * symbol_bytes) + " needs '" + wanted + "'");
  }
  const std::string shape = value_of(header, "shape", '(', ')');
  u64 count = 0;
  const auto [end, failure] = std::from_chars(shape.data(), shape.data() + shape.size(), count);
  if (failure != std::errc() || std::string_view(end) != "," || count > max_text_size) {
    throw Error(source.name() + ": its shape is (" + printable(shape, 40) +
                "), and must be one dimension of at most 2^40");
  }
  return count;
}

}  // namespace sufsync::detail
