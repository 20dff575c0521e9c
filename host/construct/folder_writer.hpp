// Writes shards to a folder, and then a manifest that lists them. Until that is renamed into place,
// the folder's old index is whole.
//
// A shard's file is named NUMBER-RECORDS-HASH.sfx, where the hash covers its text, its records and
// its flags. So a rerun finds the shards that are finished, and where they were cut. The last shard
// of a build has 0 for RECORDS, since it could have had more.
#pragma once

#include "host/file/manifest.hpp"
#include "host/file/path_lock.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

class FolderWriter {
 public:
  /// Starts a new index, which replaces the folder's old one. It makes the folder if need be.
  FolderWriter(std::filesystem::path folder, const BuildOptions& options);
  /// Goes on from the folder's index. The caller has its lock.
  FolderWriter(std::filesystem::path folder, Manifest old);
  FolderWriter(const FolderWriter&) = delete;
  FolderWriter& operator=(const FolderWriter&) = delete;
  ~FolderWriter();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const Manifest& manifest() const { return manifest_; }
  /// The number of the shard that comes next.
  [[nodiscard]] u64 next() const { return manifest_.shards.size(); }

  /// Returns the fewest records, of at least so many, that a finished file for the next shard has,
  /// or npos.
  [[nodiscard]] u64 records_finished(u64 least) const;

  /// Makes a text the next shard, if a finished file has it. Returns whether one does.
  bool reuse(const PackedText& text);
  /// Saves the index of the text that reuse() was last given, as the next shard.
  void save(const IndexData& index, bool is_last);

  /// Writes the manifest. A new index then removes the shards that it does not list.
  void commit(const Notice& notice);

 private:
  struct Finished {
    u64 records, hash;
    std::string file;
  };

  /// Lists the files of earlier builds. Those of `passed_over` say nothing of where to cut.
  void find_finished(std::span<const Manifest::Shard> passed_over);
  void add(const IndexData& index, std::string file, u64 id);
  void remove_unlisted() const;

  std::filesystem::path path_;
  bool has_made_folder_ = false, is_new_ = false;
  std::unique_ptr<PathLock> lock_;
  Manifest manifest_;
  std::vector<Manifest::Shard> replaced_;
  std::multimap<u64, Finished> finished_;  // by the shard's number
  u64 hash_ = 0;                           // of the next shard
  bool loses_sequences_ = false;
};

/// Returns a folder's manifest. If that has no summary, it makes one from the shards.
Manifest manifest_with_summary(const std::filesystem::path& folder);

}  // namespace sufsync::detail
