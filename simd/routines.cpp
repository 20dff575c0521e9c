// Compiled once for each instruction set, with SUFSYNC_INSTRUCTION_SET naming its namespace.
// Standard containers and TBB stay out: the linker might keep their wide copies for everyone.
#include "simd/interface/routines.hpp"

#include "simd/lanes/lanes_32.hpp"
#include "simd/scan/key_scan.hpp"
#include "simd/scan/small_sort.hpp"
#include "simd/scan/sync_scan.hpp"
#include "simd/sync/chain_ranges.hpp"
#include "simd/sync/prefix_batch.hpp"
#include "simd/sync/sync_batch.hpp"
#include "simd/walk/walk_batch.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {
namespace {

template <template <class> class Kernel, class View>
u64 answer_one(const View& view, u64 query) {
  answer_together<Kernel, One, 1>(view, &query, 1);
  return query;
}

template <class T>
void lengths(const LcpView& shared, T* values, std::size_t count) {
  const LcpView view = shared;
  read_lengths<One, true>(view, values, count);
}

template <class L>
u64 sum_loads(const u8* base, const u64* offsets, std::size_t count) {
  typename L::V sum(0);
  for (std::size_t i = 0; i < count; i += L::size) sum = sum + L::load(base, L::read(offsets + i));
  return lane_of<L>(sum, 0);
}

template <template <class> class Kernel, class L, class View>
constexpr SyncRoutines<View> sync_routines{answer_one<Kernel>, sync_batch<Kernel, L>,
                                           sync_batch<Kernel, L>};

template <template <class> class Kernel, bool Gathers>
constexpr ChainRoutines chain_routines{sync_routines<Kernel, Lanes<Gathers>, ChainView>,
                                       sync_routines<Kernel, Lanes32<Gathers>, ChainView>};

template <bool Gathers>
constexpr Routines table{
    .chain_sa = chain_routines<ChainSa, Gathers>,
    .chain_isa = chain_routines<ChainIsa, Gathers>,
    .chain_ranges = chain_ranges,
    .list_sa = sync_routines<ListSa, Lanes<false>, GroupView>,
    .list_isa = sync_routines<ListIsa, Lanes<false>, GroupView>,
    .wavelet_sa = sync_routines<WaveletSa, Lanes<false>, GroupView>,
    .wavelet_isa = sync_routines<WaveletIsa, Lanes<false>, GroupView>,
    .walk_sa = {answer_one<WalkSa>, nullptr, walk_sa_round<Lanes<false>>},
    .walk_isa = {answer_one<WalkIsa>, walk_isa_start<Lanes<false>>, walk_isa_round<Lanes<false>>},
    .search = &search_routines,
    .lengths = lengths<u64>,
    .narrow_lengths = lengths<u32>,
    .prefixes = prefix_batch<Lanes<false>>,
    .scan_sync = scan_sync,
    .scan_windows = scan_windows,
    .scan_sample = scan_sample,
    .scan_keys = scan_keys<Lanes<false>>,
    .sort_small = sort_small<Lanes<false>>,
    .sum_loads = sum_loads<Lanes<Gathers>>,
};

}  // namespace

const Routines& routines([[maybe_unused]] bool gathers) {
#ifdef __AVX2__
  if (gathers) return table<true>;
#endif
  return table<false>;
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
