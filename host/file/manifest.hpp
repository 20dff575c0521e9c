// manifest.json, which lists the shards of a folder. See docs/format.md.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

inline constexpr std::string_view manifest_name = "manifest.json";

struct Manifest {
  struct Shard {
    std::string file;
    u64 n = 0;
    std::optional<u64> id = {};  // Contents::id

    bool operator==(const Shard&) const = default;
  };
  /// What `add` needs, so that it opens no shard.
  struct Summary {
    BuildOptions flags;
    std::optional<Content> content = {};  // There is none while every record is empty.
    std::vector<std::string> names = {};  // of the files that the records came from
    u64 records = 0;
    bool has_jsonl = false;
  };

  std::vector<Shard> shards;
  /// The name of each input of a build on Dask, by its absolute path.
  std::vector<std::pair<std::string, std::string>> paths = {};
  std::optional<Summary> summary = {};  // The first releases wrote none.
};

/// Returns the text of a folder's manifest. Throws if it has none.
std::string read_manifest(const std::filesystem::path& folder);
/// `folder` is for errors.
Manifest parse_manifest(std::string_view text, const std::filesystem::path& folder);
std::string manifest_text(const Manifest& manifest);
/// Returns the flags as a manifest has them. Those are all that shape a folder.
std::string flags_text(const BuildOptions& flags);

/// Whether a file is named as the builds of folders name their shards.
bool is_shard_name(std::string_view name);
/// Whether a path is a folder of shards, even one whose manifest is damaged or is newer.
bool is_folder_of_shards(const std::filesystem::path& path);

}  // namespace sufsync::detail
