// Cuts a text into shards as it is read, and builds each.
//
// Only the planner knows what a text costs, and no record's length is known before its end. So the
// cutter guesses a size, copies the records so far to disk, and tries to build them. If the plan
// does not fit, or would fit a much larger shard, it corrects the guess by that plan and reads the
// copy again.
#pragma once

#include <set>

#include "host/construct/folder_writer.hpp"
#include "host/input/input.hpp"

namespace sufsync::detail {

class ShardCutter : public TextCutter {
 public:
  /// `reading` is the reader's budget, and that of the whole build.
  ShardCutter(TextReader& reader, MemoryBudget& reading, const BuildOptions& options,
              FolderWriter& folder);

  void before_record(std::optional<u64> size) override;
  void before_symbols(u64 bytes) override;
  /// Builds the records that are left.
  void finish();

  /// Tells the user's Progress of a stage of the current shard, and of how far the whole is.
  void report(std::string_view stage) const;
  [[nodiscard]] u64 records_built() const { return records_built_; }

 private:
  enum class Reason {
    guess,     // The text has the size that was guessed.
    finished,  // An earlier build cut here.
    full,      // No more can be read, and the last record has ended.
    open,      // No more can be read, and the last record may go on.
    end,       // of the input
  };
  /// What a text of so many symbols needs.
  struct Cost {
    u64 symbols, bytes;
  };

  [[nodiscard]] u64 records() const { return text_.records().size(); }
  [[nodiscard]] bool has_room_for(u64 bytes) const;
  /// Whether a record of `next` symbols goes to this shard, though that has the size that was
  /// guessed.
  [[nodiscard]] bool reads_on(u64 next) const;
  void cut(Reason reason);
  /// Returns whether the text has become a shard. Either way the text must be restarted.
  bool try_shard(Reason reason);
  /// Returns the size of the text that would nearly fill this much memory.
  [[nodiscard]] u64 size_for(u64 room, Cost cost) const;
  [[noreturn]] void refuse_record(std::string_view name, const std::string& why) const;

  TextReader& reader_;
  RawText& text_;
  MemoryBudget& reading_;
  BuildOptions options_;
  FolderWriter& folder_;
  u64 most_, guess_;                          // in symbols
  std::optional<Cost> last_try_;              // of the current shard
  bool was_refused_ = false;                  // the current shard
  u64 doubts_until_ = 0, explores_from_ = 0;  // numbers of shards
  u64 records_built_ = 0;
  double share_built_ = 0;
  std::set<std::string, std::less<>> noted_;
};

}  // namespace sufsync::detail
