// Index::windows, text_windows, window_histogram and repeats_on_both_strands.
#include "host/base/message.hpp"
#include "host/index/holders.hpp"
#include "host/jobs/record_batches.hpp"
#include "host/search/windows/runs.hpp"

namespace sufsync {
namespace detail {
namespace {

u64 checked_length(u64 length) {
  if (length == 0) throw UsageError("the length of a window must be 1 or more");
  return min_of(length, max_text_size);
}

class Conditions {
 public:
  Conditions(const Index& index, const WindowOptions& options)
      : is_unique_(options.unique), holders_(Holders(index.data(), options.by).count()) {
    const auto mark = [&](std::span<const std::string> names, u8 role) {
      for (const std::string& name : names) {
        roles_.resize(holders_);
        roles_[holder_named(index, name, options.by)] |= role;
      }
    };
    mark(options.in, needed);
    mark(options.not_in, barred);
    mark(options.only_in, needed | listed);
    if (options.in_all) roles_.resize(holders_);
    for (u8& role : roles_) {
      if (options.in_all) role |= needed;
      if (!options.only_in.empty() && (role & listed) == 0) role |= barred;
      needed_ += role & needed;
    }
  }

  [[nodiscard]] bool name_holders() const { return !roles_.empty(); }

  [[nodiscard]] bool are_met(u64 count, std::span<const u64> holders) const {
    if (is_unique_ && count != 1) return false;
    u64 found = 0;
    for (const u64 holder : holders) {
      if ((roles_[holder] & barred) != 0) return false;
      found += u64{roles_[holder]} & needed;
    }
    return found == needed_;
  }

 private:
  static constexpr u8 needed = 1, barred = 2, listed = 4;

  bool is_unique_;
  u64 holders_;
  std::vector<u8> roles_;  // of each holder
  u64 needed_ = 0;
};

/// Turns the runs of batches into rows. A row may go on into the next batch.
class WindowTrack {
 public:
  WindowTrack(const Index& index, const WindowOptions& options, const Index::WindowRows& receive)
      : index_(index),
        options_(options),
        receive_(receive),
        conditions_(index, options),
        needs_{checked_length(options.length)} {
    if (options.holders && options.has_conditions())
      throw UsageError(option_name("holders") + " prints counts, so it goes with no condition");
    if (options.holders || conditions_.name_holders()) needs_ = {needs_.length, 0, options.by};
    if (options.unique) needs_.enough = 2;
  }

  /// `pieces` is empty unless the patterns are of records.
  void add(const Patterns& patterns, std::span<const RecordPiece> pieces, const QueryOptions& how) {
    u64 pattern = 0, start = 0;  // the first window that has not been taken
    const auto take = [&](u64 end, u64 value) {
      const RecordPiece piece = pieces.empty() ? RecordPiece{pattern, 0} : pieces[pattern];
      extend({piece.record, piece.offset + std::exchange(start, end), piece.offset + end, value});
    };
    const auto take_absent = [&](u64 end) {
      if (!options_.has_conditions() || !conditions_.are_met(0, {}) || !index_.has_strands())
        return take(end, value_of(0, {}));
      for (u64 at = start; start < end && at < end - 1 + needs_.length; ++at) {
        if (upper_cased(patterns[pattern][at]) != 'N') continue;
        take(std::max(start, at + 1 - min_of(at + 1, needs_.length)), 1);
        take(min_of(at + 1, end), 0);
      }
      take(end, 1);
    };
    const auto finish_before = [&](u64 stop) {
      for (; pattern < stop; ++pattern, start = 0) {
        const u64 size = pattern_length(patterns[pattern], index_.content());
        if (size >= needs_.length) take_absent(size + 1 - needs_.length);
      }
    };
    find_window_runs(index_.data(), patterns, needs_, how, [&](const WindowRun& run) {
      finish_before(run.pattern);
      if (start < run.starts.begin) take_absent(run.starts.begin);
      take(run.starts.end, value_of(run.count, run.holders));
    });
    finish_before(patterns.size());
  }

  void finish() {
    const WindowRow row = std::exchange(row_, {});
    if (row.begin == row.end) return;
    if (!options_.has_conditions()) return receive_(row);
    if (row.count != 0) receive_({row.sequence, row.begin, row.end - 1 + needs_.length, 0});
  }

