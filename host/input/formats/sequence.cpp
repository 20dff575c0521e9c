#include "host/input/formats/sequence.hpp"

#include <algorithm>
#include <array>

#include "host/base/message.hpp"
#include "host/text/nucleotides.hpp"

namespace sufsync::detail {
namespace {

bool is_control(u8 byte) { return byte < ' ' || byte == 0x7f; }

}  // namespace

SequenceReader::SequenceReader(std::unique_ptr<Source> source, const Reading& reading,
                               const char* format)
    : lines_(std::move(source), reading.slice, reading.rules.as_version_1, reading.copy),
      reading_(reading),
      format_(format) {}

std::optional<std::string_view> SequenceReader::next_line() {
  while (std::optional<std::string_view> fragment = lines_.next_line()) {
    for (; fragment; fragment = lines_.more()) {
      if (const std::string_view rest = trimmed_left(*fragment); !rest.empty()) return rest;
    }
  }
  return std::nullopt;
}

void SequenceReader::refuse_byte(char byte) const {
  if (byte == '>')
    lines_.refuse("'>' is not at the start of the line; is a newline missing before a header?");
  lines_.refuse("control byte " + printable({&byte, 1}) + " is not " + format_ +
                (byte == 0 ? " (the file may be UTF-16 without a byte-order mark)" : ""));
}

void SequenceReader::start_record(std::string_view header) {
  name_.clear();
  for (std::optional<std::string_view> fragment = header; fragment; fragment = lines_.more()) {
    const std::string_view rest = name_.empty() ? trimmed_left(*fragment) : *fragment;
    u64 end = 0;
    while (end < rest.size() && static_cast<u8>(rest[end]) > ' ' && rest[end] != 0x7f) ++end;
    name_ += rest.substr(0, end);
    if (name_.size() > longest_name)
      lines_.refuse("the name is past the limit of " + std::to_string(longest_name) + " bytes");
    if (end == rest.size()) continue;
    if (!is_blank(rest[end])) refuse_byte(rest[end]);
    break;
  }
  reading_.sink.start_record(name_, lines_.bookmark());
}

u64 SequenceReader::add_letters(std::string_view first_fragment) {
  const u8 fold = reading_.keeps_case ? 0 : 'a' - 'A';
  u64 count = 0;
  for (std::optional<std::string_view> fragment = first_fragment; fragment;
       fragment = lines_.more()) {
    letters_.assign(as_bytes(*fragment).begin(), as_bytes(*fragment).end());
    u8 unusual = 0;
    for (u8& byte : std::span(letters_)) {  // No branch, so that it vectorizes.
      unusual |= static_cast<u8>(u8{static_cast<u8>((byte | 32) - 'a') >= 26} & u8{byte != '-'});
      byte = static_cast<u8>(byte - (static_cast<u8>(byte - 'a') < 26 ? fold : 0));
    }
    if (unusual != 0) sift_letters();
    reading_.sink.append(letters_);
    count += letters_.size();
  }
  return count;
}

void SequenceReader::sift_letters() {
  constexpr std::array<const char*, 3> kinds{"digits", "punctuation", "non-ASCII bytes"};
  std::erase_if(letters_, [](u8 byte) { return is_blank(static_cast<char>(byte)); });
  for (const u8 byte : letters_) {
    if (is_letter(byte) || is_sequence_sign(byte)) continue;
    if (is_control(byte) || byte == '>') refuse_byte(static_cast<char>(byte));
    const u64 kind = byte >= 0x80 ? 2 : (byte >= '0' && byte <= '9' ? 0 : 1);
    if ((std::exchange(noted_kinds_, noted_kinds_ | u64{1} << kind) >> kind & 1) != 0) continue;
    const std::string example =
        kind == 2 ? "" : ", such as '" + std::string(1, static_cast<char>(byte)) + "'";
    reading_.notes.add(std::string("files with ") + kinds[kind] + " in a sequence",
                       lines_.place() + ": the sequence has " + kinds[kind] + example +
                           ", and each is kept as a symbol");
  }
}

bool look_like_sequences(std::span<const std::string_view> lines) {
  u64 letters = 0, bases = 0, iupac = 0, capitals = 0, signs = 0, spacing = 0, others = 0;
  for (const std::string_view line : lines) {
    for (const u8 byte : as_bytes(line)) {
      if (is_letter(byte)) {
        ++letters;
        bases += u64{is_base(byte)};
        iupac += u64{is_iupac(byte)};
        capitals += u64{!is_lower_case(byte)};
      } else if (is_sequence_sign(byte)) {
        ++signs;
      } else {
        ++(is_blank(static_cast<char>(byte)) || (byte >= '0' && byte <= '9') ? spacing : others);
      }
    }
  }
  if (letters == 0) return false;
  // Nucleotides may be in numbered blocks, as GenBank's are.
  if (10 * bases >= 9 * letters && 10 * others <= letters && spacing <= letters) return true;
  if (spacing + others != 0) return false;
  // Protein is in capitals, or else in lines that are longer than words.
  return (iupac == letters && 4 * bases >= 3 * letters) || capitals == letters ||
         letters + signs >= 30 * lines.size();
}

}  // namespace sufsync::detail
