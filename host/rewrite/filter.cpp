#include <sufsync/rewrite.hpp>

#include "host/base/message.hpp"
#include "host/index/index_data.hpp"
#include "host/input/compression/compressed_file.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/pattern_file.hpp"
#include "host/rewrite/turns.hpp"

namespace sufsync {
namespace detail {
namespace {

using FilePaths = std::span<const std::filesystem::path>;

void read_raw(const Index& index, FilePaths inputs, const PatternOptions& options, RawRecords& raw,
              const PatternReader::Receive& receive) {
  PatternReader reader(index.content(), index.data().view.origin.found, options, receive, &raw);
  reader.read(inputs);
  reader.finish();
}

/// The second reads of the pairs, one at a time.
class Mates {
 public:
  Mates(const Index& index, FilePaths input, const FilterOptions& options)
      : index_(index), options_(options), turns_([this, input](Turns& turns) {
          read_raw(index_, input, options_.reading, raw_, [&](const PatternBatch& batch) {
            patterns_ = &batch.patterns;
            turns.pause();
          });
        }) {}

  /// Moves to the next one. Returns false if there is none.
  bool advance() {
    for (++at_; at_ >= matches_.size(); at_ = 0) {
      if (!turns_.resume()) return false;
      matches_ = index_.shares(*patterns_, options_.min_length, options_.how);
    }
    return true;
  }
  [[nodiscard]] bool matches() const { return matches_[at_]; }
  [[nodiscard]] std::string_view bytes() const { return raw_[at_]; }

 private:
  const Index& index_;
  const FilterOptions& options_;
  RawRecords raw_;
  const Patterns* patterns_ = nullptr;
  std::vector<bool> matches_;
  u64 at_ = 0;
  Turns turns_;
};

void check_filter_paths(FilePaths inputs, FilePaths outputs, bool paired) {
  if (paired && (inputs.size() != 2 || outputs.size() != 2))
    throw UsageError("--paired takes two inputs and two outputs: -i R1 -i R2 -o OUT1 -o OUT2");
  if (!paired && outputs.size() != 1) throw UsageError("without --paired there is one output");
  check_readable(inputs);
  for (const std::filesystem::path& output : outputs) {
    if (std::ranges::any_of(inputs, [&](const auto& input) { return same_file(output, input); }))
      throw Error(output_name(output) + ": the output would replace an input");
  }
  std::error_code unknown;
  const auto whole = [&](const auto& path) {
    return weakly_canonical(absolute(path, unknown), unknown);
  };
  if (paired && whole(outputs[0]) == whole(outputs[1]) && !is_character_file(outputs[0], unknown))
    throw UsageError("the two outputs of --paired are the same file");
}

}  // namespace
}  // namespace detail

std::uint64_t filter_files(const Index& index, std::span<const std::filesystem::path> inputs,
                           std::span<const std::filesystem::path> outputs,
                           const FilterOptions& options) {
  using detail::u64;
  detail::check_filter_paths(inputs, outputs, options.paired);
  (void)index.shares({}, options.min_length, options.how);  // It refuses bad options now.
  std::vector<std::unique_ptr<detail::CompressedFile>> files;
  for (const std::filesystem::path& path : outputs) {
    files.push_back(std::make_unique<detail::CompressedFile>(
        path, detail::compression_named(path.native()), options.how.threads));
  }
  detail::Mates mates(index, inputs.last(options.paired ? 1 : 0), options);
  u64 records = 0, written = 0;
  const auto refuse_shorter = [&](u64 input) {
    throw Error("the pairs are out of step: " + detail::shown(inputs[input]) + " ends after " +
                std::to_string(records) + " records, and " + detail::shown(inputs[1 - input]) +
                " has more");
  };
  detail::RawRecords raw;
  const auto filter = [&](const PatternBatch& batch) {
    const std::vector<bool> matches = index.shares(batch.patterns, options.min_length, options.how);
    for (u64 i = 0; i < matches.size(); ++i, ++records) {
      if (options.paired && !mates.advance()) refuse_shorter(1);
      if ((matches[i] || (options.paired && mates.matches())) == options.invert) continue;
      files[0]->write(raw[i]);
      if (options.paired) files[1]->write(mates.bytes());
      ++written;
    }
    if (options.progress) options.progress(records);
  };
  detail::read_raw(index, options.paired ? inputs.first(1) : inputs, options.reading, raw, filter);
  if (options.paired && mates.advance()) refuse_shorter(0);
  commit_all(files);
  return written;
}

}  // namespace sufsync
