// Where filter's records go: one file, or two that stay in step.
#pragma once

#include <unistd.h>

#include <sufsync/rewrite.hpp>

#include "host/file/pipe_pairs.hpp"
#include "host/input/compression/compressed_file.hpp"

namespace sufsync::detail {

class FilterOutputs {
 public:
  FilterOutputs(std::span<const std::filesystem::path> paths, const FilterOptions& options) {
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
    pipes_ ? packers_[output].write(bytes) : files_[output]->write(bytes);
  }

  void commit() {
    for (Packer& packer : packers_) packer.finish();
    pipes_ ? pipes_->finish() : commit_all(files_);
  }

 private:
  std::vector<std::unique_ptr<CompressedFile>> files_;
  // These two stand in for the files if both outputs are pipes.
  std::unique_ptr<OutputPipes> pipes_;
  std::vector<Packer> packers_;
};

}  // namespace sufsync::detail
