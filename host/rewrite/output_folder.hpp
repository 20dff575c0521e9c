// Where each input's copy goes, if the output is a folder.
#pragma once

#include <sufsync/inputs.hpp>

#include "host/input/compression/compressed_file.hpp"

namespace sufsync::detail {

/// Whether a user who names this output means a folder.
bool names_folder(const std::filesystem::path& output);

/// The copies of some inputs. They all appear together or none does, and nor do their folders.
class OutputSet {
 public:
  /// Unless `is_folder`, there is one input. With `keeps_folders` a copy has its input's whole path
  /// inside the folder, and otherwise its name. It throws now for what would stop a file.
  OutputSet(std::span<const InputPart> inputs, const std::filesystem::path& output, bool is_folder,
            bool keeps_folders);

  [[nodiscard]] const std::filesystem::path& path(u64 input) const { return paths_[input]; }
  /// Takes a file that has all its bytes.
  void add(std::unique_ptr<CompressedFile> file);
  void commit() { commit_all(files_); }

 private:
  /// Makes folders, and at its end removes those of them that are still empty.
  class MadeFolders {
   public:
    MadeFolders() = default;
    MadeFolders(const MadeFolders&) = delete;
    MadeFolders& operator=(const MadeFolders&) = delete;
    ~MadeFolders();

    void make(const std::filesystem::path& folder);

   private:
    std::vector<std::filesystem::path> made_;
  };

  MadeFolders folders_;
  std::vector<std::filesystem::path> paths_;
  std::vector<std::unique_ptr<CompressedFile>> files_;
};

}  // namespace sufsync::detail
