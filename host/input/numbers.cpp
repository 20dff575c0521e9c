#include "host/input/numbers.hpp"

#include <algorithm>
#include <charconv>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 longest_word = 64;
constexpr u64 safe_digits = 18;

bool is_separator(u8 byte) { return byte == ' ' || byte == ',' || (byte >= '\t' && byte <= '\r'); }
bool is_digit(u8 byte) { return byte >= '0' && byte <= '9'; }

}  // namespace

u64 parse_number(std::string_view word, NumberRange range) {
  const bool has_sign = word.starts_with('-') || word.starts_with('+');
  const std::string_view digits = word.substr(has_sign ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) {
    const bool has_zero = word.find('\0') != std::string_view::npos;
    throw Error(
        detail::quoted(word) + " is not a whole number" +
        (has_zero ? " (the file may be UTF-16 without a byte-order mark, or raw numbers)" : ""));
  }
  u64 value = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (failure != std::errc() || value >= range.limit || word.starts_with('-') ||
      word.size() > longest_word) {
    throw RangeError(out_of_range(range.noun, word, range.limit));
  }
  return value;
}

std::vector<u64> parse_numbers(std::string_view words, NumberRange range) {
  std::vector<u64> numbers;
  while (!words.empty()) {
    const auto size = static_cast<u64>(std::ranges::find_if(words, is_separator) - words.begin());
    if (size != 0) numbers.push_back(parse_number(words.substr(0, size), range));
    words.remove_prefix(min_of(words.size(), size + 1));
  }
  return numbers;
}

NumberReader::NumberReader(std::unique_ptr<Source> source, NumberFormat format, NumberRange range)
    : source_(format == NumberFormat::text ? as_utf8(decompressed(std::move(source)))
                                           : std::move(source)),
      format_(format),
      range_(range) {}

bool NumberReader::read(std::vector<u64>& numbers) {
  const std::span<const u8> bytes = source_->next();
  if (format_ != NumberFormat::text) {
    parse_raw(bytes, numbers);
  } else if (bytes.empty()) {
    finish_word(numbers);
  } else {
    parse_text(bytes, numbers);
  }
  return !bytes.empty();
}

void NumberReader::finish_word(std::vector<u64>& numbers) {
  if (word_.empty()) return;
  try {
    numbers.push_back(parse_number(word_, range_));
  } catch (const Error& error) {
    throw Error(source_->name() + ", line " + std::to_string(line_) + ": " + error.what());
  }
  word_.clear();
}

void NumberReader::parse_text(std::span<const u8> bytes, std::vector<u64>& numbers) {
  const u8* const end = bytes.data() + bytes.size();
  for (const u8* at = bytes.data(); at != end;) {
    if (is_separator(*at)) {
      finish_word(numbers);
      line_ += *at == '\r' || (*at == '\n' && !after_return_) ? 1 : 0;
      after_return_ = *at++ == '\r';
      continue;
    }
    after_return_ = false;
    const u8* const start = at;
    u64 value = 0;
    for (; at != end && is_digit(*at); ++at) value = value * 10 + static_cast<u64>(*at - '0');
    if (at != end && is_separator(*at) && word_.empty() &&
        static_cast<u64>(at - start) <= safe_digits && value < range_.limit) {
      numbers.push_back(value);
      continue;
    }
    at = std::find_if(at, end, is_separator);
    word_.append(start, at);
    if (word_.size() > longest_word)
      finish_word(numbers);  // It throws, so a word never grows further.
  }
}

void NumberReader::parse_raw(std::span<const u8> bytes, std::vector<u64>& numbers) {
  const u64 size = format_ == NumberFormat::u32 ? 4 : 8;
  if (bytes.empty() && !word_.empty()) {
    throw Error(source_->name() + ": it ends within query " + std::to_string(count_) +
                ": its size is not a multiple of " + std::to_string(size) + " bytes");
  }
  word_.append(bytes.begin(), bytes.end());
  u64 at = 0;
  for (; at + size <= word_.size(); at += size, ++count_) {
    u64 value = 0;
    std::memcpy(&value, word_.data() + at, size);
    if (value >= range_.limit) {
      throw Error(source_->name() + ", query " + std::to_string(count_) + ": " +
                  out_of_range(range_.noun, std::to_string(value), range_.limit));
    }
    numbers.push_back(value);
  }
  word_.erase(0, at);
}

}  // namespace sufsync::detail
