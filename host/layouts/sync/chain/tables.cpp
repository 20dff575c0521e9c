#include "host/layouts/sync/chain/tables.hpp"

#include "host/bits/piece_writer.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 tables_a_task = u64{1} << 12;

/// Finds the bundles whose tables are equal, and gives each table its place. Tables lie in the
/// order of their first occurrences, so that neighbours in the text are mostly neighbours there.
class TableLayout {
 public:
  TableLayout(const Context& context, const Level& level, const VirtualText* lower)
      : level_(level), bundles_(level.bundles), lower_(lower), items_(bundles_.count()) {
    context.reporter.start("writing tables");
    const Array<U40> owners = find_owners(context.sorter);
    for_chunks(items_.size(), tables_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i)
        items_[i] = {owners[i] == i ? u64{bundles_[i].member} : context.text.size, i};
    });
    sort_items(context.sorter);
    const std::span<const Keyed> all = items_.span();
    tables_ = {all.begin(), std::ranges::lower_bound(all, context.text.size, {}, &Keyed::key)};

    first_places_ = first_entries_ = std::vector<u64>(ceil_div(tables_.size(), tables_a_task));
    for_chunks(tables_.size(), tables_a_task, [&](u64 begin, u64 end) {
      for_tables(begin, end, [&](u64 /*number*/, const Bundle& bundle) {
        first_places_[begin / tables_a_task] += bundle.length;
        first_entries_[begin / tables_a_task] += bundle.entries;
      });
    });
    text_.size = context.sorter.exclusive_scan(first_places_);
    entries_ = context.sorter.exclusive_scan(first_entries_);
    text_.ends = Array<U40>(bundles_.count());
    for_chunks(tables_.size(), tables_a_task, [&](u64 begin, u64 end) {
      u64 place = first_places_[begin / tables_a_task];
      for_tables(begin, end, [&](u64 number, const Bundle& bundle) {
        text_.ends[number] = (place += bundle.length) - 1;
      });
    });
    for_chunks(bundles_.count(), tables_a_task, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        if (owners[i] != i) text_.ends[i] = text_.ends[owners[i]];
      }
    });
  }

  [[nodiscard]] u64 places() const { return text_.size; }
  [[nodiscard]] u64 entries() const { return entries_; }
  VirtualText take_text() && { return std::move(text_); }

  /// The last place of the table that an entry leads to, or 0 at the first level.
  [[nodiscard]] u64 lower_end(u64 entry) const {
    return lower_ == nullptr ? 0 : u64{lower_->ends[level_.lower_bundles[entry]]};
  }

  /// In parallel, calls write(first place, first entry, for_each), where for_each(visit) calls
  /// visit(bundle) for some tables from there on.
  template <class Write>
  void write(const Write& write) const {
    for_chunks(tables_.size(), tables_a_task, [&](u64 begin, u64 end) {
      write(first_places_[begin / tables_a_task], first_entries_[begin / tables_a_task],
            [&](const auto& visit) {
              for_tables(begin, end, [&](u64 /*number*/, const Bundle& bundle) { visit(bundle); });
            });
    });
  }

 private:
  template <class Visit>
  void for_tables(u64 begin, u64 end, const Visit& visit) const {
    for_prefetched(
        begin, end, [&](u64 i) { bundles_.prefetch(tables_[i].value); },
        [&](u64 i) { visit(tables_[i].value, bundles_[tables_[i].value]); });
  }

  void sort_items(const Sorter& sorter) const {
    const Array<Keyed> scratch(items_.size());
    sorter.sort(items_.span(), scratch.data());
  }

  [[nodiscard]] std::array<u64, 2> row(u64 entry) const {
    return {level_.entries[entry].value << 16 | level_.entries[entry].delta, lower_end(entry)};
  }

  [[nodiscard]] u64 hash_of(const Bundle& bundle) const {
    u64 hash = 0;
    for (u64 i = 0; i < bundle.entries; ++i) {
      for (const u64 field : row(bundle.first_entry + i)) {
        hash = (hash + field + 1) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
      }
    }
    return hash;
  }

  [[nodiscard]] bool same_table(const Bundle& a, const Bundle& b) const {
    if (a.length != b.length || a.entries != b.entries) return false;
    for (u64 i = 0; i < a.entries; ++i) {
      if (row(a.first_entry + i) != row(b.first_entry + i)) return false;
    }
    return true;
  }

  /// For each bundle, the one whose table it uses.
  [[nodiscard]] Array<U40> find_owners(const Sorter& sorter) const {
    for_chunks(items_.size(), tables_a_task, [&](u64 begin, u64 end) {
      const auto prefetch = [&](u64 i) {
        level_.entries.prefetch(bundles_[i].first_entry);
        level_.entries.prefetch(bundles_[i].first_entry + bundles_[i].entries);
        level_.lower_bundles.prefetch(bundles_[i].first_entry);
      };
      for_prefetched(begin, end, prefetch, [&](u64 i) { items_[i] = {hash_of(bundles_[i]), i}; });
    });
    sort_items(sorter);
    Array<U40> owners(items_.size());
    // A task takes the hashes that start in it.
    for_chunks(items_.size(), tables_a_task, [&](u64 begin, u64 end) {
      while (begin != 0 && begin < end && items_[begin].key == items_[begin - 1].key) ++begin;
      for (u64 stop = begin; begin < end; begin = stop) {
        while (stop < items_.size() && items_[stop].key == items_[begin].key) ++stop;
        const std::span alike = items_.span().subspan(begin, stop - begin);
        const u64 owner = std::ranges::min(alike, {}, [&](const Keyed& item) {
                            return u64{bundles_[item.value].member};
                          }).value;
        for (const Keyed& item : alike) {
          const bool shares =
              item.value != owner && same_table(bundles_[item.value], bundles_[owner]);
          owners[item.value] = shares ? owner : item.value;
        }
      }
    });
    return owners;
  }

  const Level& level_;
  const Bundles& bundles_;
  const VirtualText* lower_;
  Array<Keyed> items_;
  std::span<const Keyed> tables_;                  // the bundles that own one, in order
  std::vector<u64> first_places_, first_entries_;  // of each task
  u64 entries_ = 0;
  VirtualText text_;
};

}  // namespace

