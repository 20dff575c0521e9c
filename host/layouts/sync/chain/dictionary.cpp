// Blocks are taken in *waves*. All threads look up the phrases of a wave in the dictionary as it
// stands. One thread then adds the missing ones in order, so the phrases' numbers do not depend on
// the size of a wave.
#include "host/layouts/sync/chain/dictionary.hpp"

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

u64 hash_of_phrase(const TextView& text, const Phrase& phrase) {
  constexpr u64 odd = 0x9e3779b97f4a7c15;
  const u64 end = (phrase.start + phrase.size) * text.width;
  u64 hash = (u64{phrase.size} << 32 | u64{phrase.length} << 1 | phrase.lead) * odd;
  u64 bit = phrase.start * text.width;
  for (; bit + TextView::chunk_bits < end; bit += TextView::chunk_bits)
    hash = std::rotl(hash ^ text.chunk(bit), 23) * odd;
  hash = (hash ^ hash >> 32 ^ text.chunk(bit) >> (bit + TextView::chunk_bits - end)) * odd;
  return hash ^ hash >> 29;
}

class DictionaryWriter {
 public:
  explicit DictionaryWriter(u64 width) : dictionary_{GrowingText(width), {}} {}

  [[nodiscard]] Dictionary& dictionary() { return dictionary_; }

  /// Each step is a loop of its own, so that its misses overlap.
  void look_up(ParsedBlock& block) const {
    const std::span<PhraseOccurrence> all = block.occurrences;
    const TextView text = dictionary_.text.view();
    constexpr u64 group = 32;
    for (u64 at = 0; at < all.size(); at += group) {
      const std::span<PhraseOccurrence> some = all.subspan(at, min_of(group, all.size() - at));
      for (PhraseOccurrence& one : some)
        index_.prefetch(one.hash = hash_of_phrase(block.window, one.phrase));
      for (PhraseOccurrence& one : some) {
        one.number = index_.find(one.hash, [](u64 /*number*/) { return true; }).number;
        dictionary_.phrases.prefetch(one.number);
      }
      for (const PhraseOccurrence& one : some) {
        if (one.number == HashIndex::missing) continue;
        const u8* start = text.data + dictionary_.phrases[one.number].start * text.width / 8;
        for (u64 byte = 0; byte < min_of(one.phrase.size * text.width / 8, 256) + 64; byte += 64)
          prefetch_line(start + byte);
      }
      for (PhraseOccurrence& one : some) {
        if (one.number != HashIndex::missing && !is_copy(one.number, block.window, one.phrase))
          one.number = find(block.window, one);
      }
    }
  }

  void add_missing(ParsedBlock& block) {
    const std::span<PhraseOccurrence> all = block.occurrences;
    const auto prefetch = [&](u64 i) {
      if (all[i].number == HashIndex::missing) index_.prefetch(all[i].hash);
    };
    for_prefetched(0, all.size(), prefetch, [&](u64 i) {
      if (all[i].number == HashIndex::missing) all[i].number = find(block.window, all[i]);
      if (all[i].number == HashIndex::missing) all[i].number = add(block, all[i]);
    });
  }

 private:
  [[nodiscard]] bool is_copy(u64 number, const TextView& window, const Phrase& phrase) const {
    const Phrase& known = dictionary_.phrases[number];
    return known.size == phrase.size && known.length == phrase.length &&
           known.lead == phrase.lead &&
           window.same(phrase.start, dictionary_.text.view(), known.start, phrase.size);
  }

  [[nodiscard]] u64 find(const TextView& window, const PhraseOccurrence& occurrence) const {
    return index_
        .find(occurrence.hash,
              [&](u64 number) { return is_copy(number, window, occurrence.phrase); })
        .number;
  }

  u64 add(const ParsedBlock& block, const PhraseOccurrence& occurrence) {
    Phrase phrase = occurrence.phrase;
    const u64 start = block.origin + phrase.start;
    copied_ = std::max(copied_, start);
    phrase.start = dictionary_.text.size() - (copied_ - start);
    if (const u64 end = start + phrase.size; end > copied_) {
      dictionary_.text.append(block.window, copied_ - block.origin, end - copied_);
      copied_ = end;
    }
    dictionary_.phrases.push_back(phrase);
    index_.add(occurrence.hash, [&](u64 number) {
      return hash_of_phrase(dictionary_.text.view(), dictionary_.phrases[number]);
    });
    return dictionary_.phrases.size() - 1;
  }

  Dictionary dictionary_;
  HashIndex index_;
  u64 copied_ = 0;  // where the dictionary's text ends, in the text that it comes from
};

}  // namespace

Dictionary name_phrases(
    u64 width, u64 blocks, const std::function<void(u64, ParsedBlock&)>& find,
    const std::function<void(u64, const ParsedBlock&, const Dictionary&)>& take) {
  DictionaryWriter writer(width);
  std::vector<ParsedBlock> wave(min_of(blocks, std::max<u64>(16, 2 * thread_count())));
  for (u64 first = 0; first < blocks; first += wave.size()) {
    const u64 count = min_of(wave.size(), blocks - first);
    for_each_index(count, [&](u64 i) {
      wave[i].occurrences.clear();
      find(first + i, wave[i]);
      writer.look_up(wave[i]);
    });
    for (u64 i = 0; i < count; ++i) {
      writer.add_missing(wave[i]);
      take(first + i, wave[i], writer.dictionary());
    }
  }
  return std::move(writer.dictionary());
}

PhraseFinder::PhraseFinder(const Dictionary& dictionary)
    : phrases_(dictionary.phrases),
      shift_(width_of(dictionary.text.size() / (phrases_.size() + 1))),
      firsts_((dictionary.text.size() >> shift_) + 1) {
  for_chunks(firsts_.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    const std::span<const Phrase> all = phrases_.span();
    auto after = std::ranges::upper_bound(all, begin << shift_, {}, &Phrase::begin);
    for (u64 cell = begin; cell < end; ++cell) {
      while (after != all.end() && after->begin() <= cell << shift_) ++after;
      firsts_[cell] = std::max<u64>(1, static_cast<u64>(after - all.begin())) - 1;
    }
  });
}

void PhraseFinder::find(std::span<Keyed> items) const {
  const auto prefetch = [&](u64 i) {
    firsts_.prefetch(items[min_of(i + lookahead, items.size() - 1)].key >> shift_);
    phrases_.prefetch(firsts_[items[i].key >> shift_] + 1);
  };
  for_prefetched(0, items.size(), prefetch, [&](u64 i) {
    u64 number = firsts_[items[i].key >> shift_];
    while (number + 1 < phrases_.size() && phrases_[number + 1].begin() <= items[i].key) ++number;
    items[i].key = number;
  });
}

}  // namespace sufsync::detail
