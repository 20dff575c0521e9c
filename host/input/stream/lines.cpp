#include "host/input/stream/lines.hpp"

#include <utility>

#include <sufsync/error.hpp>

namespace sufsync::detail {

LineReader::LineReader(std::unique_ptr<Source> source, Slice slice, bool keeps_marks,
                       std::string* copy)
    : source_(as_utf8(std::move(source))),
      offset_(slice.begin.offset),
      end_(slice.end),
      line_(slice.begin.count),
      keeps_marks_(keeps_marks),
      copy_(copy) {
  source_->discard(offset_);
}

bool LineReader::fill() {
  for (;;) {
    if (!rest_.empty() && std::exchange(after_return_, false) && rest_.front() == '\n')
      rest_.remove_prefix(1);
    if (!rest_.empty()) return true;
    if (offset_ < end_) rest_ = as_text(source_->next()).substr(0, end_ - offset_);
    if (rest_.empty()) return false;
    offset_ += rest_.size();
    if (copy_ != nullptr) *copy_ += rest_;
  }
}

std::optional<std::string_view> LineReader::next_fragment() {
  if (!fill()) {
    in_line_ = false;
    return std::nullopt;
  }
  const u64 here = offset_ - rest_.size();
  // Each kind of line end is sought only when the last one found has been passed.
  if (next_feed_ <= here) next_feed_ = here + min_of(rest_.find('\n'), rest_.size());
  if (next_return_ <= here) next_return_ = here + min_of(rest_.find('\r'), rest_.size());
  const std::string_view fragment(rest_.data(), min_of(next_feed_, next_return_) - here);
  in_line_ = fragment.size() == rest_.size();
  after_return_ = next_return_ < next_feed_;
  rest_.remove_prefix(fragment.size() + (in_line_ ? 0 : 1));
  return fragment;
}

std::optional<std::string_view> LineReader::next_line() {
  while (more()) {
  }
  if (!fill()) return std::nullopt;
  ++line_;
  line_offset_ = offset_ - rest_.size();
  std::string_view line = next_fragment().value_or("");
  if (in_line_ && line.size() < least_fragment) {
    for (joined_ = line; in_line_ && joined_.size() < least_fragment;)
      joined_ += more().value_or("");
    line = joined_;
  }
  const u64 mark = !keeps_marks_ && line.starts_with("\xef\xbb\xbf") ? 3 : 0;
  text_offset_ = line_offset_ + mark;
  return line.substr(mark);
}

std::optional<std::string_view> LineReader::whole_line(u64 most,
                                                       const std::function<void(u64)>& grows) {
  std::optional<std::string_view> line = next_line();
  if (line && in_line_) {
    for (joined_ = std::string(*line); in_line_ && joined_.size() <= most;) {
      if (grows) grows(joined_.size());
      joined_ += more().value_or("");
    }
    line = joined_;
  }
  if (line && line->size() > most)
    refuse("the line is past the limit of " + std::to_string(most) + " bytes");
  return line;
}

void LineReader::refuse(const std::string& why) const { throw BadLine(place() + ": " + why); }

}  // namespace sufsync::detail
