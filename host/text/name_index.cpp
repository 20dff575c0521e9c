#include "host/text/name_index.hpp"

#include <atomic>

#include <sufsync/index.hpp>

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 name_record_bits = position_bits + 1;
constexpr u64 name_repeats = u64{1} << name_record_bits;

u64 name_hash(std::string_view name) { return std::hash<std::string_view>()(name); }
u64 name_tag(u64 hash) { return hash << (name_record_bits + 1); }
bool has_tag(u64 slot, u64 hash) { return (slot ^ name_tag(hash)) >> (name_record_bits + 1) == 0; }
u64 record_in(u64 slot) { return (slot & low_mask(name_record_bits)) - 1; }

}  // namespace

NameIndex::NameIndex(u64 records, NameOf name_of)
    : name_of_(std::move(name_of)), slots_(records * bytes_a_record / sizeof(u64) + 1) {
  for_chunks(records, u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<u64> hashes(end - begin);
    for_prefetched(
        0, end - begin,
        [&](u64 i) {
          hashes[i] = name_hash(name_of_(begin + i));
          slots_.prefetch(home(hashes[i]));
        },
        [&](u64 i) { insert(begin + i, hashes[i]); });
  });
}

u64 NameIndex::home(u64 hash) const {
  return static_cast<u64>(static_cast<__uint128_t>(hash) * slots_.size() >> 64);
}

void NameIndex::insert(u64 record, u64 hash) {
  for (u64 at = home(hash);; at = at + 1 == slots_.size() ? 0 : at + 1) {
    const std::atomic_ref slot(slots_[at]);
    u64 old = 0;
    if (slot.compare_exchange_strong(old, name_tag(hash) | (record + 1))) return;
    if (!has_tag(old, hash) || name_of_(record_in(old)) != name_of_(record)) continue;
    while (!slot.compare_exchange_weak(
        old, name_tag(hash) | name_repeats | (min_of(record, record_in(old)) + 1))) {
    }
    return;
  }
}

NameIndex::Found NameIndex::find(std::string_view name) const {
  const u64 hash = name_hash(name);
  for (u64 at = home(hash); slots_[at] != 0; at = at + 1 == slots_.size() ? 0 : at + 1) {
    if (has_tag(slots_[at], hash) && name_of_(record_in(slots_[at])) == name)
      return {record_in(slots_[at]), (slots_[at] & name_repeats) != 0};
  }
  return {npos, false};
}

u64 NameIndex::first_repeated() const {
  return std::ranges::min(map_chunks(slots_.size(), u64{1} << 17, [&](u64 begin, u64 end) {
    u64 first = npos;
    for (u64 at = begin; at < end; ++at) {
      if ((slots_[at] & name_repeats) != 0) first = min_of(first, record_in(slots_[at]));
    }
    return first;
  }));
}

}  // namespace sufsync::detail
