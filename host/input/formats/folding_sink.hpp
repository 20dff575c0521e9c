// Folds the records that a format reads, if the rules ask for that.
#pragma once

#include "host/base/message.hpp"
#include "host/input/formats/reading.hpp"
#include "host/text/fold.hpp"

namespace sufsync::detail {

[[noreturn]] inline void refuse_folding(const std::string& what) {
  throw UsageError(option_name("fold") + " is for text, and " + what);
}

class FoldingSink : public RecordSink {
 public:
  explicit FoldingSink(RecordSink& inner) : inner_(inner) {}

  void expect(u64 symbol_bytes, u64 count) override {
    if (symbol_bytes != 1) refuse_folding("the input has tokens");
    inner_.expect(symbol_bytes, count);
  }
  void start_file(const std::string& name, bool is_prefix) override {
    finish();
    inner_.start_file(name, is_prefix);
  }
  void start_record(std::string_view name, Bookmark start) override {
    finish();
    inner_.start_record(name, start);
  }
  void append(std::span<const u8> bytes) override { give(folding_.add(as_text(bytes))); }
  void append(std::span<const u64> tokens) override {
    if (!tokens.empty()) refuse_folding("the input has tokens");
  }
  /// Gives the rest of the last record.
  void finish() { give(folding_.finish()); }

 private:
  void give(std::string_view bytes) {
    if (!bytes.empty()) inner_.append(as_bytes(bytes));
  }

  RecordSink& inner_;
  TextFolding folding_;
};

/// Calls read(a sink), whose records go to this one.
template <class Read>
void read_into(RecordSink& sink, const InputRules& rules, const Read& read) {
  if (!rules.fold) return read(sink);
  FoldingSink folding(sink);
  read(folding);
  folding.finish();
}

}  // namespace sufsync::detail
