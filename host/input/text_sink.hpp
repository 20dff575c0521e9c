// Puts the records of the inputs into the text that is to be indexed.
#pragma once

#include "host/base/message.hpp"
#include "host/base/progress.hpp"
#include "host/input/recording.hpp"
#include "host/text/spilled_text.hpp"

namespace sufsync::detail {

class TextSink : public ChunkSink {
 public:
  TextSink(RawText& text, Reporter& reporter, bool names_by_file)
      : text_(text), reporter_(reporter), names_by_file_(names_by_file) {}

  void cut_with(TextCutter* cutter) { cutter_ = cutter; }
  [[nodiscard]] bool cuts() const { return cutter_ != nullptr; }
  /// Makes it refuse the other kind of symbols. `name` has this kind.
  void keep_to(Content content, const std::string& name) {
    (content == Content::tokens ? first_with_tokens_ : first_with_bytes_) = name;
  }

  /// The name is for messages.
  void start_input(std::string name) {
    name_ = std::move(name);
    symbols_ = 0;
    reporter_.advance(0);
  }
  /// Sets what turns the names of an index's files into those that they get.
  void rename_files(std::function<std::string(const std::string&)> rename) {
    rename_ = std::move(rename);
  }
  void start_file(const std::string& old_name, bool is_prefix) override {
    const std::string name = rename_ ? rename_(old_name) : old_name;
    // The prefix of its records' names changes with it.
    const bool is_renamed = name != old_name && (is_prefix || names_by_file_);
    old_prefix_ = is_renamed ? old_name + ':' : "";
    prefix_ = (names_by_file_ || is_renamed) && !name.empty() ? name + ':' : "";
    text_.start_file({0, name, is_prefix || !prefix_.empty()});
  }
  /// Sets the name for messages, for a record that is given alone.
  void rename_input(std::string name) { name_ = std::move(name); }
  /// Of the current input.
  [[nodiscard]] u64 symbols() const { return symbols_; }

  void expect(u64 symbol_bytes, u64 count) override {
    check_room(cuts() ? 0 : count);
    if (symbol_bytes > 1) note_tokens();
    text_.widen(symbol_bytes);
  }
  void start_record(std::string_view name, Bookmark /*start*/) override {
    if (cuts()) cutter_->before_record({});
    check_room(2);
    if (name.starts_with(old_prefix_)) name.remove_prefix(old_prefix_.size());
    // A record that has no name of its own is already named after its file.
    if (name.starts_with(prefix_) || std::string(name) + ':' == prefix_)
      return text_.start_record(name);
    text_.start_record(prefix_ + std::string(name));
  }
  void append(std::span<const u8> bytes) override {
    if (bytes.empty()) return;
    note_bytes();
    add(bytes);
  }
  void append_known(std::span<const u32> chunks, u64 symbols) override {
    note_bytes();
    check_room(symbols);
    symbols_ += symbols;
    text_.append_known(chunks, symbols);
  }
  void append(std::span<const u64> tokens) override {
    note_tokens();
    add(tokens);
  }

 private:
  void note_bytes() {
    if (!first_with_tokens_.empty()) refuse_mix(first_with_tokens_, name_);
    if (first_with_bytes_.empty()) first_with_bytes_ = name_;
  }
  void note_tokens() {
    if (!first_with_bytes_.empty()) refuse_mix(name_, first_with_bytes_);
    if (first_with_tokens_.empty()) first_with_tokens_ = name_;
  }

  [[noreturn]] static void refuse_mix(const std::string& tokens, const std::string& bytes) {
    throw Error(tokens + " has tokens and " + (bytes == tokens ? "also" : bytes + " has") +
                " bytes, and one index cannot hold both");
  }

  void check_room(u64 count) {
    check_text_size(text_.size() + count, name_);
    if (text_.size() >> 18 != std::exchange(reported_, text_.size() >> 18)) reporter_.advance(0);
  }

  template <class Symbol>
  void add(std::span<const Symbol> symbols) {
    if (cuts()) cutter_->before_symbols(symbols.size_bytes());
    check_room(symbols.size());
    symbols_ += symbols.size();
    text_.append(symbols);
  }

  RawText& text_;
  Reporter& reporter_;
  bool names_by_file_;
  TextCutter* cutter_ = nullptr;
  std::function<std::string(const std::string&)> rename_;
  std::string name_, prefix_, old_prefix_, first_with_bytes_, first_with_tokens_;
  u64 symbols_ = 0, reported_ = 0;
};

}  // namespace sufsync::detail
