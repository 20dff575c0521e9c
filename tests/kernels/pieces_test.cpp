// Piece maps, up to the widths of a text of 2^40 symbols.
#include "host/bits/piece_writer.hpp"
#include "host/device/backends.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::low_mask;

/// A chain of one level, whose records are too wide for one load, and what it must answer.
struct WideChain {
  static constexpr u64 width = 40;
  static constexpr u64 slots = 1000;

  WideChain(Random& random, u64 longest_piece) {
    detail::BitBuffer last(slots * width);
    Numbers entries(slots);
    for (u64 i = 0; i < slots; ++i) last.put(i * width, entries[i] = random() & low_mask(width));
    Numbers lengths(300);
    for (u64& length : lengths) length = 1 + random() % longest_piece;
    detail::PieceWriter writer(
        {std::reduce(lengths.begin(), lengths.end()), lengths.size(), width, width});
    {
      detail::PieceWriter::Part part(writer, 0, 0);
      for (const u64 length : lengths) {
        const u64 first = random() % (slots - length);
        const u64 value = random() & low_mask(width - 1);
        for (u64 i = 0; i < length; ++i)
          answers.push_back((entries[first + i] + value) & low_mask(width));
        const u64 shift = first - part.place();
        part.cover(length);
        part.end_piece(shift, value);
      }
    }
    view.isa.maps[0] = std::move(writer).finish(store);
    view.isa.last = {store.keep(std::move(last)), width};
    view.isa.periodic_value = ~u64{0};
  }

  detail::Store store;
  detail::ChainView view;
  Numbers answers;
};

TEST(PieceMap, HoldsFieldsOfFortyBits) {
  Random random(1);
  for (const u64 longest_piece : {2U, 30U, 900U}) {
    const WideChain chain(random, longest_piece);
    const Numbers places = iota(chain.answers.size());
    for (const Backend backend : available_backends()) {
      const detail::Routines& routines = detail::engine_for(backend).routines;
      Numbers answers(places.size());
      routines.chain_isa.batch(chain.view, places.data(), answers.data(), places.size());
      EXPECT_EQ(answers, chain.answers) << name(backend);
      std::ranges::fill(answers, 0);
      const detail::Consecutive all{0, places.size(), answers.data()};
      routines.chain_ranges(chain.view, true, &all, 1);
      EXPECT_EQ(answers, chain.answers) << name(backend);
    }
  }
}

}  // namespace
}  // namespace sufsync::test
