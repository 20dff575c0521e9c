#include "host/input/numbers.hpp"

#include <algorithm>
#include <charconv>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 longest_word = 64;
constexpr u64 safe_digits = 18;

bool is_separator(u8 byte) { return byte == ' ' || byte == ',' || (byte >= '\t' && byte <= '\r'); }
bool is_digit(u8 byte) { return byte >= '0' && byte <= '9'; }

/// Any bytes are raw numbers, so what looks like something else only gets a note.
void note_unless_raw(Source& source, Notes& notes) {
  const std::string start = source.name() + " is read as raw numbers, though it starts like ";
  for (const Compression* kind : compressions()) {
    if (kind->start(source) == Start::with_valid_header)
      notes.add("raw files", start + std::string(kind->name) + " data");
  }
  const std::span<const u8> head = source.peek(64);
  if (!head.empty() &&
      std::ranges::all_of(head, [](u8 byte) { return is_digit(byte) || is_separator(byte); }))
    notes.add("raw files", start + "text");
}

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
  if (const std::string_view list = trimmed(words); list.starts_with('[') && list.ends_with(']'))
    words = list.substr(1, list.size() - 2);
  while (!words.empty()) {
    const auto size = static_cast<u64>(std::ranges::find_if(words, is_separator) - words.begin());
    if (size != 0) numbers.push_back(parse_number(words.substr(0, size), range));
    words.remove_prefix(min_of(words.size(), size + 1));
  }
  return numbers;
}

NumberReader::NumberReader(std::unique_ptr<Source> source, NumberFormat format, NumberRange range,
                           Notes& notes)
    : range_(range) {
  const bool is_raw = format == NumberFormat::u32 || format == NumberFormat::u64;
  if (!is_raw) source = decompressed(std::move(source), {.notes = &notes});
  if (format == NumberFormat::npy || is_npy(*source)) {
    MemoryBudget memory;
    NpyArray array = open_npy(std::move(source), "queries", memory);
    shape_ = array.shape;
    binary_.emplace(std::move(array.values));
  } else if (is_raw) {
    note_unless_raw(*source, notes);
    binary_.emplace(std::move(source), IntegerType{format == NumberFormat::u32 ? 4U : 8U},
                    std::nullopt, "queries");
  } else {
    source_ = as_utf8(std::move(source));
  }
}

bool NumberReader::read(std::vector<u64>& numbers) {
  if (binary_) return read_binary(*binary_, numbers);
  const std::span<const u8> bytes = source_->next();
  if (bytes.empty()) {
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

bool NumberReader::read_binary(IntegerReader& binary, std::vector<u64>& numbers) {
  const std::span<const u64> values = binary.next();
  const auto bad = std::ranges::find_if(values, [&](u64 value) { return value >= range_.limit; });
  count_ += static_cast<u64>(bad - values.begin());
  if (bad != values.end()) {
    throw Error(binary.name() + ", query " + std::to_string(count_) + ": " +
                out_of_range(range_.noun, binary.type().shown(*bad), range_.limit));
  }
  numbers.insert(numbers.end(), values.begin(), values.end());
  return !values.empty();
}

}  // namespace sufsync::detail
