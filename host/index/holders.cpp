#include "host/index/holders.hpp"

#include "host/base/message.hpp"

namespace sufsync {
namespace detail {

Holders::Holders(const IndexData& index, Holder by) : index_(index), by_(by) {
  if (by == Holder::record) return;
  if (index.folder) {
    (void)index.folder->holders(by);
  } else if (by == Holder::file) {
    (void)Index({std::shared_ptr<IndexData>(), &index}).record_file(0);
  }
}

u64 Holders::count() const {
  if (by_ == Holder::record) return index_.records.count();
  return index_.folder ? index_.folder->holders(by_).names.size() : table().count();
}

std::string_view Holders::name(u64 holder) const {
  if (by_ == Holder::record) return index_.records[holder].name;
  return index_.folder ? index_.folder->holders(by_).names[holder] : table().name(holder);
}

u64 Holders::of_record(u64 record) const {
  const u64 position = index_.records[record].positions.begin;
  if (by_ == Holder::record) return record;
  if (!index_.folder) return table().holder_of(record);
  const u64 number = index_.folder->shard_at(position);
  const Folder::Shard& shard = (*index_.folder)[number];
  return of_shard(number, shard.data->holders(by_).holder_of(record - shard.first_record));
}

void Holders::find(std::span<u64> positions) const {
  if (!index_.folder) return table().find(positions);
  for (u64& position : positions) position = of_record(index_.records.at(position));
}

u64 holder_named(const Index& index, std::string_view name, Holder by) {
  if (const u64 found = index.find_holder(name, by); found != npos) return found;
  const Holders holders(index.data(), by);
  const u64 listed = min_of(holders.count(), 5);
  std::string some;
  for (u64 holder = 0; holder < listed; ++holder)
    some += (holder == 0 ? "'" : ", '") + printable(holders.name(holder), 200) + "'";
  if (listed < holders.count())
    some += " and " + std::to_string(holders.count() - listed) + " more";
  throw Error("there is no " + std::string(sufsync::name(by)) + " named '" + printable(name, 200) +
              "'; this index has " + some + ", and " + option_name("by") +
              " says what a holder is");
}

}  // namespace detail

using detail::u64;

std::vector<std::string> Index::holders(Holder by) const {
  const detail::Holders all(*data_, by);
  std::vector<std::string> names(all.count());
  for (u64 holder = 0; holder < names.size(); ++holder) names[holder] = all.name(holder);
  return names;
}

u64 Index::find_holder(std::string_view name, Holder by) const {
  if (by == Holder::record) return find_label(name);
  const detail::Holders all(*data_, by);
  for (u64 holder = 0, count = all.count(); holder < count; ++holder) {
    if (all.name(holder) == name) return holder;
  }
  return npos;
}

u64 Index::holder_of(u64 record, Holder by) const {
  return detail::Holders(*data_, by).of_record(record);
}

Holder Index::default_holder() const {
  const auto knows_files = [](const detail::IndexData& file) {
    return file.records.file_of(0).has_value();
  };
  bool are_known = data_->folder || knows_files(*data_);
  for (u64 shard = 0; data_->folder && shard < data_->folder->size(); ++shard)
    are_known &= knows_files(*(*data_->folder)[shard].data);
  return are_known && detail::Holders(*data_, Holder::file).count() > 1 ? Holder::file
                                                                        : Holder::record;
}

}  // namespace sufsync
