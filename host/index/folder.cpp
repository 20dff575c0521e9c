#include "host/index/folder.hpp"

#include <unordered_map>

#include "host/base/fast_paths.hpp"
#include "host/base/memory.hpp"
#include "host/base/message.hpp"
#include "host/index/contents.hpp"
#include "host/index/whole_view.hpp"

namespace sufsync::detail {

void refuse_missing_shard(const std::filesystem::path& path) {
  throw Error(shown(path) + ": this shard is missing; restore it, or build the index again");
}

Index Folder::open(const std::filesystem::path& path, const OpenOptions& options) {
  for (std::string text = read_manifest(path);;) {
    try {
      return open(path, parse_manifest(text, path), options);
    } catch (const Error&) {
      // A build may have replaced the manifest, and removed its shards.
      const std::string before = std::exchange(text, read_manifest(path));
      if (text == before) throw;
    }
  }
}

Index Folder::open(const std::filesystem::path& path, const Manifest& manifest,
                   const OpenOptions& options, cluster::Ask ask) {
  const auto folder = std::make_shared<Folder>();
  folder->path_ = path;
  folder->ask_ = std::move(ask);
  const auto whole = std::make_shared<IndexData>();
  whole->memory = folder->plan_memory(manifest, options);
  with_threads(options.threads, [&] {
    for (const Manifest::Shard& entry : manifest.shards) folder->open_shard(entry, options);
  });
  whole->view = whole_view(*folder, whole->store);
  whole->folder = folder;
  std::vector<RecordTable::Part> parts;
  for (const Shard& shard : folder->shards_) {
    IndexData& own = *shard.data;
    parts.push_back({&own.view.text, shard.size(), shard.start, shard.first_record});
    whole->bytes += own.bytes;
    own.view.origin = whole->view.origin;
    own.has_strands = whole->strands().exist();
    own.memory = whole->memory;
    // The shards that stay keep their tables of the search.
    if (!folder->drops_pages_) own.memory.tables /= folder->size();
  }
  whole->records.set_parts(std::move(parts));
  return Index(whole);
}

QueryMemory Folder::plan_memory(const Manifest& manifest, const OpenOptions& options) {
  u64 total = 0, largest = 0;
  std::filesystem::path largest_path;
  for (const Manifest::Shard& entry : manifest.shards) {
    const std::filesystem::path path = path_ / entry.file;
    std::error_code failure;
    const u64 bytes = file_size(path, failure);
    if (failure == std::errc::no_such_file_or_directory) refuse_missing_shard(path);
    if (failure) throw Error(shown(path) + ": cannot open this shard: " + failure.message());
    total += bytes;
    if (bytes > largest) std::tie(largest, largest_path) = std::tie(bytes, path);
  }
  const u64 bound = options.memory != 0 ? options.memory : machine_memory() / 2;
  const bool all_fit = total <= bound / 8 * (options.memory != 0 ? 2 : 6);
  is_loaded_ = all_fit && !options.map;
  if (options.memory == 0) {
    const u64 working = std::max(all_fit ? 0 : bound / 4, QueryMemory().working);
    room_for_tables_ = is_loaded_ ? 0 : u64{16} << 20;
    return {0, working, npos, bound / 2};
  }
  drops_pages_ = !all_fit;
  room_for_tables_ = all_fit ? 0 : bound / 16;
  return QueryMemory::within(bound, all_fit ? total : largest + min_of(room_for_tables_, total),
                             "a query of the shard " + shown(largest_path));
}

void Folder::open_shard(const Manifest::Shard& entry, const OpenOptions& options) {
  Shard shard{path_ / entry.file, std::make_shared<IndexData>()};
  IndexData& data = *shard.data;
  constexpr std::string_view of_the_text = "text.";
  Contents contents = read_container(shard.path, {!is_loaded_, options.checksums}, data.file,
                                     ask_ ? of_the_text : "");
  if (contents.n != entry.n || entry.id.value_or(contents.id) != contents.id) {
    throw Error(shown(shard.path) + ": this is another index than the shard that " +
                std::string(manifest_name) + " lists; restore the shard, or build the index again");
  }
  for (auto& [name, part] : contents.parts) {
    const u64 bytes = stored_size(part.size);
    if (!name.starts_with(of_the_text) || bytes > room_for_tables_) continue;
    room_for_tables_ -= bytes;
    Buffer copy(bytes);
    std::memcpy(copy.data(), part.data, bytes);
    part.data = data.store.keep(std::move(copy));
  }
  data.view = view_of(contents, shard.path);
  data.bytes = data.file.size();
  data.id = contents.id;
  if (!is_loaded_) data.file.drop_pages();
  if (!shards_.empty()) {
    shard.start = shards_.back().end() + 1;
    shard.first_record = shards_.back().first_record + shards_.back().data->view.text.records;
  }
  shards_.push_back(std::move(shard));
}

u64 Folder::shard_at(u64 position) const {
  return partition_point(size() - 1, [&](u64 i) { return shards_[i].end() < position; });
}

const Folder::Holders& Folder::holders(Holder by) const {
  const auto kind = static_cast<u64>(by);
  if (kind >= holders_.size()) throw UsageError("the kind of holder is unknown");
  std::call_once(holders_made_[kind], [&] {
    Holders all;
    std::unordered_map<std::string_view, u64> known;
    for (const Shard& shard : shards_) {
      if (by == Holder::file)
        (void)Index(shard.data).record_file(0);  // It throws if the files are not known.
      const HolderTable own(shard.data->view.text, shard.size(), by);
      std::vector<u64>& numbers = all.numbers.emplace_back();
      for (u64 holder = 0; holder < own.count(); ++holder) {
        numbers.push_back(known.emplace(own.name(holder), known.size()).first->second);
        if (numbers.back() == all.names.size()) all.names.emplace_back(own.name(holder));
      }
    }
    holders_[kind] = std::move(all);
  });
  return holders_[kind];
}

void Folder::visit(u64 shard, u64 reads, const std::function<void(const Index&)>& work) const {
  if (ask_) throw UsageError("this query does not run on a cluster; open the folder as an Index");
  const Shard& own = shards_[shard];
  constexpr u64 bytes_a_seek = u64{1} << 16;  // that a disk reads in the time of one seek
  if (!is_loaded_ && reads > own.data->file.size() / bytes_a_seek) own.data->file.read_ahead();
  if (!drops_pages_) return work(Index(own.data));
  note_use(FastPath::shards_in_turn);
  work(Index(IndexData::borrowed_from(own.data)));
  own.data->file.drop_pages();
}

}  // namespace sufsync::detail

sufsync::Index sufsync::cluster::open(const std::filesystem::path& folder,
                                      std::string_view manifest, Ask ask) {
  if (!ask) throw UsageError("a cluster needs a function that asks its machines");
  return detail::Folder::open(folder, detail::parse_manifest(manifest, folder), {.map = true},
                              std::move(ask));
}
