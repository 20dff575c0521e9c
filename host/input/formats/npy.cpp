#include "host/input/formats/npy.hpp"

#include <algorithm>
#include <charconv>

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/buffer.hpp"
#include "host/base/message.hpp"
#include "host/file/npy_header.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 longest_npy_header = u64{1} << 16;

/// The header is a Python dictionary.
class NpyHeader {
 public:
  explicit NpyHeader(Source& source) : source_(source) {
    if (!is_npy(source)) throw Error(source.name() + ": it is not a .npy file");
    const std::string size_bytes = take(take(8)[6] == 1 ? 2 : 4);
    u64 size = 0;
    std::memcpy(&size, size_bytes.data(), size_bytes.size());
    text_ = take(size);
    std::erase(text_, ' ');
    std::ranges::replace(text_, '"', '\'');
  }

  [[nodiscard]] IntegerType type() const {
    const std::string dtype = value_of("descr", "'", "'");
    const auto is_among = [&](u64 at, std::string_view any) {
      return any.find(dtype[at]) != std::string::npos;
    };
    if (dtype.size() != 3 || !is_among(0, dtype[2] == '1' ? "<>|" : "<>") || !is_among(1, "iu") ||
        !is_among(2, "1248"))
      throw Error(source_.name() + ": its dtype is " + detail::quoted(dtype) +
                  ", and must be an integer type");
    return {static_cast<u64>(dtype[2] - '0'), dtype[1] == 'i', dtype[0] == '>'};
  }

  [[nodiscard]] bool is_fortran() const {
    const std::string word = value_of("fortran_order", "", ",}");
    if (word != "True" && word != "False")
      throw Error(source_.name() + ": the .npy header is damaged");
    return word == "True";
  }

  [[nodiscard]] std::vector<u64> shape() const {
    const std::string given = value_of("shape", "(", ")");
    std::vector<u64> shape;
    u64 most = 1;
    for (const char *at = given.data(), *end = at + given.size(); at != end;) {
      const auto [stop, failure] = std::from_chars(at, end, shape.emplace_back());
      at = stop != end && *stop == 'L' ? stop + 1 : stop;  // as Python 2 wrote it
      if (failure != std::errc() || (at != end && *at++ != ',') ||
          shape.back() > max_text_size / most) {
        throw Error(source_.name() + ": its shape is (" + printable(given, 40) +
                    "), and must hold at most " + shown_size_limit() + " numbers");
      }
      most *= std::max<u64>(1, shape.back());
    }
    return shape;
  }

 private:
  std::string take(u64 count) {
    std::string taken(as_text(source_.peek(min_of(count, longest_npy_header))));
    if (taken.size() < count)
      throw Error(source_.name() + ": the .npy header is cut short or too long");
    source_.skip(count);
    return taken;
  }

  [[nodiscard]] std::string value_of(const std::string& key, const char* open,
                                     const char* close) const {
    const std::string start = "'" + key + "':" + open;
    const u64 at = text_.find(start);
    if (at == std::string::npos) return "?";
    return text_.substr(at + start.size(),
                        text_.find_first_of(close, at + start.size()) - at - start.size());
  }

  Source& source_;
  std::string text_;
};

/// Gives an array in Fortran's order row by row.
class Transposed : public Source {
 public:
  Transposed(Source& source, std::vector<u64> shape, u64 count, u64 item_bytes,
             MemoryBudget& memory)
      : Source(source.name()),
        shape_(std::move(shape)),
        place_(shape_.size()),
        left_(count),
        item_bytes_(item_bytes) {
    for (std::span<const u8> bytes;
         held_.size() <= count * item_bytes && !(bytes = source.next()).empty();) {
      memory.hold_for_reading(name() + ": an array in Fortran's order",
                              held_.size() + bytes.size());
      held_.append(bytes);
    }
    if (held_.size() != count * item_bytes)
      throw Error(name() + ": its size is not the one that its header gives");
  }

 private:
  std::span<const u8> produce() override {
    for (buffer_.clear(); left_ != 0 && buffer_.size() < u64{1} << 16; --left_) {
      u64 at = 0;
      for (u64 axis = shape_.size(); axis-- > 0;) at = at * shape_[axis] + place_[axis];
      buffer_.insert(buffer_.end(), &held_[at * item_bytes_],
                     &held_[at * item_bytes_] + item_bytes_);
      for (u64 axis = shape_.size(); axis-- > 0 && ++place_[axis] == shape_[axis];)
        place_[axis] = 0;
    }
    return buffer_;
  }

  std::vector<u64> shape_, place_;
  u64 left_, item_bytes_;
  Growing<u8> held_;
  std::vector<u8> buffer_;
};

}  // namespace

bool is_npy(std::string_view start) {
  return start.size() >= 8 && start.starts_with(npy_magic) && start[6] >= 1 && start[6] <= 3 &&
         start[7] == 0;
}

bool is_npy(Source& source) {
  return source.starts_with(npy_magic) && is_npy(as_text(source.peek(8)));
}

NpyArray open_npy(std::unique_ptr<Source> source, const char* noun, MemoryBudget& memory) {
  const NpyHeader header(*source);
  const IntegerType type = header.type();
  const std::vector<u64> shape = header.shape();
  u64 count = 1;
  for (const u64 size : shape) count *= size;
  if (header.is_fortran() && shape.size() > 1)
    source = std::make_unique<Transposed>(*source, shape, count, type.bytes, memory);
  return {shape, count, IntegerReader(std::move(source), type, count, noun)};
}

}  // namespace sufsync::detail