 private:
  /// With conditions, the value of a window is whether it meets them.
  [[nodiscard]] u64 value_of(u64 count, std::span<const u64> holders) const {
    if (options_.has_conditions()) return u64{conditions_.are_met(count, holders)};
    return options_.holders ? holders.size() : count;
  }

  void extend(const WindowRow& more) {
    if (more.begin == more.end) return;
    if (more.sequence != row_.sequence || more.count != row_.count || row_.begin == row_.end) {
      finish();
      row_ = more;
    }
    row_.end = more.end;
  }

  const Index& index_;
  const WindowOptions& options_;
  const Index::WindowRows& receive_;
  Conditions conditions_;
  WindowNeeds needs_;
  WindowRow row_;
};

/// Calls take(piece, run) for the windows of every record.
void for_own_runs(const Index& index, const WindowNeeds& needs, const QueryOptions& how,
                  const Progress& progress,
                  const std::function<void(RecordPiece, const WindowRun&)>& take) {
  for_record_batches(index, {.overlap = needs.length - 1}, how, "counting windows", progress,
                     [&](const Patterns& patterns, std::span<const RecordPiece> pieces) {
                       find_window_runs(
                           index.data(), patterns, needs, how,
                           [&](const WindowRun& run) { take(pieces[run.pattern], run); });
                     });
}

void check_along_text(const IndexData& index, const QueryOptions& how, const char* query) {
  check_query(index, how, {query, {false, true}, StrandRule::as_in_mems});
}

}  // namespace
}  // namespace detail

using detail::u64;

void Index::windows(const Patterns& patterns, const WindowRows& receive,
                    const WindowOptions& options, const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return windows(*own, receive, options, how);
  if (options.of)
    throw UsageError(detail::option_name("of") +
                     " names records to go along, so it takes no patterns");
  detail::WindowTrack track(*this, options, receive);
  track.add(patterns, {}, how);
  track.finish();
}

void Index::text_windows(const WindowRows& receive, const WindowOptions& options,
                         const QueryOptions& how) const {
  detail::check_along_text(*data_, how, "windows along the text");
  detail::WindowTrack track(*this, options, receive);
  const u64 holder = options.of ? detail::holder_named(*this, *options.of, options.by) : npos;
  for_record_batches(*this, {options.by, holder, detail::checked_length(options.length) - 1}, how,
                     "counting windows", options.progress,
                     detail::TakePieces([&](const Patterns& patterns, auto pieces) {
                       track.add(patterns, pieces, how);
                     }));
  track.finish();
}

/// A window that occurs c times is met c times along the text.
std::vector<std::pair<u64, u64>> Index::window_histogram(u64 length, const QueryOptions& how,
                                                         const Progress& progress) const {
  detail::check_along_text(*data_, how, "a histogram of windows");
  std::map<u64, u64> met;
  detail::for_own_runs(*this, {detail::checked_length(length)}, how, progress,
                       [&](detail::RecordPiece /*piece*/, const detail::WindowRun& run) {
                         met[run.count] += run.starts.size();
                       });
  std::vector<std::pair<u64, u64>> rows(met.begin(), met.end());
  for (auto& [count, windows] : rows) windows /= std::max<u64>(count, 1);
  return rows;
}

void Index::repeats_on_both_strands(u64 min_length,
                                    const std::function<void(const Repeat&)>& receive,
                                    const QueryOptions& how, const Progress& progress) const {
  detail::check_least_length(min_length, "repeat");
  QueryOptions both = how;
  both.strand = Strand::both;
  detail::check_along_text(*data_, both, "repeats on both strands");
  const u64 length = detail::checked_length(min_length);
  std::optional<Repeat> span;
  const auto add = [&](detail::RecordPiece piece, const detail::WindowRun& run) {
    if (run.count < 2) return;
    const u64 begin = piece.offset + run.starts.begin;
    if (span && (span->record != piece.record || span->end < begin))
      receive(*std::exchange(span, std::nullopt));
    span = {piece.record, span ? span->begin : begin, piece.offset + run.starts.end - 1 + length};
  };
  detail::for_own_runs(*this, {length, 2}, both, progress, add);
  if (span) receive(*span);
}

}  // namespace sufsync
