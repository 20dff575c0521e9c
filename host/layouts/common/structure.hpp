// The interface of a layout's tables, once they are built or opened. It is called once for a batch
// or a tile, and on the CPU. Arguments have been checked.
#pragma once

#include <memory>
#include <span>

#include "host/base/arrays.hpp"
#include "host/base/fields.hpp"
#include "host/layouts/common/finder.hpp"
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

/// A position of the text, and then where the stored text has it.
struct TextSpot {
  u64 place;
  u64 size = 0;  // of the stretch that lies there in one piece, from it on in some direction
};

enum class Direction { backward, forward };

/// It points into memory that it does not own.
class Structure {
 public:
  Arrays arrays;  // that it holds
  std::optional<SearchTables> search_tables;

  explicit Structure(u64 n) : n_(n) {}
  Structure(const Structure&) = default;
  Structure& operator=(const Structure&) = delete;
  virtual ~Structure() = default;

  [[nodiscard]] u64 size() const { return n_; }
  [[nodiscard]] virtual std::unique_ptr<Structure> copy() const = 0;

  /// Lists its fields, for saving, opening and uploading.
  virtual void visit(FieldVisitor& visitor) = 0;
  /// After opening: the name of a size that loops run over and that the parts are too small for,
  /// or null.
  [[nodiscard]] virtual const char* unbacked_field() const = 0;
  /// Sets the layout and its parameters.
  virtual void describe(Info& info) const = 0;

  [[nodiscard]] virtual u64 answer_one(const Routines& routines, Query query, u64 value) const = 0;
  /// With regrouping it uses all threads, and without it this one. The answers fit their type, and
  /// may overwrite the queries.
  virtual void answer(const Routines& routines, Query query, Regrouping regrouping,
                      std::span<const u64> queries, u64* answers) const = 0;
  virtual void answer(const Routines& routines, Query query, Regrouping regrouping,
                      std::span<const u32> queries, u32* answers) const = 0;
  [[nodiscard]] virtual DeviceCall device_call(Query query) const = 0;

  /// Whether consecutive queries cost less than others. Only then is answer_ranges called.
  [[nodiscard]] virtual bool reads_ranges(Query /*query*/) const { return false; }
  virtual void answer_ranges(const Routines& /*routines*/, Query /*query*/,
                             std::span<const Consecutive> /*ranges*/) const {}

  [[nodiscard]] virtual Arrays needed_to_find() const = 0;
  /// Its table is as large as this many patterns pay for, and is made in parallel.
  [[nodiscard]] virtual std::unique_ptr<Finder> make_finder(const Codes& codes,
                                                            u64 patterns) const = 0;

  /// Its kernel for Finder::find_on_device, if it has one.
  [[nodiscard]] virtual std::optional<DeviceCall> search_call() const { return std::nullopt; }

  /// If it can tell them faster than by reading every rank: some ranks, in no order, among which
  /// are all whose suffix follows another symbol than the suffix of the rank before does. It needs
  /// ISA. It calls `expect` with about how many there are, before it takes memory for them.
  [[nodiscard]] virtual std::optional<Array<U40>> bwt_changes(
      const Codes& /*codes*/, const std::function<void(u64)>& /*expect*/) const {
    return std::nullopt;
  }

  /// Finishes `search_tables` with what only the built structure can tell.
  virtual void complete_search_tables(const Codes& /*codes*/, Store& /*store*/) {}
  /// Forgets an array that was built only to find the runs of the BWT.
  virtual void keep_only(Arrays kept) { arrays = kept; }

  /// The run-length BWT of fast search, or null.
  [[nodiscard]] const RunBwt* stored_bwt() const {
    return search_tables && search_tables->has_bwt != 0 ? &search_tables->bwt : nullptr;
  }
  [[nodiscard]] bool has_text() const { return search_tables && search_tables->text.symbols != 0; }
  /// It has its text. Each spot comes out with at least one symbol, and may lie outside the stored
  /// text if that is damaged.
  virtual void find_text(Direction direction, std::span<TextSpot> spots) const {
    for (TextSpot& spot : spots)
      spot.size = direction == Direction::backward ? spot.place + 1 : n_ - spot.place;
  }
  /// About how many steps of a search cost as much as a jump.
  [[nodiscard]] virtual u64 steps_a_jump() const { return 8; }

  /// How many symbols of one excerpt are best read at once.
  [[nodiscard]] virtual u64 excerpt_size() const { return 32; }
  /// It needs the ISA. No excerpt is longer than excerpt_size().
  virtual void read_text(const Routines& routines, const Codes& codes,
                         std::span<const Excerpt> excerpts) const = 0;

 private:
  u64 n_;
};

}  // namespace sufsync::detail
