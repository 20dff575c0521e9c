#include "host/rewrite/cleaner.hpp"

#include "host/base/message.hpp"
#include "host/index/folder.hpp"
#include "host/input/formats/json_lookups.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

/// Takes the first line off, with its end.
std::string_view take_line(std::string_view& text) {
  u64 end = min_of(text.find('\n'), text.size());
  end = min_of(text.substr(0, end).find('\r'), end);
  const std::string_view line =
      text.substr(0, end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  text.remove_prefix(line.size());
  return line;
}

}  // namespace

Cleaner::Cleaner(const Index& index, const DedupOptions& options, const Spool& bounds)
    : index_(index), options_(options), bounds_(bounds) {
  if (options.drop_equal) equal_.emplace(index);
  start_shard();
}

void Cleaner::start_shard() {
  const IndexData& whole = index_.data();
  shard_ = IndexData::borrowed_from(whole.folder ? (*whole.folder)[next_shard_++].data
                                                 : shared_data(index_));
  end_record_ += shard_->records.count();
  checksum_ = std::make_unique<TextChecksum>(shard_->codes());
}

void Cleaner::check_symbols() {
  if (std::move(*checksum_).finish() != shard_->view.text.checksum)
    throw Error(
        "these are not the inputs of the index: their records have the same lengths, but other "
        "symbols");
}

std::string* Cleaner::start_input(std::string name, bool is_json, CompressedFile& output) {
  name_ = std::move(name);
  is_json_ = is_json;
  output_ = &output;
  raw_.clear();
  dropped_ = written_ = 0;
  return &raw_;
}

void Cleaner::end_input() { write_up_to(dropped_ + raw_.size()); }

void Cleaner::refuse(const std::string& why) const {
  throw Error("these are not the inputs of the index, in their order: " + name_ + ", line " +
              std::to_string(line_number_) + why);
}

void Cleaner::start_record(std::string_view /*name*/, Bookmark start) {
  write_up_to(start.offset);
  line_number_ = start.count + 1;
  if (summary_.records == index_.records()) refuse(" comes after its last record");
  if (summary_.records == end_record_) {
    check_symbols();
    start_shard();
  } else if (summary_.records != 0) {
    checksum_->add_separator();
  }
  ++summary_.records;
  in_record_ = true;
  symbols_.clear();
  pieces_.clear();
}

void Cleaner::append(std::span<const u8> bytes) {
  symbols_.insert(symbols_.end(), bytes.begin(), bytes.end());
  if (!checksum_->add(bytes)) refuse(" has a symbol that the index lacks");
}

void Cleaner::append(std::span<const u64> tokens) {
  symbols_.insert(symbols_.end(), tokens.begin(), tokens.end());
  if (!checksum_->add(tokens)) refuse(" has a token that the index lacks");
}

void Cleaner::write_up_to(u64 offset) {
  std::string_view rest = std::string_view(raw_).substr(written_ - dropped_, offset - written_);
  if (std::exchange(in_record_, false)) write_record(take_line(rest));
  while (!rest.empty()) {
    const std::string_view line = take_line(rest);
    if (line.find_first_not_of(" \t\v\f\r\n") == npos) output_->write(line);
  }
  written_ = offset;
  if (written_ - dropped_ > raw_.size() / 2)
    raw_.erase(0, written_ - std::exchange(dropped_, written_));
}

Interval Cleaner::shrunk(Interval span) const {
  const auto is_white = [&](u64 at) { return symbols_[at] == ' ' || symbols_[at] - '\t' < 5; };
  const auto is_inner = [&](u64 at) { return at != 0 && at != symbols_.size(); };
  const auto may_cut = [&](u64 at) {
    if (!is_inner(at) || (options_.cut_at == CutAt::symbol && is_json_))
      return true;  // There the repeats are whole letters already.
    if (options_.cut_at == CutAt::symbol) return (symbols_[at] & 0xc0) != 0x80;
    return options_.cut_at == CutAt::line ? symbols_[at - 1] == '\n'
                                          : is_white(at - 1) || is_white(at);
  };
  while (span.size() != 0 && !may_cut(span.begin)) ++span.begin;
  while (span.size() != 0 && !may_cut(span.end)) --span.end;
  // Two words must not become one.
  if (options_.cut_at == CutAt::word && span.size() != 0 && is_inner(span.begin) &&
      is_inner(span.end) && !is_white(span.begin - 1) && !is_white(span.end))
    ++span.begin;
  return span;
}

void Cleaner::find_spans(Interval positions) {
  spans_.clear();
  for (u64 piece = 1; bounds_.peek() < positions.end;) {
    Interval span{std::max(bounds_.next(), positions.begin) - positions.begin,
                  min_of(bounds_.next(), positions.end) - positions.begin};
    if (span.begin >= span.end || span.end > symbols_.size()) continue;
    span = shrunk(span);
    // The newline between two strings of a list is not in the file, and cannot be cut.
    for (; !options_.drop_over && piece < pieces_.size() && pieces_[piece].first <= span.end;
         ++piece) {
      if (span.begin + 1 < pieces_[piece].first)
        spans_.push_back({span.begin, pieces_[piece].first - 1});
      span.begin = std::max(span.begin, pieces_[piece].first);
    }
    if (span.size() != 0) spans_.push_back(span);
  }
}

void Cleaner::note_list_beside(std::string_view line) {
  if (has_noted_list_ || !options_.notice) return;
  const auto field = list_of_size(line, symbols_.size(), pieces_[0].start);
  if (!field) return;
  has_noted_list_ = true;
  options_.notice(name_ + ", line " + std::to_string(line_number_) + ": its tokens are cut, but " +
                  detail::quoted(*field) + " is not, and is now longer than they are; " +
                  option_name("drop_over") + " keeps records whole");
}

void Cleaner::write_record(std::string_view line) {
  const Interval positions = index_.record(summary_.records - 1).positions;
  const u64 size = symbols_.size();
  if (size != positions.size()) {
    refuse(" has " + std::to_string(size) + " symbols, and its record has " +
           std::to_string(positions.size()));
  }
  find_spans(positions);
  u64 listed = 0;
  for (const Interval span : spans_) listed += span.size();
  bool is_dropped = equal_ && equal_->has_earlier(summary_.records - 1, symbols_);
  if (const auto share = options_.drop_over; share && listed != 0) {
    is_dropped |=
        static_cast<double>(std::exchange(listed, 0)) / static_cast<double>(size) > *share;
  } else if (listed != 0) {
    is_dropped |= size - listed < std::max<u64>(options_.min_left, pieces_.size());
  }
  summary_.symbols += size;
  summary_.removed_symbols += is_dropped ? size : listed;
  if (is_dropped) return void(++summary_.dropped_records);
  if (listed == 0) return output_->write(line);
  ++summary_.shortened_records;
  if (is_json_ && line[pieces_[0].start] == '[') note_list_beside(line);
  cut_.clear();
  append_without(line, pieces_, is_json_, spans_, cut_);
  output_->write(cut_);
}

DedupSummary Cleaner::finish() {
  const std::string start = "these are not the inputs of the index: ";
  if (std::max<u64>(summary_.records, index_.size() == 0 ? 1 : 0) != index_.records()) {
    throw Error(start + "they have " + std::to_string(summary_.records) + " records, and it has " +
                std::to_string(index_.records()));
  }
  check_symbols();
  return summary_;
}

}  // namespace sufsync::detail
