// An open folder of shards.
//
// If the shards fit in memory together, they are loaded. Otherwise they are mapped and, under a
// bound on memory, each is dropped again after a visit. Either way a folder that is built again
// meanwhile goes on answering as it did.
#pragma once

#include <sufsync/cluster.hpp>

#include "host/file/manifest.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

[[noreturn]] void refuse_missing_shard(const std::filesystem::path& path);

class Folder {
 public:
  struct Shard {
    std::filesystem::path path;
    std::shared_ptr<IndexData> data;  // Outside a visit, only its tables of the text may be read.
    u64 start = 0, first_record = 0;

    [[nodiscard]] u64 size() const { return data->view.n; }
    /// The position of the separator after it.
    [[nodiscard]] u64 end() const { return start + size(); }
  };

  /// The holders of the whole folder, of any kind but records.
  struct Holders {
    std::vector<std::string> names;
    std::vector<std::vector<u64>> numbers;  // for each shard, those that its own have here
  };

  /// Returns the Index of a folder.
  static Index open(const std::filesystem::path& path, const OpenOptions& options);
  static Index open(const std::filesystem::path& path, const Manifest& manifest,
                    const OpenOptions& options, cluster::Ask ask = {});

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] u64 size() const { return shards_.size(); }
  [[nodiscard]] const Shard& operator[](u64 shard) const { return shards_[shard]; }
  /// Returns the shard that has a position. A separator belongs to the shard before it.
  [[nodiscard]] u64 shard_at(u64 position) const;
  /// It is empty unless other machines answer.
  [[nodiscard]] const cluster::Ask& cluster() const { return ask_; }
  [[nodiscard]] bool is_loaded() const { return is_loaded_; }
  /// It is made on first use, and then kept.
  [[nodiscard]] const Holders& holders(Holder by) const;

  /// Calls work(a shard as an Index of its own). `reads` is about how many places of it that reads.
  void visit(u64 shard, u64 reads, const std::function<void(const Index&)>& work) const;

 private:
  /// Decides how the shards are held, and returns what their queries may take.
  QueryMemory plan_memory(const Manifest& manifest, const OpenOptions& options);
  void open_shard(const Manifest::Shard& entry, const OpenOptions& options);

  std::filesystem::path path_;
  std::vector<Shard> shards_;
  cluster::Ask ask_;
  bool is_loaded_ = false, drops_pages_ = false;
  u64 room_for_tables_ = 0;  // of the text, which are copied out of the shards that are mapped
  mutable std::array<std::once_flag, 4> holders_made_;
  mutable std::array<Holders, 4> holders_;
};

}  // namespace sufsync::detail
