// Asks the shards of a folder, on this machine or on a cluster. A job says what one shard answers,
// as a list of numbers, and how those lists are joined. It knows nothing of where the shards are.
#pragma once

#include "host/file/scratch.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {

using cluster::Question;
/// Takes some more numbers of a reply.
using Emit = std::function<void(std::span<const u64>)>;

/// What one shard does for a job. Each is a constant, which another machine finds by its name.
struct ShardJob {
  using Answer = void (*)(const Index& shard, const Question& question, const Emit& emit);

  ShardJob(const char* job_name, Answer job_answer) noexcept;
  ShardJob(const ShardJob&) = delete;
  ShardJob& operator=(const ShardJob&) = delete;

  const char* name;
  Answer answer;
  const ShardJob* next;  // in the list of all
};

/// Returns the same question for each shard of an index that is a folder.
std::vector<Question> questions_for(const IndexData& index, const ShardJob& job,
                                    const Patterns& patterns, const QueryOptions& how,
                                    const std::vector<u64>& numbers = {});

/// Calls receive(shard, numbers) with the replies, in the order of the questions. A reply that its
/// job emits at once comes in one call.
void ask_shards(const IndexData& index, std::span<const Question> questions,
                const std::function<void(u64, std::span<const u64>)>& receive);

/// The replies of all shards, each a list of *rows*. A row starts with the number of its pattern,
/// and the rows are in that order. So each shard is visited once for a batch, however large the
/// replies are.
class ShardRows {
 public:
  ShardRows(const IndexData& index, std::span<const Question> questions);

  /// Calls read(reader) for each row that a shard has for a pattern, which must take the rest of
  /// the row. Patterns are taken in order.
  template <class Read>
  void for_rows(u64 shard, u64 pattern, const Read& read) {
    while (Spool::Reader* const row = next_row(shard, pattern)) read(*row);
  }
  /// Returns the reader of one such row, or null if there is no more.
  Spool::Reader* next_row(u64 shard, u64 pattern) {
    if (readers_[shard].peek() != pattern) return nullptr;
    readers_[shard].next();
    return &readers_[shard];
  }

 private:
  Spool spool_;
  std::vector<Spool::Reader> readers_;
};

/// Gathers the rows of a reply, and emits them many at a time.
class RowWriter {
 public:
  explicit RowWriter(const Emit& emit) : emit_(emit) {}

  template <class... Numbers>
  void add(Numbers... numbers) {
    (numbers_.push_back(numbers), ...);
    if (numbers_.size() >= u64{1} << 13) flush();
  }
  void flush() {
    emit_(numbers_);
    numbers_.clear();
  }

 private:
  const Emit& emit_;
  std::vector<u64> numbers_;
};

}  // namespace sufsync::detail
