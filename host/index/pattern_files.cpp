// Reads files of patterns, in the way that suits an Index.
#include "host/index/index_data.hpp"
#include "host/input/pattern_file.hpp"

namespace sufsync {

void Index::read_patterns(const std::filesystem::path& path,
                          const std::function<void(const PatternBatch&)>& receive,
                          PatternFormat format, const Notice& notice) const {
  read_pattern_files({&path, 1}, receive, {.format = format, .notice = notice});
}

void Index::read_pattern_files(std::span<const std::filesystem::path> paths,
                               const std::function<void(const PatternBatch&)>& receive,
                               const PatternOptions& options) const {
  detail::PatternReader reader({content(), data_->view.origin, data_->strands().exist()}, options,
                               receive);
  for (const std::string& word : options.typed) reader.add(word);
  reader.read(paths);
  reader.finish();
}

}  // namespace sufsync
