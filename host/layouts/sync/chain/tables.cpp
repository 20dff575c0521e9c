#include "host/layouts/sync/chain/tables.hpp"

#include <array>
#include <numeric>

#include "host/base/assertions.hpp"
#include "host/bits/piece_writer.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 tables_a_task = u64{1} << 12;

/// Finds the bundles whose tables are equal, and gives each table its place. Tables lie in the
/// order of the dictionary, so that neighbours in the text are often neighbours there.
class TableLayout {
 public:
  TableLayout(const Context& context, const Level& level, const VirtualText* lower)
      : level_(level), count_(level.bundles.size()), lower_(lower) {
    context.reporter.start("writing tables");
    find_owners(context.sorter);
    first_places_ = first_entries_ = std::vector<u64>(ceil_div(count_, tables_a_task));
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      for_tables(begin, end, [&](u64 /*bundle*/, const Table& table) {
        first_places_[begin / tables_a_task] += table.length;
        first_entries_[begin / tables_a_task] += table.stops;
      });
    });
    text_.size = context.sorter.exclusive_scan(first_places_);
    entries_ = context.sorter.exclusive_scan(first_entries_);
    text_.ends = Array<U40>(count_);
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      u64 place = first_places_[begin / tables_a_task];
      for_tables(begin, end, [&](u64 bundle, const Table& table) {
        text_.ends[bundle] = (place += table.length) - 1;
      });
    });
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        if (owners_[i] != i) text_.ends[i] = text_.ends[owners_[i]];
      }
    });
    SUFSYNC_ASSERT(holds_for_all(count_, [&](u64 i) {
      return owners_[owners_[i]] == owners_[i] && text_.ends[i] < text_.size;
    }));
  }

  [[nodiscard]] u64 places() const { return text_.size; }
  [[nodiscard]] u64 entries() const { return entries_; }
  /// Returns the virtual text. If the level has `texts`, it first writes the map that leads to
  /// them.
  VirtualText take_text(Store& store) && {
    if (level_.texts.size() != 0) write_text_map(store);
    return std::move(text_);
  }

  /// Returns the last place of the lower table that an entry leads to, or 0 at the first level.
  [[nodiscard]] u64 lower_end(u64 entry) const {
    return lower_ == nullptr ? 0 : u64{lower_->ends[level_.lower_bundles[entry]]};
  }

  /// Cuts the tables into tasks, and calls write(first place, first entry, for_each) for each task
  /// in parallel. for_each(visit) calls visit(table) for each of the task's tables.
  template <class Write>
  void write(const Write& write) const {
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      write(first_places_[begin / tables_a_task], first_entries_[begin / tables_a_task],
            [&](const auto& visit) {
              for_tables(begin, end, [&](u64 /*bundle*/, const Table& table) { visit(table); });
            });
    });
  }

 private:
  void write_text_map(Store& store) {
    std::vector<u64> first_tables(first_places_.size());
    u64 longest = 0, symbols = 0;
    for_tables(0, count_, [&](u64 bundle, const Table& table) {
      ++first_tables[bundle / tables_a_task];
      longest = std::max(longest, table.length);
      symbols = std::max(symbols, table.text + table.length);
    });
    const u64 count = std::reduce(first_tables.begin(), first_tables.end());
    std::exclusive_scan(first_tables.begin(), first_tables.end(), first_tables.begin(), u64{0});
    const u64 half = width_of(longest);
    PieceWriter writer({text_.size, count, width_below(symbols), 2 * half});
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      PieceWriter::Part part(writer, first_places_[begin / tables_a_task],
                             first_tables[begin / tables_a_task]);
      for_tables(begin, end, [&](u64 /*bundle*/, const Table& table) {
        const u64 first = part.place();
        part.cover(table.length);
        part.end_piece(table.text - first, table.length << half | (first & low_mask(half)));
      });
    });
    text_.map = std::move(writer).finish(store);
  }

  /// Calls visit(bundle, table) for each bundle in the range that owns its table.
  template <class Visit>
  void for_tables(u64 begin, u64 end, const Visit& visit) const {
    for (u64 bundle = begin; bundle < end; ++bundle) {
      if (owners_[bundle] == bundle) visit(bundle, level_.table(bundle));
    }
  }

  [[nodiscard]] std::array<u64, 2> row(const Table& table, u64 stop) const {
    return {level_.offsets[table.entry(stop)] << 16 |
                level_.delta(table.length, table.first_stop, stop),
            lower_end(table.entry(stop))};
  }

  [[nodiscard]] u64 hash_of(const Table& table) const {
    u64 hash = table.text << 24;
    for (u64 stop = 0; stop < table.stops; ++stop) {
      for (const u64 field : row(table, stop)) {
        hash = (hash + field + 1) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
      }
    }
    return hash;
  }

  [[nodiscard]] bool same_table(const Table& a, const Table& b) const {
    if (a.length != b.length || a.stops != b.stops || a.text != b.text) return false;
    for (u64 stop = 0; stop < a.stops; ++stop) {
      if (row(a, stop) != row(b, stop)) return false;
    }
    return true;
  }

  void find_owners(const Sorter& sorter) {
    {
      Array<Keyed> items(count_);
      for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
        for (u64 i = begin; i < end; ++i) items[i] = {hash_of(level_.table(i)), i};
      });
      sorter.sort(items.span(), Array<Keyed>(count_).data());
      owners_ = Array<U40>(count_);
      // Each task takes the groups of equal hashes that start in it. The first bundle of a group
      // owns the table.
      for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
        while (begin != 0 && begin < end && items[begin].key == items[begin - 1].key) ++begin;
        for (u64 next = begin; begin < end; begin = next) {
          for (; next < count_ && items[next].key == items[begin].key; ++next)
            owners_[items[next].value] = items[begin].value;
        }
      });
    }
    for_chunks(count_, tables_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        if (owners_[i] != i && !same_table(level_.table(i), level_.table(owners_[i])))
          owners_[i] = i;
      }
    });
  }

  const Level& level_;
  u64 count_;
  const VirtualText* lower_;
  Array<U40> owners_;                              // for each bundle, the one whose table it uses
  std::vector<u64> first_places_, first_entries_;  // of each task
  u64 entries_ = 0;
  VirtualText text_;
};

}  // namespace

