#include <sufsync/rewrite.hpp>

#include "host/base/message.hpp"
#include "host/index/index_data.hpp"
#include "host/input/compression/compressed_file.hpp"
#include "host/input/pattern_file.hpp"
#include "host/rewrite/filter_outputs.hpp"
#include "host/rewrite/turns.hpp"

namespace sufsync {
namespace detail {
namespace {

using FilePaths = std::span<const std::filesystem::path>;

class PipeSource : public Source {
 public:
  PipeSource(const std::filesystem::path& path, InputPipes& pipes, u64 which)
      : Source(input_name(path)), pipes_(pipes), which_(which) {}

 private:
  std::span<const u8> produce() override { return as_bytes(held_ = pipes_.read(which_)); }

  InputPipes& pipes_;
  u64 which_;
  std::string held_;
};

/// The inputs: one side of all the files or, for pairs, two sides of one file each.
class FilterInputs {
 public:
  FilterInputs(const Index& index, FilePaths paths, const FilterOptions& options)
      : index_(index), paths_(paths), options_(options) {
    if (options.paired && PipePair::are_pipes(paths, STDIN_FILENO))
      pipes_ = std::make_unique<InputPipes>(paths, options.reading.notice);
  }

  void read(u64 side, RawRecords& raw, const PatternReader::Receive& receive) const {
    PatternReader reader(index_.content(), index_.data().view.origin.found, options_.reading,
                         receive, &raw);
    pipes_ ? reader.read(std::make_unique<PipeSource>(paths_[side], *pipes_, side))
           : reader.read(options_.paired ? paths_.subspan(side, 1) : paths_);
    reader.finish();
  }

 private:
  const Index& index_;
  FilePaths paths_;
  const FilterOptions& options_;
  std::unique_ptr<InputPipes> pipes_;
};

/// The second reads of the pairs, one at a time.
class Mates {
 public:
  Mates(const Index& index, const FilterInputs& inputs, const FilterOptions& options)
      : index_(index), options_(options), turns_([this, &inputs](Turns& turns) {
          inputs.read(1, raw_, [&](const PatternBatch& batch) {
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
  const detail::FilterInputs sides(index, inputs, options);
  detail::FilterOutputs files(outputs, options);
  detail::Mates mates(index, sides, options);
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
      files.write(0, raw[i]);
      if (options.paired) files.write(1, mates.bytes());
      ++written;
    }
    if (options.progress) options.progress(records);
  };
  sides.read(0, raw, filter);
  if (options.paired && mates.advance()) refuse_shorter(0);
  files.commit();
  return written;
}

}  // namespace sufsync
