// Index::cigars.
#include <edlib.h>

#include "host/access/text.hpp"
#include "host/base/message.hpp"
#include "host/search/mismatches/loose_pattern.hpp"

namespace sufsync {
namespace detail {
namespace {

[[noreturn]] void refuse_stretch(u64 size) {
  throw UsageError("a stretch of " + std::to_string(size) + " symbols is no hit of this pattern");
}

/// edlib takes bytes, of which equal ones match, and so do some pairs that it is told of.
class Aligner {
 public:
  Aligner(const Matching& matching, LoosePattern pattern, bool has_gaps)
      : matching_(matching), pattern_(std::move(pattern)), has_gaps_(has_gaps) {
    for (u64 at = pattern_.loose.begin; has_gaps && at < pattern_.loose.end; ++at) {
      const u64 key = u64{pattern_.others[at]} << 32 | pattern_.codes[at];
      const bool is_new = !bytes_.contains(key);
      query_ += byte_for(key);
      if (!is_new || pattern_.others[at] == 0) continue;
      matching.for_codes(pattern_, at, [&](u32 code) {
        pairs_.push_back({query_.back(), byte_for(code)});
      });
    }
  }

  /// Returns an operation for each column. A code that the text lacks is in no hit.
  [[nodiscard]] std::string operations(std::span<const u32> text) const {
    const u64 size = pattern_.codes.size(), head = pattern_.loose.begin,
              tail = size - pattern_.loose.end;
    if (has_gaps_ ? text.size() < head + tail : text.size() != size) refuse_stretch(text.size());
    const auto compare = [&](u64 at, std::span<const u32> codes) {
      std::string all;
      for (const u32 code : codes) all += matching_.matches(pattern_, at++, code) ? '=' : 'X';
      return all;
    };
    if (!has_gaps_) return compare(0, text);
    return compare(0, text.first(head)) + align(text.subspan(head, text.size() - head - tail)) +
           compare(size - tail, text.last(tail));
  }

 private:
  /// Byte 0 is for the codes that no symbol matches.
  char byte_for(u64 key) {
    const auto found = bytes_.try_emplace(key, static_cast<char>(bytes_.size() + 1)).first;
    if (bytes_.size() > 255)
      throw Error("a pattern with more than 255 distinct symbols cannot be aligned");
    return found->second;
  }

  [[nodiscard]] std::string align(std::span<const u32> text) const {
    if (query_.empty() || text.empty())
      return std::string(query_.size(), 'I') + std::string(text.size(), 'D');
    std::string target, all;
    for (const u32 code : text) {
      const auto found = bytes_.find(code);
      target += found == bytes_.end() || code == no_code ? '\0' : found->second;
    }
    const EdlibAlignResult result =
        edlibAlign(query_.data(), static_cast<int>(query_.size()), target.data(),
                   static_cast<int>(target.size()),
                   edlibNewAlignConfig(-1, EDLIB_MODE_NW, EDLIB_TASK_PATH, pairs_.data(),
                                       static_cast<int>(pairs_.size())));
    for (int i = 0; i < result.alignmentLength; ++i) all += "=IDX"[result.alignment[i]];
    edlibFreeAlignResult(result);
    if (all.empty()) throw Error("edlib could not align a hit");
    return all;
  }

  const Matching& matching_;
  LoosePattern pattern_;
  bool has_gaps_;
  std::map<u64, char> bytes_;  // of each code, and of each symbol that matches several
  std::string query_;
  std::vector<EdlibEqualityPair> pairs_;
};

std::string run_lengths(std::string_view operations) {
  std::string cigar;
  while (!operations.empty()) {
    const u64 run = min_of(operations.find_first_not_of(operations[0]), operations.size());
    cigar += std::to_string(run) + operations[0];
    operations.remove_prefix(run);
  }
  return cigar;
}

}  // namespace
}  // namespace detail

std::vector<std::string> Index::cigars(std::span<const std::uint32_t> pattern,
                                       std::span<const Interval> hits, bool is_reversed,
                                       const QueryOptions& how) const {
  using detail::u32;
  using detail::u64;
  if (const auto own = folded(Patterns(std::array{pattern})))
    return cigars((*own)[0], hits, is_reversed, how);
  if (!detail::allows_mismatches(how))
    return {hits.size(), detail::run_lengths(std::string(pattern.size(), '='))};
  check_query(*data_, how, {"cigars", {false, true}, detail::StrandRule::on_request, true});
  if (is_reversed) data_->strands().require();
  const detail::Matching matching(*data_, how);
  const detail::Aligner aligner(matching, matching.prepare(pattern, u64{is_reversed}),
                                how.has_edits());
  for (const Interval hit : hits) {
    if (hit.size() > 2 * pattern.size() + 8) detail::refuse_stretch(hit.size());
  }
  std::vector<std::string> all;
  std::vector<u32> codes;
  detail::for_texts(*this, detail::how_to_run(how), hits,
                    [&](u64 /*first*/, const Patterns& texts) {
                      for (u64 i = 0; i < texts.size(); ++i) {
                        if (i != 0 && std::ranges::equal(texts[i], texts[i - 1])) {
                          all.push_back(all.back());
                          continue;
                        }
                        codes.resize(texts[i].size());
                        data_->codes().encode(texts[i], codes.data());
                        all.push_back(detail::run_lengths(aligner.operations(codes)));
                      }
                    });
  return all;
}

}  // namespace sufsync
