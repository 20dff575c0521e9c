// Draws MUMs as SVG: each holder is a bar, and the MUMs are ribbons between neighbouring bars. For
// two holders it is a dot plot.
#pragma once

#include "host/file/files.hpp"
#include "host/index/holders.hpp"

namespace sufsync::detail {

/// Its memory and its file stay small, however many MUMs there are. MUMs that follow each other in
/// two holders are joined into *blocks*, and only the blocks with most matching symbols are kept.
class MumPlot {
 public:
  /// It throws now if the file cannot be written.
  MumPlot(const Index& index, const Holders& holders, const std::filesystem::path& path);

  /// MUMs come in the order of the first holder's positions.
  void add(u64 length, std::span<const MumPlace> places);
  void save();

 private:
  /// Its places count through each holder's records, joined.
  struct Block {
    u64 holder;  // It leads from this one to the next.
    Interval from, to;
    bool is_inverted;
    u64 matched;
  };

  [[nodiscard]] bool join(Block& block, const Block& next) const;
  void keep_heaviest();
  [[nodiscard]] std::string bars() const;
  [[nodiscard]] std::string dots() const;
  [[nodiscard]] std::string paths(const std::function<std::string(const Block&)>& shape,
                                  std::string_view paint) const;
  [[nodiscard]] std::string legend(double y) const;
  /// Calls visit(holder, offset) where a record starts that is far enough from the last one drawn.
  void for_record_starts(const std::function<void(u64, u64)>& visit) const;

  const Index& index_;
  const Holders& holders_;
  OutputFile file_;
  std::vector<u64> offsets_;  // of each record in its holder
  std::vector<u64> sizes_;    // of each holder
  u64 longest_ = 1;
  std::vector<std::vector<Block>> open_;  // for each holder, the last few that lead from it
  std::vector<Block> blocks_;
  u64 mums_ = 0, left_out_ = 0;
};

}  // namespace sufsync::detail
