// The interface of a layout's tables, once they are built or opened. Its functions are called on
// the CPU, once for a whole batch or tile, and with arguments that have been checked.
#pragma once

#include <memory>
#include <span>

#include "host/base/arrays.hpp"
#include "host/base/fields.hpp"
#include "host/layouts/common/regroup.hpp"
#include "host/layouts/common/search_tables.hpp"
#include "host/text/codes.hpp"
#include "kernels/thrust/batch.hpp"
#include "simd/interface/routines.hpp"

namespace sufsync::detail {

/// A part of the text that is not empty, and where its codes go.
struct Excerpt {
  u64 begin;
  std::span<u32> codes;
};

/// The most excerpts in one call. They advance together, so that their misses overlap.
inline constexpr u64 excerpt_tile = walk_tile / 2;

/// Before Structure::find_text, `place` is a position of the text. After it, `place` is where the
/// stored text has that position.
struct TextSpot {
  u64 place;
  /// How many symbols lie side by side there, from the place on in the given direction.
  u64 size = 0;
};

enum class Direction { backward, forward };

/// Takes each task of a backward search through as many steps as it can, on this thread.
using Steps = std::function<void(const Routines&, std::span<BackwardTask>)>;

/// The tables of one index. They point into memory that the structure does not own.
class Structure {
 public:
  Arrays arrays;  // the arrays that it holds
  std::optional<SearchTables> search_tables;

  explicit Structure(u64 n) : n_(n) {}
  Structure(const Structure&) = default;
  Structure& operator=(const Structure&) = delete;
  virtual ~Structure() = default;

  [[nodiscard]] u64 size() const { return n_; }
  [[nodiscard]] virtual std::unique_ptr<Structure> copy() const = 0;

  /// Lists its fields, for saving, opening and uploading.
  virtual void visit(FieldVisitor& visitor) = 0;
  /// Checks a structure that has been read from a file. Returns the name of a size that loops run
  /// over and that the parts are too small for, or null if there is none.
  [[nodiscard]] virtual const char* unbacked_field() const = 0;
  /// Fills in the layout and its parameters.
  virtual void describe(Info& info) const = 0;

  [[nodiscard]] virtual u64 answer_one(const Routines& routines, Query query, u64 value) const = 0;
  /// Answers a batch. It uses all threads with regrouping, and only this one without. The answers
  /// must fit their type, and may overwrite the queries.
  virtual void answer(const Routines& routines, Query query, Regrouping regrouping,
                      std::span<const u64> queries, u64* answers) const = 0;
  virtual void answer(const Routines& routines, Query query, Regrouping regrouping,
                      std::span<const u32> queries, u32* answers) const = 0;
  [[nodiscard]] virtual DeviceCall device_call(Query query) const = 0;

  /// Whether consecutive queries cost less than others. Only then is answer_ranges called.
  [[nodiscard]] virtual bool reads_ranges(Query /*query*/) const { return false; }
  virtual void answer_ranges(const Routines& /*routines*/, Query /*query*/,
                             std::span<const Consecutive> /*ranges*/) const {}

  /// Returns the steps of its own BWT, or nothing if it has none. They are prepared as far as is
  /// worth it for this many searches.
  [[nodiscard]] virtual Steps steps(const Codes& codes, u64 searches) const = 0;
  /// Returns the kernel of those steps, if it has them.
  [[nodiscard]] virtual std::optional<DeviceCall> search_call() const = 0;
  [[nodiscard]] bool has_steps() const { return search_call().has_value(); }

  /// Returns a list, in no order, that includes every rank at which the BWT changes its symbol. It
  /// returns nothing unless it can do that faster than by reading every rank, and it needs ISA.
  /// Before it takes memory for the list, it calls `expect` with about how long that is.
  [[nodiscard]] virtual std::optional<Array<U40>> bwt_changes(
      const Codes& /*codes*/, const std::function<void(u64)>& /*expect*/) const {
    return std::nullopt;
  }

  /// Finishes `search_tables` with what only the built structure can tell. Returns the memory that
  /// this takes. If that is more than `room`, it takes less, and leaves them unfinished.
  virtual u64 complete_search_tables(const Codes& /*codes*/, Store& /*store*/, u64 /*room*/) {
    return 0;
  }
  /// Forgets an array that was built only to find the BWT runs.
  virtual void keep_only(Arrays kept) { arrays = kept; }

  /// The run-length BWT of fast search, or null.
  [[nodiscard]] const RunLengthBwt* stored_bwt() const {
    return search_tables && search_tables->has_bwt != 0 ? &search_tables->bwt : nullptr;
  }
  [[nodiscard]] bool has_text() const { return search_tables && search_tables->text.symbols != 0; }
  /// Finds where the stored text has each spot. The structure must have its text. Each spot comes
  /// back with at least one symbol, and may lie outside the stored text if the index is damaged.
  virtual void find_text(Direction direction, std::span<TextSpot> spots) const {
    for (TextSpot& spot : spots)
      spot.size = direction == Direction::backward ? spot.place + 1 : n_ - spot.place;
  }
  /// About how many steps of a search cost as much as a jump.
  [[nodiscard]] virtual u64 steps_a_jump() const { return 16; }

  /// How many symbols of one excerpt are best read at once.
  [[nodiscard]] virtual u64 excerpt_size() const { return 32; }
  /// Reads excerpts of the text through ISA. No excerpt is longer than excerpt_size().
  virtual void read_text(const Routines& routines, const Codes& codes,
                         std::span<const Excerpt> excerpts) const = 0;

 private:
  u64 n_;
};

}  // namespace sufsync::detail