double layout_bytes(double bundles) { return bundles * 2 * sizeof(Keyed); }

VirtualText write_slots(const Context& context, const Level& level, Packed& slots, Store& store) {
  TableLayout layout(context, level, nullptr);
  const u64 width = width_below(level.lower_ranks);
  BitBuffer bits(layout.places() * width);
  layout.write([&](u64 place, u64 /*entry*/, const auto& for_each) {
    BitWriter writer(bits, place * width);
    for_each([&](const Table& table) {
      for (u64 stop = 0; stop < table.stops; ++stop)
        writer.append(level.offsets[table.entry(stop)] & low_mask(width), width);
    });
  });
  slots = {store.keep(std::move(bits)), width};
  return std::move(layout).take_text(store);
}

VirtualText write_tables(const Context& context, const Level& level, const VirtualText& lower,
                         PieceMap& map, Store& store) {
  TableLayout layout(context, level, &lower);
  PieceWriter writer(
      {layout.places(), layout.entries(), width_below(lower.size), width_below(level.lower_ranks)});
  layout.write([&](u64 place, u64 piece, const auto& for_each) {
    PieceWriter::Part part(writer, place, piece);
    for_each([&](const Table& table) {
      const u64 end = part.place() + table.length;
      for (u64 stop = 0; stop < table.stops; ++stop) {
        const u64 entry = table.entry(stop);
        part.cover(end - level.deltas[table.first_stop + stop] - part.place());
        part.end_piece(layout.lower_end(entry) - (part.place() - 1), level.offsets[entry]);
      }
    });
  });
  map = std::move(writer).finish(store);
  return std::move(layout).take_text(store);
}

}  // namespace sufsync::detail
