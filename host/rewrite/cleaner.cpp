#include "host/rewrite/cleaner.hpp"

#include "host/base/message.hpp"
#include "host/index/folder.hpp"
#include "host/input/formats/json_lookups.hpp"
#include "host/input/stream/lines.hpp"
#include "host/rewrite/cut_text.hpp"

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
  symbols_ = 0;
}

void Cleaner::append(std::span<const u8> bytes) {
  symbols_ += bytes.size();
  if (!checksum_->add(bytes)) refuse(" has a symbol that the index lacks");
}

void Cleaner::append(std::span<const u64> tokens) {
  symbols_ += tokens.size();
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

void Cleaner::find_spans(Interval positions, std::string_view line) {
  const std::string_view text = line.substr(text_start_ - written_, symbols_);
  // In JSON Lines, the repeats are whole letters already.
  const auto is_inside_letter = [&](u64 at) {
    return !is_json_ && at < text.size() && (text[at] & 0xc0) == 0x80;
  };
  spans_.clear();
  while (bounds_.peek() < positions.end) {
    Interval span{std::max(bounds_.next(), positions.begin) - positions.begin,
                  min_of(bounds_.next(), positions.end) - positions.begin};
    while (span.begin < span.end && is_inside_letter(span.begin)) ++span.begin;
    while (span.begin < span.end && is_inside_letter(span.end)) --span.end;
    if (span.begin < span.end && span.end <= symbols_) spans_.push_back(span);
  }
}

void Cleaner::note_list_beside(std::string_view line) {
  if (has_noted_list_ || !options_.notice) return;
  const auto field = list_of_size(line, symbols_, text_start_ - written_);
  if (!field) return;
  has_noted_list_ = true;
  options_.notice(name_ + ", line " + std::to_string(line_number_) + ": its tokens are cut, but " +
                  detail::quoted(*field) + " is not, and is now longer than they are; " +
                  option_name("drop_over") + " keeps records whole");
}

void Cleaner::write_record(std::string_view line) {
  const Interval positions = index_.record(summary_.records - 1).positions;
  if (symbols_ != positions.size()) {
    refuse(" has " + std::to_string(symbols_) + " symbols, and its record has " +
           std::to_string(positions.size()));
  }
  find_spans(positions, line);
  u64 listed = 0;
  for (const Interval span : spans_) listed += span.size();
  if (const auto share = options_.drop_over; share && listed != 0)
    listed = static_cast<double>(listed) / static_cast<double>(symbols_) > *share ? symbols_ : 0;
  summary_.symbols += symbols_;
  summary_.removed_symbols += listed;
  if (listed == 0) return output_->write(line);
  ++(listed == symbols_ ? summary_.dropped_records : summary_.shortened_records);
  if (listed == symbols_) return;
  if (is_json_ && line[text_start_ - written_] == '[') note_list_beside(line);
  cut_.clear();
  append_without(line, text_start_ - written_, is_json_, spans_, cut_);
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
