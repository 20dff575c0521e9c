#include "host/construct/replay.hpp"

#include "host/access/text.hpp"
#include "host/base/message.hpp"
#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

/// The symbols of an index, a block at a time. A separator may be any symbol.
class SymbolReader {
 public:
  explicit SymbolReader(const Index& index) : index_(index.data()) {
    if (index_.view.answers(Query::isa)) return;
    held_ = {0, index_.view.n};
    symbols_ = text_by_sa(index_, index_.view.text.symbol_bytes);
  }

  /// Some from `begin` on, but none from `end` on.
  std::span<const u8> read(u64 begin, u64 end) {
    const u64 width = index_.view.text.symbol_bytes;
    if (begin >= held_.end) {
      held_ = {begin, min_of(index_.view.n, begin + (u64{1} << 21))};
      symbols_.reserve(held_.size() * width);
      fill();
    }
    return symbols_.span().subspan((begin - held_.begin) * width,
                                   (min_of(end, held_.end) - begin) * width);
  }

 private:
  void fill() {
    const Routines& routines = engine_for(Backend::automatic).routines;
    const u64 width = index_.view.text.symbol_bytes;
    if (width == 1) return read_symbols(index_, routines, {&held_, 1}, symbols_.data());
    std::vector<u32> tokens(held_.size());
    read_symbols(index_, routines, {&held_, 1}, tokens.data());
    for (u64 i = 0; i < tokens.size(); ++i) std::memcpy(&symbols_[i * width], &tokens[i], width);
  }

  const IndexData& index_;
  Interval held_;
  Array<u8> symbols_;
};

/// Inputs with no record give an index with one that has no symbols and no name.
bool has_no_record(const IndexView& view) { return view.n == 0 && view.text.names.size == 0; }

void give_symbols(std::span<const u8> bytes, u64 width, RecordSink& sink) {
  if (width == 1) return sink.append(bytes);
  std::vector<u64> tokens(bytes.size() / width);
  for (u64 i = 0; i < tokens.size(); ++i) std::memcpy(&tokens[i], &bytes[i * width], width);
  sink.append(std::span<const u64>(tokens));
}

IndexFacts facts_of(const IndexView& view, const InputPart& input) {
  IndexFacts facts{view.origin, view.lcp.has_value(), {}};
  const FileTables& files = view.text.files;
  if (has_no_record(view)) return facts;
  if (files.count == 0) facts.files.push_back(input.name);
  for (u64 file = 0; file < files.count; ++file) {
    facts.files.emplace_back(files.name(file));
    facts.origin.rules.name_by_file |= files.is_prefix.get(file) != 0;
  }
  return facts;
}

IndexFacts look_at_index(const InputPart& input) {
  return facts_of(Index::open(input.path, {.map = true, .checksums = false}).data().view, input);
}

IndexFacts replay_index(const InputPart& input, RecordSink& sink, MemoryBudget& memory) {
  std::error_code unknown;
  const u64 bytes = input.path == "-" ? 0 : std::filesystem::file_size(input.path, unknown);
  const std::string what = shown(input.path) + ": the index";
  if (!unknown) memory.hold_for_reading(what, bytes);
  const Index index = Index::open(input.path);
  const IndexView& view = index.data().view;
  const FileTables& files = view.text.files;
  const u64 width = view.text.symbol_bytes;
  if (!view.answers(Query::isa)) memory.hold_for_reading(what, index.data().bytes + view.n * width);
  IndexFacts facts = facts_of(view, input);
  if (has_no_record(view)) return facts;

  sink.expect(width, view.n);
  if (files.count == 0) sink.start_file(input.name, false);
  SymbolReader symbols(index);
  for (u64 number = 0, file = 0; number < index.records(); ++number) {
    for (; file < files.count && files.first_records.get(file) <= number; ++file)
      sink.start_file(std::string(files.name(file)), files.is_prefix.get(file) != 0);
    const Record record = index.record(number);
    sink.start_record(record.name, {});
    for (u64 at = record.positions.begin; at < record.positions.end;) {
      const std::span<const u8> part =
          symbols.read(at, min_of(record.positions.end, at + (u64{1} << 16)));
      give_symbols(part, width, sink);
      at += part.size() / width;
    }
  }
  return facts;
}

}  // namespace

const IndexReading index_reading{look_at_index, replay_index};

}  // namespace sufsync::detail
