// Prints parts of the text, as lines or as FASTA.
#pragma once

#include "host/cli/output.hpp"

namespace sufsync::cli {

inline constexpr u64 fasta_width = 60;

/// Returns the title of a stretch in FASTA, as `bedtools getfasta` writes it.
inline std::string stretch_title(const std::string& name, u64 begin, u64 end) {
  return name + ':' + std::to_string(begin) + '-' + std::to_string(end);
}

inline void check_fasta(const Index& index) {
  if (index.content() == Content::tokens)
    throw UsageError("this index is of tokens, which FASTA cannot hold");
}

/// Short regions are read many at a time, and long ones in parts.
class RegionPrinter {
 public:
  RegionPrinter(const Index& index, const QueryOptions& how, Output& output, bool as_fasta,
                bool ends_lines)
      : index_(index),
        output_(output),
        how_(how),
        has_tokens_(index.content() == Content::tokens),
        as_fasta_(as_fasta),
        ends_lines_(ends_lines) {}

  void add(const Region& region) {
    Interval left = region.positions;
    std::string start = as_fasta_ ? '>' + detail::printable(region.title, npos) + '\n' : "";
    do {
      const u64 size = std::min(left.size(), most_symbols);
      const u64 begin = region.is_reversed ? left.end - size : left.begin;
      ranges_.push_back({begin, begin + size});
      left = region.is_reversed ? Interval{left.begin, begin} : Interval{begin + size, left.end};
      parts_.push_back({std::exchange(start, {}), region.is_reversed, left.size() == 0});
      held_ += size;
      if (held_ >= most_symbols || parts_.size() >= most_parts) flush();
    } while (left.size() != 0);
  }

  void flush() {
    const auto write_all = [&](auto rest) {
      for (u64 i = 0; i < parts_.size(); rest = rest.subspan(ranges_[i++].size()))
        write(parts_[i], rest.first(ranges_[i].size()));
    };
    if (has_tokens_) {
      tokens_.resize(std::exchange(held_, 0));
      index_.extract(ranges_, tokens_, how_);
      write_all(std::span(tokens_));
    } else {
      bytes_.resize(std::exchange(held_, 0));
      index_.extract_bytes(ranges_, bytes_, how_);
      write_all(std::span(bytes_));
    }
    output_.flush();
    ranges_.clear();
    parts_.clear();
  }

 private:
  static constexpr u64 most_symbols = fasta_width << 14, most_parts = u64{1} << 14;

  struct Part {
    std::string start;
    bool is_reversed, is_last;
  };

  void write(const Part& part, std::span<char> bytes) const {
    std::string& text = output_.text();
    if (part.is_reversed) index_.reverse_complement(bytes);
    text += part.start;
    const u64 width = as_fasta_ ? fasta_width : most_symbols;
    for (u64 at = 0; at < bytes.size(); at += width) {
      text.append(&bytes[at], std::min(width, bytes.size() - at));
      if (as_fasta_) text += '\n';
    }
    if (part.is_last && ends_lines_ && !as_fasta_) text += '\n';
  }

  void write(const Part& part, std::span<const u32> tokens) const {
    for (const u32 token : tokens) output_.append_number(token, ' ');
    if (!part.is_last) return;
    if (!tokens.empty()) output_.text().pop_back();
    output_.text() += '\n';
  }

  const Index& index_;
  Output& output_;
  QueryOptions how_;
  bool has_tokens_, as_fasta_, ends_lines_;
  std::vector<Interval> ranges_;
  std::vector<Part> parts_;  // one for each range
  std::vector<u32> tokens_;
  std::vector<char> bytes_;
  u64 held_ = 0;
};

}  // namespace sufsync::cli
