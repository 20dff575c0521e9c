#include "host/construct/replay.hpp"

#include "host/access/text.hpp"
#include "host/base/message.hpp"
#include "host/construct/as_built.hpp"
#include "host/device/backends.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 symbols_at_once = u64{1} << 20;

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
      held_ = {begin, min_of(index_.view.n, begin + symbols_at_once)};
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

void give_symbols(std::span<const u8> bytes, u64 width, RecordSink& sink) {
  if (width == 1) return sink.append(bytes);
  std::vector<u64> tokens(bytes.size() / width);
  for (u64 i = 0; i < tokens.size(); ++i) std::memcpy(&tokens[i], &bytes[i * width], width);
  sink.append(std::span<const u64>(tokens));
}

/// What a build must know of the files of an index. It is a copy, so that a folder need not stay
/// open.
struct IndexFiles {
  IndexFacts facts;
  std::vector<std::pair<std::filesystem::path, u64>> files;  // each with its Contents::id
};

IndexFiles files_of(const InputPart& input) {
  const Index index = Index::open(input.path, {.map = true, .checksums = false});
  const IndexData& whole = index.data();
  IndexFiles found{{whole.view.origin, whole.view.lcp.has_value(), file_names(whole, input.name),
                    whole.view.n, whole.bytes},
                   {}};
  found.facts.origin.rules.name_by_file = is_named_by_file(whole);
  if (has_no_record(whole)) return found;
  if (!whole.folder) found.files.emplace_back(input.path, whole.id);
  for (u64 shard = 0; whole.folder && shard < whole.folder->size(); ++shard)
    found.files.emplace_back((*whole.folder)[shard].path, (*whole.folder)[shard].data->id);
  return found;
}

/// `file_name` is that of the file that was started last, which may go on in this shard.
void replay_file(const Index& index, const InputPart& input, std::optional<std::string>& file_name,
                 RecordSink& sink) {
  const IndexView& view = index.data().view;
  const FileTables& files = view.text.files;
  const u64 width = view.text.symbol_bytes;
  const auto start_file = [&](std::string_view name, bool is_prefix, bool is_first) {
    if (!is_first || file_name != name) sink.start_file(file_name.emplace(name), is_prefix);
  };
  sink.expect(width, view.n);
  if (files.count == 0) start_file(input.name, false, true);
  SymbolReader symbols(index);
  for (u64 number = 0, file = 0; number < index.records(); ++number) {
    for (; file < files.count && files.first_records.get(file) <= number; ++file)
      start_file(files.name(file), files.is_prefix.get(file) != 0, file == 0);
    const Record record = index.record(number);
    sink.start_record(record.name, {});
    for (u64 at = record.positions.begin; at < record.positions.end;) {
      const std::span<const u8> part =
          symbols.read(at, min_of(record.positions.end, at + (u64{1} << 16)));
      give_symbols(part, width, sink);
      at += part.size() / width;
    }
  }
}

/// A build of shards maps each file, so that its pages can go while a shard is built.
void replay_index(const InputPart& input, RecordSink& sink, MemoryBudget& memory) {
  std::optional<std::string> file_name;
  const bool maps = memory.make_room != nullptr;
  for (const auto& [path, id] : files_of(input).files) {
    const std::string what = shown(path) + ": the index";
    std::error_code unknown;
    const u64 bytes = file_size(path, unknown);
    if (!unknown)
      maps ? memory.hold_mapped(what, bytes, [] {}) : memory.hold_for_reading(what, bytes);
    const Index index = Index::open(path, {.map = maps});
    const IndexData& data = index.data();
    if (data.id != id) throw Error(shown(path) + ": it was replaced while it was read");
    if (maps) memory.hold_mapped(what, bytes, [index] { index.data().file.drop_pages(); });
    const u64 width = data.view.text.symbol_bytes;
    const u64 symbols = data.view.answers(Query::isa)
                            ? (maps ? min_of(data.view.n, symbols_at_once) * (2 * width - 1) : 0)
                            : data.view.n * width;
    memory.hold_for_reading(what, (maps ? 0 : bytes) + symbols);
    replay_file(index, input, file_name, sink);
    memory.hold_mapped(what, 0, {});
    memory.hold_only(0);
  }
}

}  // namespace

const IndexReading index_reading{[](const InputPart& input) { return files_of(input).facts; },
                                 replay_index};

}  // namespace sufsync::detail
