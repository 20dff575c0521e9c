// The *dictionary* of a level: its distinct phrases, each with its context.
//
// The dictionary has a text of its own, which joins the first occurrence of each phrase, in the
// order of the text that they came from. Occurrences that overlap there overlap here too, and the
// last one ends where the text does. Everything that the builder needs to know of a phrase depends
// on those symbols alone.
#pragma once

#include <functional>

#include "host/base/hash_index.hpp"
#include "host/text/growing_text.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) Phrase {
  U40 start;
  u16 size;    // of the lead, the phrase and the context. The end of the text may cut it short.
  u16 length;  // of the phrase, which ends at the first symbol of its context
  u8 lead;  // 1 if the entry starts with the symbol before the phrase (its *lead*), and otherwise 0

  [[nodiscard]] u64 begin() const { return start + lead; }
  [[nodiscard]] u64 end() const { return begin() + length; }
};

struct Dictionary {
  GrowingText text;
  Growing<Phrase> phrases;  // in the order of the text
};

/// An occurrence of a phrase in the text that is being parsed.
struct PhraseOccurrence {
  Phrase phrase;
  u64 hash = 0;
  u64 number = HashIndex::missing;  // in the dictionary
};

/// The occurrences of phrases in one block, in the order of the text. Their starts count from the
/// start of `window`.
struct ParsedBlock {
  u64 origin = 0;  // where the window starts in the text
  TextView window;
  GrowingText room;  // It holds the window, if that had to be copied.
  std::vector<PhraseOccurrence> occurrences;
};

/// Builds a dictionary, and numbers the phrases by their first occurrences. find(number, block) is
/// called in parallel to fill each of the `blocks`. take(number, block, dictionary so far) is then
/// called for each block in order, once its occurrences have their numbers.
Dictionary name_phrases(
    u64 width, u64 blocks, const std::function<void(u64, ParsedBlock&)>& find,
    const std::function<void(u64, const ParsedBlock&, const Dictionary&)>& take);

/// Tells which phrase a place of the dictionary's text lies in.
class PhraseFinder {
 public:
  explicit PhraseFinder(const Dictionary& dictionary);

  /// Replaces each item's key, which is a place, by the number of the last phrase that begins there
  /// or earlier.
  void find(std::span<Keyed> items) const;

 private:
  const Growing<Phrase>& phrases_;
  u64 shift_;
  Array<U40> firsts_;  // for every 2^shift-th place
};

}  // namespace sufsync::detail
