#include <sufsync/prefix_index.hpp>

#include "host/bits/wavelet_builder.hpp"
#include "host/device/backends.hpp"
#include "host/paper/arguments.hpp"

namespace sufsync {

using detail::PrefixQuery;
using detail::u64;

struct PrefixIndex::Data {
  detail::Alphabet alphabet;
  unsigned length;
  detail::WaveletView view;
  detail::Store store;

  /// Item is a Prefix, or for special rank a length.
  template <class Item>
  void answer(PrefixQuery query, std::span<const u64> values, std::span<const Item> items,
              std::span<u64> answers, const QueryOptions& how) const {
    const detail::Engine engine = detail::engine_for(how.backend);
    if (engine.device != nullptr) throw UsageError("a PrefixIndex runs on the CPU's backends only");
    detail::check_sizes(values.size(), items.size(), answers.size());
    const auto prefix_at = [&](u64 i) {
      if constexpr (std::is_same_v<Item, Prefix>) {
        return items[i];
      } else {
        return Prefix{0, items[i]};
      }
    };
    detail::for_queries(values.size(), how.threads, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        alphabet.check(prefix_at(i), length);
        if (query == PrefixQuery::rank) detail::check_below("end", values[i], view.size + 1);
        if (query == PrefixQuery::special_rank) detail::check_below("string", values[i], view.size);
      }
    });
    detail::for_queries(values.size(), how.threads, [&](u64 begin, u64 end) {
      for (detail::PrefixTile tile; begin < end; begin += tile.size) {
        const u64 count = detail::min_of(tile.size, end - begin);
        for (u64 i = 0; i < count; ++i) {
          tile.values[i] = values[begin + i];
          tile.symbols[i] = prefix_at(begin + i).symbols;
          tile.bits[i] = prefix_at(begin + i).length * alphabet.bits();
        }
        engine.routines.prefixes(view, query, tile, count);
        std::copy_n(tile.values, count, answers.data() + begin);
      }
    });
  }
};

Prefix Prefix::of(const PackedString& string) {
  detail::check_below("length", string.size(), string.symbols_per_word() + 1);
  const auto length = static_cast<unsigned>(string.size());
  return {string.get(0, length), length};
}

PrefixIndex::PrefixIndex(const PackedString& strings, unsigned length, unsigned threads) {
  const u64 count = detail::count_strings(strings, length);
  auto data = std::make_shared<Data>(Data{detail::Alphabet(strings.sigma()), length, {}, {}});
  detail::with_threads(threads, [&] {
    data->view = detail::build_wavelet(
        count, u64{length} * strings.symbol_bits(),
        [&](u64 i) { return strings.get(i * length, length); }, data->store);
  });
  data_ = std::move(data);
}

u64 PrefixIndex::size() const { return data_->view.size; }
u64 PrefixIndex::bytes() const { return sizeof(Data) + data_->store.bytes(); }

u64 PrefixIndex::rank(u64 end, Prefix prefix) const {
  rank({&end, 1}, {&prefix, 1}, {&end, 1});
  return end;
}
u64 PrefixIndex::select(u64 r, Prefix prefix) const {
  select({&r, 1}, {&prefix, 1}, {&r, 1});
  return r;
}
u64 PrefixIndex::special_rank(u64 j, unsigned length) const {
  special_rank({&j, 1}, {&length, 1}, {&j, 1});
  return j;
}

void PrefixIndex::rank(std::span<const u64> ends, std::span<const Prefix> prefixes,
                       std::span<u64> counts, const QueryOptions& how) const {
  data_->answer(PrefixQuery::rank, ends, prefixes, counts, how);
}
void PrefixIndex::select(std::span<const u64> ranks, std::span<const Prefix> prefixes,
                         std::span<u64> strings, const QueryOptions& how) const {
  data_->answer(PrefixQuery::select, ranks, prefixes, strings, how);
}
void PrefixIndex::special_rank(std::span<const u64> strings, std::span<const unsigned> lengths,
                               std::span<u64> ranks, const QueryOptions& how) const {
  data_->answer(PrefixQuery::special_rank, strings, lengths, ranks, how);
}

}  // namespace sufsync
