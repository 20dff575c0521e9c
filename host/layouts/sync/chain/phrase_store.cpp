#include "host/layouts/sync/chain/phrase_store.hpp"

#include "host/layouts/common/search_tables.hpp"

namespace sufsync::detail {

Array<U40> store_phrases(const Dictionary& dictionary, StoredText& text, Store& store) {
  constexpr u64 phrases_a_block = 1024;
  const std::span<const Phrase> phrases = dictionary.phrases.span();
  const auto for_own = [&](u64 block, const auto& visit) {
    for (u64 i = block * phrases_a_block; i < min_of(phrases.size(), (block + 1) * phrases_a_block);
         ++i) {
      if (phrases[i].length != 0) visit(i);
    }
  };
  Array<U40> starts(phrases.size());
  const auto find = [&](u64 number, ParsedBlock& block) {
    block.window = dictionary.text.view();
    for_own(number, [&](u64 i) {
      block.occurrences.push_back({{phrases[i].begin(), phrases[i].length, phrases[i].length, 0}});
    });
  };
  const auto take = [&](u64 number, const ParsedBlock& block, const Dictionary& distinct) {
    const PhraseOccurrence* next = block.occurrences.data();
    for_own(number, [&](u64 i) { starts[i] = distinct.phrases[next++->number].start; });
  };
  const Dictionary distinct = name_phrases(dictionary.text.view().width,
                                           ceil_div(phrases.size(), phrases_a_block), find, take);
  text = store_plain_text(distinct.text.view(), store);
  return starts;
}

}  // namespace sufsync::detail