double layout_bytes(double bundles) { return bundles * (2 * sizeof(Keyed) + 2 * sizeof(U40)); }

VirtualText write_slots(const Context& context, const Level& level, Packed& slots, Store& store) {
  TableLayout layout(context, level, nullptr);
  const u64 width = width_below(level.lower_ranks);
  BitBuffer bits(layout.places() * width);
  layout.write([&](u64 place, u64 /*entry*/, const auto& for_each) {
    BitWriter writer(bits, place * width);
    for_each([&](const Bundle& bundle) {
      for (const Entry& entry : level.entries.span().subspan(bundle.first_entry, bundle.entries))
        writer.append(entry.value & low_mask(width), width);
    });
  });
  slots = {store.keep(std::move(bits)), width};
  return std::move(layout).take_text();
}

VirtualText write_tables(const Context& context, const Level& level, const VirtualText& lower,
                         PieceMap& map, Store& store) {
  TableLayout layout(context, level, &lower);
  PieceWriter writer(
      {layout.places(), layout.entries(), width_below(lower.size), width_below(level.lower_ranks)});
  layout.write([&](u64 place, u64 piece, const auto& for_each) {
    PieceWriter::Part part(writer, place, piece);
    for_each([&](const Bundle& bundle) {
      const u64 end = part.place() + bundle.length;
      for (u64 i = bundle.first_entry; i < bundle.first_entry + bundle.entries; ++i) {
        part.cover(end - level.entries[i].delta - part.place());
        part.end_piece(layout.lower_end(i) - (part.place() - 1), level.entries[i].value);
      }
    });
  });
  map = std::move(writer).finish(store);
  return std::move(layout).take_text();
}

}  // namespace sufsync::detail
