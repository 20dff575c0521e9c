// One call's search of an index. A job makes one from what it needs, and then has no code for
// options, engines, spellings or the coding of strands.
#pragma once

#include "host/access/needs.hpp"
#include "host/search/backward_search.hpp"

namespace sufsync::detail {

class Search {
 public:
  /// Checks the options, and prepares for about this many searches on each strand.
  Search(const IndexData& searched, const QueryOptions& options, const Needs& needs, u64 searches);

  const IndexData& index;
  const QueryOptions how;
  const u64 strands;  // 1 or 2
  const Routines& routines;

  /// Whether a pattern may occur in several spellings, since both strands take T and U for one.
  [[nodiscard]] bool has_spellings() const {
    return strands == 2 && !index.strands().twins().empty();
  }

  /// Whether code() writes the codes in reverse order. It does for a bisection, if the job only
  /// looks for stretches that occur, and so need not care which way it reads. Such a search gives
  /// no ranks for Want::longest, unless the whole pattern occurs.
  [[nodiscard]] bool mirrors() const { return mirrors_; }

  /// Writes the codes of some symbols or, for strand 1, of their reverse complement. A symbol that
  /// matches nothing becomes no_code. Returns whether there was none.
  bool code(std::span<const u32> symbols, u64 strand, u32* codes) const;

  /// As Finder::find. Each pattern gets the answer of a spelling that matches furthest.
  void find(std::span<PatternSearch> patterns) const;
  /// Finds whole patterns, and gives empty ranks to those that are absent. With spellings, only the
  /// size of the ranks is right, and it counts them all.
  void find_whole(std::span<PatternSearch> patterns) const;
  /// The finder of single spellings.
  [[nodiscard]] const Finder& finder() const { return *finder_; }
  /// The same if it takes backward steps, and otherwise null.
  [[nodiscard]] const BackwardSearch* backward() const {
    return dynamic_cast<const BackwardSearch*>(finder_.get());
  }

  /// Few matches that are longer than this are accidents.
  [[nodiscard]] u64 length_by_chance() const;

  /// Runs `work` with the threads that the call may use.
  void on_threads(const std::function<void()>& work) const { with_threads(how.threads, work); }

 private:
  const StrandTables& tables_;
  std::shared_ptr<const Finder> finder_;
  bool mirrors_ = false;
};

/// Writes the codes of one strand by a pair of tables. Returns whether each symbol has one.
inline bool code_strand(const Routines& routines, const StrandTables& tables,
                        std::span<const u32> symbols, u64 strand, u32* codes) {
  return routines.search->code_letters((strand == 0 ? tables.forward : tables.reverse).data(),
                                       symbols.data(), symbols.size(), strand != 0,
                                       codes) != no_code;
}

}  // namespace sufsync::detail
