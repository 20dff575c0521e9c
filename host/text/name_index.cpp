#include "host/text/name_index.hpp"

#include "host/base/parallel.hpp"

namespace sufsync::detail {

NameIndex::NameIndex(u64 records, NameOf name_of)
    : name_of_(std::move(name_of)), table_(records * bytes_a_record / sizeof(u64) + 1) {
  for_chunks(records, u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<u64> hashes(end - begin);
    for_prefetched(
        begin, end,
        [&](u64 record) { table_.prefetch(hashes[record - begin] = hash_of(name_of_(record))); },
        [&](u64 record) {
          table_.enter(hashes[record - begin], record,
                       [&](u64 other) { return name_of_(other) == name_of_(record); });
        });
  });
}

HashIndex::Found NameIndex::find(std::string_view name) const {
  return table_.find(hash_of(name), [&](u64 record) { return name_of_(record) == name; });
}

u64 NameIndex::first_repeated() const {
  return std::ranges::min(map_chunks(table_.slots(), u64{1} << 17, [&](u64 begin, u64 end) {
    u64 first = HashIndex::missing;
    for (u64 at = begin; at < end; ++at) {
      if (table_[at].repeated) first = min_of(first, table_[at].number);
    }
    return first;
  }));
}

}  // namespace sufsync::detail
