#include "host/input/formats/fasta.hpp"

#include "host/base/message.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

bool is_control(u8 byte) { return byte < ' ' || byte == 0x7f; }

class FastaParser {
 public:
  FastaParser(std::unique_ptr<Source> source, RawText& text, Reporter& reporter)
      : name_of_file_(source->name()),
        lines_(std::move(source)),
        text_(text),
        reporter_(reporter) {}

  void run() {
    while (const auto piece = lines_.next()) {
      std::string_view rest = piece->text;
      if (state_ == State::line_start) {
        rest.remove_prefix(min_of(rest.find_first_not_of(blanks), rest.size()));
        if (!rest.empty()) state_ = rest.front() == '>' ? State::name : State::sequence;
        if (state_ == State::name) rest.remove_prefix(1);
      }
      if (state_ == State::name) add_to_name(rest, piece->ends_line);
      if (state_ == State::sequence) add_letters(rest);
      if (piece->ends_line) state_ = State::line_start;
    }
    flush();
  }

 private:
  enum class State { line_start, name, description, sequence };

  [[noreturn]] void refuse_byte(char byte) const {
    if (byte == '>')
      lines_.refuse("'>' is not at the start of the line; is a newline missing before a header?");
    lines_.refuse("control byte " + printable({&byte, 1}) + " is not FASTA" +
                  (byte == 0 ? " (the file may be UTF-16 without a byte-order mark)" : ""));
  }

  void add_to_name(std::string_view rest, bool ends_line) {
    if (name_.empty()) rest.remove_prefix(min_of(rest.find_first_not_of(blanks), rest.size()));
    const u64 end = rest.find_first_of(blanks);
    name_ += rest.substr(0, end);
    if (name_.size() > longest_name)
      lines_.refuse("the name is past the limit of " + std::to_string(longest_name) + " bytes");
    if (end == std::string_view::npos && !ends_line) return;
    for (const char byte : name_) {
      if (is_control(static_cast<u8>(byte))) refuse_byte(byte);
    }
    flush();
    text_.start_record(std::exchange(name_, {}));
    state_ = State::description;
    has_record_ = true;
  }

  void add_letters(std::string_view rest) {
    if (!has_record_ && rest.starts_with('\0')) refuse_byte(0);
    if (!has_record_)
      lines_.refuse("FASTA starts with a '>' header, not with " + detail::quoted(rest));
    const u64 start = letters_.size();
    letters_.insert(letters_.end(), rest.begin(), rest.end());
    const std::span<u8> added = std::span(letters_).subspan(start);
    u8 unusual = 0;
    for (u8& byte : added) {  // No branch, so that it vectorizes.
      unusual |= static_cast<u8>(u8{byte <= ' '} | u8{byte == 0x7f} | u8{byte == '>'});
      byte = static_cast<u8>(byte - (static_cast<u8>(byte - 'a') < 26 ? 'a' - 'A' : 0));
    }
    if (unusual != 0) {
      u64 kept = start;
      for (const u8 byte : added) {
        if (blanks.find(static_cast<char>(byte)) != std::string_view::npos) continue;
        if (is_control(byte) || byte == '>') refuse_byte(static_cast<char>(byte));
        letters_[kept++] = byte;
      }
      letters_.resize(kept);
    }
    if (letters_.size() < u64{1} << 18) return;
    flush();
    reporter_.advance(0);
  }

  void flush() {
    text_.expect(letters_.size(), name_of_file_);
    text_.append(letters_);
    letters_.clear();
  }

  std::string name_of_file_;
  LineReader lines_;
  RawText& text_;
  Reporter& reporter_;
  State state_ = State::line_start;
  bool has_record_ = false;
  std::string name_;
  std::vector<u8> letters_;
};

}  // namespace

void read_fasta(std::unique_ptr<Source> source, const Reading& reading) {
  FastaParser(std::move(source), reading.text, reading.reporter).run();
}

}  // namespace sufsync::detail
