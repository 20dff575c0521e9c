#include <sufsync/rewrite.hpp>

#include "host/access/needs.hpp"
#include "host/base/message.hpp"
#include "host/index/pattern_files.hpp"
#include "host/rewrite/filter_outputs.hpp"
#include "host/rewrite/mate_names.hpp"
#include "host/rewrite/output_folder.hpp"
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
    PatternReader reader(searched_of(index_.data()), options_.reading, receive, &raw);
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

/// A record, and whether it shares a stretch with the text.
struct JudgedRecord {
  std::string_view bytes, name;
  bool matches;
};

std::vector<bool> matches_of(const Index& index, const Patterns& patterns,
                             const FilterOptions& options) {
  if (!options.min_share) return index.shares(patterns, options.min_length, options.how);
  std::vector<bool> matches;
  index.cover(
      patterns,
      [&](u64 /*pattern*/, std::span<const Holding> kept) { matches.push_back(!kept.empty()); },
      {.min_length = options.min_length, .min_share = *options.min_share}, options.how);
  return matches;
}

/// Tells which patterns of a batch match.
using Judge = std::function<std::vector<bool>(const PatternBatch&)>;

/// The second reads of the pairs, one at a time.
class Mates {
 public:
  Mates(const FilterInputs& inputs, Judge judge)
      : judge_(std::move(judge)), turns_([this, &inputs](Turns& turns) {
          inputs.read(1, raw_, [&](const PatternBatch& batch) {
            batch_ = &batch;
            turns.pause();
          });
        }) {}

  /// Returns the next one, if there is one. It is valid until the next call.
  std::optional<JudgedRecord> next() {
    for (++at_; at_ >= matches_.size(); at_ = 0) {
      if (!turns_.resume()) return std::nullopt;
      matches_ = judge_(*batch_);
    }
    return JudgedRecord{raw_[at_], header_of(*batch_, at_), matches_[at_]};
  }

  std::string take_heading() { return raw_.take_heading(); }

 private:
  Judge judge_;
  RawRecords raw_;
  const PatternBatch* batch_ = nullptr;
  std::vector<bool> matches_;
  u64 at_ = 0;
  Turns turns_;
};

/// What has been read and written, through all the outputs.
struct FilterTotals {
  u64 records = 0, written = 0;
  u64 items = 0, short_items = 0;                     // on both sides
  bool has_foreign = false, has_interleaved = false;  // Each of those gets one note.
};

void note_short_ones(const Index& index, const FilterOptions& options, const FilterTotals& totals) {
  const auto note_some = [&](u64 count, u64 of, const std::string& what) {
    if (count == 0) return;
    options.reading.notice(std::to_string(count) + " of " + std::to_string(of) + what +
                           (count == 1 ? " is" : " are") + " shorter than " +
                           option_name("min_length", std::to_string(options.min_length)) +
                           ", and so can never match");
  };
  note_some(totals.short_items, totals.items, " items");
  u64 short_records = 0;
  for (u64 number = 0; number < index.records(); ++number)
    short_records += u64{index.record(number).positions.size() < options.min_length};
  note_some(short_records, index.records(), " records of the index");
}

class Filter {
 public:
  Filter(const Index& index, FilePaths inputs, FilterOutputs& outputs, const FilterOptions& options,
         FilterTotals& totals)
      : index_(index),
        paths_(inputs),
        options_(options),
        inputs_(index, inputs, options),
        outputs_(outputs),
        totals_(totals),
        mates_(inputs_, [this](const PatternBatch& batch) { return judge(batch); }) {}

  void run() {
    RawRecords raw;
    inputs_.read(0, raw, [&](const PatternBatch& batch) {
      if (batch.first == 0 && !options_.paired && !options_.interleaved &&
          looks_interleaved(batch) && !std::exchange(totals_.has_interleaved, true))
        note("the reads look like pairs whose mates follow each other; " +
             option_name("interleaved") + " keeps them together");
      const std::vector<bool> matches = judge(batch);
      outputs_.write(0, raw.take_heading());
      for (u64 i = 0; i < matches.size(); ++i, ++records_)
        take({raw[i], header_of(batch, i), matches[i]});
      totals_.records += matches.size();
      if (options_.progress) options_.progress(totals_.records);
    });
    if (options_.paired && mates_.next()) refuse_shorter(0);
    if (options_.interleaved && records_ % 2 != 0)
      throw Error("the pairs are out of step: the last read, " + detail::quoted(first_.name) +
                  ", has no mate");
  }

 private:
  void note(const std::string& text) const {
    if (options_.reading.notice) options_.reading.notice(text);
  }

  std::vector<bool> judge(const PatternBatch& batch) {
    if (const u64 foreign = totals_.has_foreign ? npos : index_.first_foreign(batch.patterns);
        foreign != npos) {
      totals_.has_foreign = true;
      note("item " + printable(batch.name(foreign)) + " " + std::string(index_.why_foreign()));
    }
    totals_.items += batch.patterns.size();
    for (u64 i = 0; i < batch.patterns.size(); ++i)
      totals_.short_items += u64{batch.patterns[i].size() < options_.min_length};
    return matches_of(index_, batch.patterns, options_);
  }

