// Finds the hits of one strand of a pattern in a window of the text.
//
// Read a record along the strand, and let D(e) be the fewest edits between the pattern and a string
// that ends at e. A hit ends at the last e of each local minimum of D. Its *place* is where it
// would begin in the text if it had the pattern's length, so two hits of a strand never share one.
#pragma once

#include "host/access/text_windows.hpp"
#include "host/search/edits/distances.hpp"
#include "host/search/mismatches/loose_pattern.hpp"

namespace sufsync::detail {

struct WindowHit {
  u64 begin;  // in the window
  u32 length, edits;
  /// If this is false, its minimum may start before the window does. Only `is_minimum` can tell.
  bool is_certain;
};

class EditMatcher {
 public:
  EditMatcher(const Search& searching, const Matching& letters, std::span<const u32> symbols,
              u64 own_strand, u64 most_edits);

  const Search& search;
  const Matching& matching;
  const LoosePattern pattern;  // in the direction of the text
  const u64 size, strand, most;
  const u64 margin = most + 4;

  /// The window of some places starts `margin` before the first, and has this size.
  [[nodiscard]] u64 window_size(u64 places) const { return places - 1 + size + 2 * margin; }
  /// Returns the hits of a window's places. They are valid until the next call.
  std::span<const WindowHit> find(std::span<const u32> window);
  /// Returns a hit's place, in its window.
  [[nodiscard]] u64 place_of(const WindowHit& hit) const {
    return strand == 0 ? hit.begin + hit.length - size : hit.begin;
  }
  /// Whether a hit that was not certain is one, given where its window starts in the text.
  bool is_minimum(u64 window, const WindowHit& hit);

  /// About how many nanoseconds a symbol of a window takes.
  [[nodiscard]] double symbol_cost() const;

 private:
  struct Alignment {
    u32 edits, length;
  };

  [[nodiscard]] u32 kind_of(u32 code) const;
  /// Fills kinds_ and distances_. Returns false if there is no hit.
  bool measure(std::span<const u32> window);
  /// Returns the best string that ends here, has at most `bound` edits, and keeps the fixed
  /// symbols. Of several, it takes the one whose length is nearest the pattern's, and then the
  /// longer.
  Alignment align(u64 end, u64 bound);
  /// Returns the first end of the run of equal distances that reaches this end.
  [[nodiscard]] u64 plateau_start(u64 end) const;
  /// Whether the distance at this end would be the same in a window that starts earlier.
  [[nodiscard]] bool is_exact(u64 end) const;

  Interval loose_;              // the symbols that are not fixed, in the direction of reading
  std::vector<u32> listed_;     // the codes that the pattern matches, in order
  std::vector<u32> small_;      // the kinds of small codes, after that of no_code
  Distances whole_, reversed_;  // The second has only the loose symbols.
  std::vector<u32> kinds_;      // of the window, in the direction of reading
  std::vector<u32> distances_, backward_;
  std::vector<WindowHit> hits_;
};

/// Hits that have the same text. Each begins `shift` symbols after one of the positions or, if they
/// are ranks, after the start of one of the suffixes. A shift may have wrapped below 0.
struct EditHits {
  Interval numbers;
  bool are_ranks;
  u64 shift;
  u32 length, edits, strand;
};

/// Appends a hit of the window that starts at this position, if it is one.
inline void add_hit(EditMatcher& matcher, u64 window, const WindowHit& hit,
                    std::vector<EditHits>& all) {
  if (!hit.is_certain && !matcher.is_minimum(window, hit)) return;
  const u64 begin = window + hit.begin;
  all.push_back(
      {{begin, begin + 1}, false, 0, hit.length, hit.edits, static_cast<u32>(matcher.strand)});
}

}  // namespace sufsync::detail
