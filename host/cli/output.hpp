// Where a command's answers go.
#pragma once

#include <array>
#include <charconv>

#include "host/cli/arguments.hpp"
#include "host/input/compression/compressed_file.hpp"

namespace sufsync::cli {

/// Throws if writing the answers would replace the index or one of these.
void check_spares(const IndexArguments& from, std::span<const std::filesystem::path> inputs);

/// Writes rows of tab-separated columns. A file appears only at commit().
class Output {
 public:
  explicit Output(const IndexArguments& from, std::span<const std::filesystem::path> inputs = {})
      : file_((check_spares(from, inputs), from.output), from.how.threads) {}

  Output& column(std::string_view text) {
    (text_ += text) += '\t';
    return *this;
  }
  Output& column(u64 number) {
    append_number(number, '\t');
    return *this;
  }
  void end_row() {
    text_.back() = '\n';
    if (text_.size() >= 1 << 18) flush();
  }

  /// The buffer itself, for output that is not in columns.
  std::string& text() { return text_; }
  void append_number(u64 number, char after) {
    std::array<char, 21> digits;
    char* stop = std::to_chars(digits.data(), digits.data() + digits.size() - 1, number).ptr;
    *stop = after;
    text_.append(digits.data(), stop + 1);
  }

  void flush() {
    file_.write_now(text_);
    text_.clear();
  }
  void commit() {
    flush();
    file_.finish().commit();
  }

 private:
  detail::CompressedFile file_;
  std::string text_;
};

}  // namespace sufsync::cli
