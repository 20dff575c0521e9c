// Piece maps in each of their forms, up to the widths of a text of 2^40 symbols.
#include "host/bits/piece_writer.hpp"
#include "host/device/backends.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::low_mask;

/// A chain of one level, and what it must answer. A stretch of short pieces crowds a few buckets.
struct OneLevel {
  static constexpr u64 slots = 10'000;

  OneLevel(Random& random, u64 width, u64 longest_piece) {
    detail::BitBuffer last(slots * width);
    Numbers entries(slots);
    for (u64 i = 0; i < slots; ++i) last.put(i * width, entries[i] = random() & low_mask(width));
    Numbers lengths(300);
    for (u64 i = 0; i < lengths.size(); ++i)
      lengths[i] = 1 + random() % (i / 100 == 1 ? 2 : longest_piece);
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
    view.isa.periodic_value = low_mask(width);
  }

  detail::Store store;
  detail::ChainView view;
  Numbers answers;
};

void expect_right_answers(const OneLevel& chain, bool in_32_bits) {
  const Numbers places = iota(chain.answers.size());
  for (const Backend backend : available_backends()) {
    const detail::Routines& routines = detail::engine_for(backend).routines;
    Numbers answers(places.size());
    (in_32_bits ? routines.chain_isa.in_32_bits : routines.chain_isa.any)
        .batch(chain.view, places.data(), answers.data(), places.size());
    EXPECT_TRUE(answers == chain.answers) << name(backend);
    std::ranges::fill(answers, 0);
    const detail::Consecutive all{0, places.size(), answers.data()};
    routines.chain_ranges(chain.view, true, &all, 1);
    EXPECT_TRUE(answers == chain.answers) << name(backend);
  }
}

TEST(PieceMap, HoldsFieldsOfFortyBits) {
  Random random(1);
  for (const u64 longest_piece : {2U, 30U, 3000U}) {
    const OneLevel chain(random, 40, longest_piece);
    EXPECT_EQ(chain.view.isa.maps[0].has_wide_lows(), longest_piece == 3000);
    expect_right_answers(chain, false);
  }
}

TEST(PieceMap, AnswersInLanesOf32Bits) {
  Random random(2);
  for (const u64 longest_piece : {90U, 3000U}) {
    const OneLevel chain(random, 27, longest_piece);
    ASSERT_TRUE(chain.view.fits_32_bits(chain.view.isa));
    EXPECT_EQ(chain.view.isa.maps[0].has_wide_lows(), longest_piece == 3000);
    expect_right_answers(chain, true);
  }
}

}  // namespace
}  // namespace sufsync::test
