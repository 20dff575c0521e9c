#include "host/search/edits/matcher.hpp"

#include "host/base/fast_paths.hpp"

namespace sufsync::detail {
namespace {

constexpr u32 unmatched = 1, first_listed = 2;  // kinds

}  // namespace

EditMatcher::EditMatcher(const Search& searching, const Matching& letters,
                         std::span<const u32> symbols, u64 own_strand, u64 most_edits)
    : search(searching),
      matching(letters),
      pattern(letters.prepare(symbols, own_strand)),
      size(symbols.size()),
      strand(own_strand),
      most(most_edits),
      loose_(strand == 0 ? pattern.loose
                         : Interval{size - pattern.loose.end, size - pattern.loose.begin}),
      listed_(matching.bases().begin(), matching.bases().end()) {
  if (listed_.empty()) listed_ = pattern.codes;
  std::erase(listed_, no_code);
  std::ranges::sort(listed_);
  listed_.erase(std::unique(listed_.begin(), listed_.end()), listed_.end());
  small_.assign(min_of(search.index.codes().count(), 257) + 1, unmatched);
  small_[0] = Distances::boundary;
  for (u32 i = 0; i < listed_.size() && listed_[i] + 1 < small_.size(); ++i)
    small_[listed_[i] + 1] = first_listed + i;

  whole_ = Distances(size, first_listed + listed_.size());
  reversed_ = Distances(loose_.size(), first_listed + listed_.size());
  for (u64 at = 0; at < size; ++at) {
    const u64 own = strand == 0 ? at : size - 1 - at;
    matching.for_codes(pattern, own, [&](u32 code) {
      whole_.set_match(at, kind_of(code));
      if (at - loose_.begin < loose_.size())
        reversed_.set_match(loose_.end - 1 - at, kind_of(code));
    });
  }
}

inline u32 EditMatcher::kind_of(u32 code) const {
  if (code + 1 < small_.size()) return small_[code + 1];
  const auto found = std::ranges::lower_bound(listed_, code);
  return found == listed_.end() || *found != code
             ? unmatched
             : first_listed + static_cast<u32>(found - listed_.begin());
}

double EditMatcher::symbol_cost() const {
  const u64 blocks = min_of(ceil_div(size, 64), 1 + most / 32);
  return (search.index.view.structure->has_text() ? 1 : 20) + 2.5 * static_cast<double>(blocks);
}

EditMatcher::Alignment EditMatcher::align(u64 end, u64 bound) {
  const auto fits = [&](Interval symbols, u64 start) {
    for (u64 at = symbols.begin; at < symbols.end; ++at) {
      if (!whole_.matches(at, kinds_[start++])) return false;
    }
    return true;
  };
  Alignment best{Distances::far, 0};
  const u64 fixed = size - loose_.size(), tail = size - loose_.end, middle = loose_.size();
  if (end < fixed || !fits({loose_.end, size}, end - tail)) return best;
  const u64 longest = min_of(end - fixed, middle + bound);
  backward_.resize(longest + 1);
  reversed_.backward_from(kinds_.data() + end - tail, longest, bound, backward_.data());
  for (u64 turn = 0; turn <= 2 * bound; ++turn) {
    const u64 length = turn % 2 == 0 ? middle - turn / 2 : middle + (turn + 1) / 2;
    if (length <= longest && backward_[length] < min_of(best.edits, bound + 1) &&
        fits({0, loose_.begin}, end - fixed - length))
      best = {backward_[length], static_cast<u32>(length + fixed)};
  }
  return best;
}

bool EditMatcher::measure(std::span<const u32> window) {
  kinds_.resize(window.size());
  const auto kind = [this](u32 code) { return kind_of(code); };
  if (strand == 0) {
    std::ranges::transform(window, kinds_.begin(), kind);
  } else {
    std::ranges::transform(window, kinds_.rbegin(), kind);
  }
  distances_.resize(window.size() + 1);
  if (!whole_.to_any_start(kinds_, most, distances_.data())) return false;
  // Fixed symbols can only add edits.
  for (u64 end = 0; loose_.size() != size && end < distances_.size(); ++end) {
    if (distances_[end] <= most) distances_[end] = align(end, most).edits;
  }
  return true;
}

u64 EditMatcher::plateau_start(u64 end) const {
  while (end != 0 && distances_[end - 1] == distances_[end]) --end;
  return end;
}

bool EditMatcher::is_exact(u64 end) const {
  return end >= size + most ||
         std::ranges::count(std::span(kinds_).first(end), Distances::boundary) != 0;
}

std::span<const WindowHit> EditMatcher::find(std::span<const u32> window) {
  hits_.clear();
  if (!measure(window)) return {};
  for (u64 end = margin + size; end + margin <= window.size(); ++end) {
    const u32 edits = distances_[end];
    if (edits > most || distances_[end + 1] <= edits) continue;
    const u64 before = plateau_start(end) - 1;  // No hit is empty, so the plateau starts after 0.
    if (distances_[before] < edits) continue;
    const u32 length = edits == 0 ? static_cast<u32>(size) : align(end, edits).length;
    hits_.push_back({strand == 0 ? end - length : window.size() - end, length, edits,
                     edits == 0 || is_exact(before)});
  }
  return hits_;
}

bool EditMatcher::is_minimum(u64 window, const WindowHit& hit) {
  note_use(FastPath::long_plateaus);
  TextWindows text(search.index, search.routines);
  u64 end = window + hit.begin + (strand == 0 ? hit.length : 0);
  for (u64 step = 32;; step = min_of(4 * step, u64{1} << 16)) {
    const u64 count = step + size + most;
    text.clear();
    text.add(strand == 0 ? end - count : end, count);
    text.read();
    if (!measure(text[0]) || distances_[count] != hit.edits) return false;  // The index is damaged.
    const u64 before = plateau_start(count) - 1;
    if (is_exact(before)) return distances_[before] > hit.edits;
    end += strand == 0 ? 0 - step : step;
  }
}

}  // namespace sufsync::detail
