// Checks every answer of an index against its text, in linear time and with no suffix sorting.
//
// If ISA undoes SA, then SA is a permutation. It is the suffix array if each suffix is below the
// next by its first symbol or, failing that, by the rank of what follows (Burkhardt and
// Karkkainen).
#include <numeric>

#include <sufsync/error.hpp>

#include "host/index/query.hpp"
#include "host/text/input.hpp"

namespace sufsync {
namespace detail {
namespace {

[[noreturn]] void wrong(u64 rank) {
  throw Error("the index answers wrongly at rank " + std::to_string(rank));
}

void verify_ranks(const IndexData& index, const TextView& text, u64 begin, u64 end) {
  const auto ask = [&](Query query, std::vector<u64> values) {
    answer<u64>(index, query, values, values, {});
    return values;
  };
  std::vector<u64> ranks(end - begin);
  std::iota(ranks.begin(), ranks.end(), begin);
  const std::vector<u64> positions = ask(Query::sa, ranks);
  std::vector<u64> following(positions.size());
  for (u64 i = 0; i < positions.size(); ++i) {
    if (positions[i] >= text.size) wrong(begin + i);
    following[i] = min_of(positions[i] + 1, text.size - 1);
  }
  ranks = ask(Query::isa, positions);
  following = ask(Query::isa, std::move(following));

  std::pair<u64, u64> previous;
  for_prefetched(
      0, positions.size(), [&](u64 i) { text.prefetch(positions[i]); },
      [&](u64 i) {
        const std::pair key(text[positions[i]],
                            positions[i] + 1 == text.size ? 0 : following[i] + 1);
        if (ranks[i] != begin + i || (i != 0 && key <= previous)) wrong(begin + i);
        previous = key;
      });
}

}  // namespace
}  // namespace detail

void Index::verify(std::span<const std::filesystem::path> inputs, const Progress& progress) const {
  using detail::u64;
  detail::Reporter reporter(progress);
  const detail::PackedText text = detail::read_inputs(inputs, reporter);
  if (text.view.size != size()) {
    throw Error("the index is of another text: it has " + std::to_string(size()) +
                " symbols, and the input has " + std::to_string(text.view.size));
  }
  if (text.checksum() != data_->view.text.checksum) {
    throw Error("the index is of another text: the input has the same length, but other symbols");
  }
  reporter.start("checking answers", size());
  detail::for_chunks(size(), u64{1} << 21, [&](u64 begin, u64 end) {
    detail::verify_ranks(*data_, text.view, begin == 0 ? 0 : begin - 1, end);
    reporter.advance(end - begin);
  });
}

}  // namespace sufsync
