// A machine runs only the way to load that it times as faster, and regroups only for a large index.
// Here every way is run.
#include "host/index/index_data.hpp"
#include "simd/dispatch.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::Query;

std::vector<const detail::Routines*> every_variant() {
  std::vector all{&detail::scalar::routines(false)};
#ifdef __x86_64__
  for (const bool gathers : {false, true}) {
    if (gathers && !detail::gathers_work()) continue;
    if (detail::find_routines(Backend::avx2) != nullptr)
      all.push_back(&detail::avx2::routines(gathers));
    if (detail::find_routines(Backend::avx512) != nullptr)
      all.push_back(&detail::avx512::routines(gathers));
  }
#endif
  return all;
}

TEST(Loads, EveryWayToLoadAndRegroupAgreesWithTheOracle) {
  Random random(1);
  const Text text = text_of_runs(random, 20'000 + scaled(80'000), 9);
  const Numbers sa = reference_suffix_array(text);
  const Index sync = Index::build(text, sync_options(9));
  const Index walk = Index::build(text, walk_options(7));
  Numbers shuffled = iota(text.size());
  std::ranges::shuffle(shuffled, random);
  Numbers expected;
  for (const u64 rank : shuffled) expected.push_back(sa[rank]);
  for (const detail::Routines* routines : every_variant()) {
    for (const u64 buckets : {0U, 1U, 77U, 2048U}) {
      detail::Array<u64> scratch;
      const detail::Regrouping regrouping{buckets, &scratch};
      Numbers values = shuffled;
      const auto ask = [&](const Index& index, Query query, auto& queries) {
        index.data().view.structure->answer(*routines, query, regrouping, queries, queries.data());
      };
      ask(sync, Query::sa, values);
      ASSERT_EQ(values, expected);
      ask(walk, Query::isa, values);
      ASSERT_EQ(values, shuffled);
      std::vector<u32> narrow(values.begin(), values.end());
      ask(walk, Query::sa, narrow);
      ASSERT_TRUE(std::ranges::equal(narrow, expected));
      ask(sync, Query::isa, narrow);
      ASSERT_TRUE(std::ranges::equal(narrow, shuffled));
    }
  }
}

}  // namespace
}  // namespace sufsync::test
