// Where filter's records go: one file, or two that stay in step.
#pragma once

#include <unistd.h>

#include <sufsync/rewrite.hpp>

#include "host/file/pipe_pairs.hpp"
#include "host/input/compression/compressed_file.hpp"

namespace sufsync::detail {

class FilterOutputs {
 public:
  FilterOutputs(std::span<const std::filesystem::path> paths, const FilterOptions& options)
      : holds_back_(!options.reading.line_buffered) {
    if (PipePair::are_pipes(paths, STDOUT_FILENO))
      pipes_ = std::make_unique<OutputPipes>(paths, options.reading.notice);
    for (u64 i = 0; i < paths.size(); ++i) {
      if (!pipes_) {
        files_.push_back(std::make_unique<CompressedFile>(paths[i], options.how.threads));
        continue;
      }
      packers_.emplace_back(compression_named(paths[i].native()), false, options.how.threads,
                            [this, i](std::string_view bytes) { pipes_->write(i, bytes); });
    }
  }
  FilterOutputs(const FilterOutputs&) = delete;
  FilterOutputs& operator=(const FilterOutputs&) = delete;

  void write(u64 output, std::string_view bytes) {
    if (pipes_) return packers_[output].write(bytes);
    holds_back_ ? files_[output]->write(bytes) : files_[output]->write_now(bytes);
  }

  void commit() {
    for (Packer& packer : packers_) packer.finish();
    pipes_ ? pipes_->finish() : commit_all(files_);
  }

  /// Gives up its one file, in place of commit().
  std::unique_ptr<CompressedFile> release() { return std::move(files_.at(0)); }

 private:
  bool holds_back_;
  std::vector<std::unique_ptr<CompressedFile>> files_;
  // These two stand in for the files if both outputs are pipes.
  std::unique_ptr<OutputPipes> pipes_;
  std::vector<Packer> packers_;
};

}  // namespace sufsync::detail