  void take(const JudgedRecord& record) {
    if (options_.paired) {
      const std::optional<JudgedRecord> mate = mates_.next();
      if (!mate) refuse_shorter(1);
      if (records_ == 0) outputs_.write(1, mates_.take_heading());
      take_pair(record, *mate, records_);
    } else if (!options_.interleaved) {
      if (record.matches == options_.invert) return;
      outputs_.write(0, record.bytes);
      ++totals_.written;
    } else if (records_ % 2 == 0) {  // Its mate may be in the next batch.
      first_ = {first_bytes_ = record.bytes, first_name_ = record.name, record.matches};
    } else {
      take_pair(first_, record, records_ / 2);
    }
  }

  void take_pair(const JudgedRecord& first, const JudgedRecord& second, u64 number) {
    if (options_.check_names && !first.name.empty() && !second.name.empty() &&
        !are_mates(first.name, second.name)) {
      throw Error("the pairs are out of step: pair " + std::to_string(number) + " has the reads '" +
                  printable(first.name) + "' and '" + printable(second.name) +
                  "'; if those are mates, " + flag_or("--ignore-names", "check_names=false") +
                  " takes them");
    }
    if ((first.matches || second.matches) == options_.invert) return;
    outputs_.write(0, first.bytes);
    outputs_.write(options_.paired ? 1 : 0, second.bytes);
    ++totals_.written;
  }

  [[noreturn]] void refuse_shorter(u64 input) const {
    throw Error("the pairs are out of step: " + shown(paths_[input]) + " ends after " +
                std::to_string(records_) + " records, and " + shown(paths_[1 - input]) +
                " has more");
  }

  const Index& index_;
  FilePaths paths_;
  const FilterOptions& options_;
  FilterInputs inputs_;
  FilterOutputs& outputs_;
  FilterTotals& totals_;
  Mates mates_;
  u64 records_ = 0;
  JudgedRecord first_{};  // of an interleaved pair; it points to the next two
  std::string first_bytes_, first_name_;
};

void check_filter_paths(FilePaths inputs, FilePaths outputs, bool paired) {
  if (paired && (inputs.size() != 2 || outputs.size() != 2))
    throw UsageError(option_name("paired") + " takes two inputs and two outputs" +
                     flag_or(": -i R1 -i R2 -o OUT1 -o OUT2", ""));
  if (!paired && outputs.size() != 1)
    throw UsageError("without " + option_name("paired") + " there is one output");
  check_readable(inputs);
  for (const std::filesystem::path& output : outputs) {
    if (std::ranges::any_of(inputs, [&](const auto& input) { return same_file(output, input); }))
      throw Error(output_name(output) + ": the output would replace an input");
  }
  std::error_code unknown;
  const auto whole = [&](const auto& path) {
    const std::filesystem::path found = weakly_canonical(absolute(path, unknown), unknown);
    return unknown ? path : found;  // The name of a shell's pipe leads to no file.
  };
  if (paired && whole(outputs[0]) == whole(outputs[1]) && !is_character_file(outputs[0], unknown))
    throw UsageError("the two outputs of " + option_name("paired") + " are the same file");
}

void filter_into_folder(const Index& index, std::span<const InputPart> inputs,
                        const std::filesystem::path& folder, const FilterOptions& options,
                        FilterTotals& totals) {
  OutputSet copies(inputs, folder, true, options.keep_folders);
  for (u64 i = 0; i < inputs.size(); ++i) {
    FilterOutputs output({&copies.path(i), 1}, options);
    Filter(index, {&inputs[i].path, 1}, output, options, totals).run();
    copies.add(output.release());
  }
  copies.commit();
}

}  // namespace
}  // namespace detail

std::uint64_t filter_files(const Index& index, std::span<const std::filesystem::path> inputs,
                           std::span<const std::filesystem::path> outputs,
                           const FilterOptions& options) {
  if (options.paired && options.interleaved)
    throw UsageError(detail::option_name("paired") + " is for two files, and " +
                     detail::option_name("interleaved") + " for one; choose one");
  if (options.paired && (options.reading.line_buffered || options.reading.skip_bad_lines))
    throw UsageError(
        detail::option_name("paired") + " does not go with " +
        detail::option_name(options.reading.line_buffered ? "line_buffered" : "skip_bad_lines"));
  const bool has_folder = std::ranges::any_of(inputs, [](const std::filesystem::path& path) {
    std::error_code unknown;
    return path != "-" && is_directory(path, unknown);
  });
  const bool fills_folder =
      !options.paired && outputs.size() == 1 && outputs[0] != "-" &&
      (has_folder || options.keep_folders || detail::names_folder(outputs[0]));
  std::vector<InputPart> files;
  std::vector<std::filesystem::path> paths;
  if (!options.paired && (has_folder || fills_folder)) {
    files = list_inputs(inputs, options.reading.notice);
    for (const InputPart& file : files) paths.push_back(file.path);
    inputs = paths;
  }
  detail::check_filter_paths(inputs, outputs, options.paired);
  detail::require_cpu(options.how.backend, "filter");
  detail::matches_of(index, {}, options);  // It refuses bad options now.
  detail::FilterTotals totals;
  if (fills_folder) {
    filter_into_folder(index, files, outputs[0], options, totals);
  } else {
    detail::FilterOutputs written(outputs, options);
    detail::Filter(index, inputs, written, options, totals).run();
    written.commit();
  }
  if (options.reading.notice) note_short_ones(index, options, totals);
  return totals.written;
}

}  // namespace sufsync
