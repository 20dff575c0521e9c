#include "host/input/pieces.hpp"

#include <sufsync/error.hpp>

namespace sufsync::detail {
namespace {

class PieceSink : public RecordSink {
 public:
  PieceSink(std::vector<InputPiece>& pieces, u64 size) : pieces_(pieces), size_(size) {}

  void start_record(std::string_view /*name*/, Bookmark start) override {
    if (pieces_.empty()) {
      pieces_.push_back({{}, 0});
    } else if (pieces_.back().symbols >= size_) {
      pieces_.back().slice.end = start.offset;
      pieces_.push_back({{start}, 0});
    }
    ++pieces_.back().symbols;
  }
  void append(std::span<const u8> bytes) override { pieces_.back().symbols += bytes.size(); }
  void append(std::span<const u64> tokens) override { pieces_.back().symbols += tokens.size(); }

 private:
  std::vector<InputPiece>& pieces_;
  u64 size_;
};

}  // namespace

CutInput cut_input(const Input& input, const InputRules& rules, u64 size) {
  Notes unheard;  // The shards' builds make the same ones.
  MemoryBudget memory;
  OpenInput file = open_input(input, rules, unheard, memory);
  if (file.format == nullptr)
    throw Error(file.source->name() +
                ": an index cannot be cut into shards; give the files that it was built from");
  CutInput cut{*file.format, {}};
  if (file.format->format == Format::bytes && !rules.separator && file.source->size()) {
    cut.pieces.push_back({{}, file.source->size().value_or(0) + 1});
    return cut;
  }
  PieceSink sink(cut.pieces, size);
  file.format->read(std::move(file.source), {sink, rules, unheard, memory, input.name});
  return cut;
}

}  // namespace sufsync::detail
