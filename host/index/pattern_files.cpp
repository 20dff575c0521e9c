#include "host/index/pattern_files.hpp"

#include "host/index/folder.hpp"
#include "host/text/fold.hpp"

namespace sufsync {

/// Shards that are not loaded may be read from disk again for each batch, so batches are then
/// large.
detail::Searched detail::searched_of(const IndexData& index) {
  constexpr u64 bytes_a_symbol = 96;  // in `score`, which takes most
  const u64 fitting = index.memory.working / bytes_a_symbol, usual = u64{1} << 22;
  const bool is_special =
      index.memory.bound != 0 || (index.folder && !index.folder->is_loaded() && fitting > usual);
  return {index.view.content(), index.view.origin, index.strands().exist(),
          is_special ? min_of(fitting, 16 * usual) : 0};
}

std::optional<Patterns> Index::folded(const Patterns& patterns) const {
  return data_->view.origin.rules.fold ? detail::folded(patterns) : std::nullopt;
}

void Index::read_patterns(const std::filesystem::path& path,
                          const std::function<void(const PatternBatch&)>& receive,
                          PatternFormat format, const Notice& notice) const {
  read_pattern_files({&path, 1}, receive, {.format = format, .notice = notice});
}

void Index::read_pattern_files(std::span<const std::filesystem::path> paths,
                               const std::function<void(const PatternBatch&)>& receive,
                               const PatternOptions& options) const {
  detail::PatternReader reader(searched_of(*data_), options, receive);
  for (const std::string& word : options.typed) reader.add(word);
  reader.read(paths);
  reader.finish();
}

}  // namespace sufsync
