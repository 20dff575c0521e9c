// Reads the text out of the sync layout, at many places together.
//
// The symbol at j is the first of the suffix of rank ISA(j), and so of any suffix of its group. A
// phrase's slots name those groups, and lie side by side: three reads give a whole phrase.
#pragma once

#include "host/base/parallel.hpp"
#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

class TextReader {
 public:
  TextReader(const SyncStructure& index, const Routines& routines)
      : index_(index), routines_(routines) {}

  /// `number` is what read() will call this place.
  void add(u64 number, u64 position) {
    if (position < index_.size()) places_.push_back({number, position, 0, 0, {}});
  }

  /// Calls visit(number, rank) for the positions from each place on, until it returns false or the
  /// text ends. The suffix of that rank starts with the position's symbol.
  template <class Visit>
  void read(const Visit& visit) {
    const Packed slots = index_.view().slots;
    const u64 rank_mask = low_mask(index_.view().rank_width);
    while (!places_.empty()) {
      if (index_.view().has_wavelet == 0) find_slots();
      ask_isa();
      u64 left = 0;
      const u64* asked = ranks_.data();
      const auto prefetch = [&](u64 i) {
        if (places_[i].size == 0) return;
        slots.fetch<OneLane>(places_[i].slot);
        slots.fetch<OneLane>(places_[i].slot - min_of(places_[i].size, 14), 1);
      };
      for_prefetched(0, places_.size(), prefetch, [&](u64 number) {
        Place place = places_[number];
        bool goes_on = place.size != 0 || visit(place.number, *asked++);
        for (u64 i = 0; goes_on && i < place.size; ++i)
          goes_on = visit(place.number, slots.get(place.slot - i) & rank_mask);
        place.position += std::max<u64>(place.size, 1);
        if (goes_on && place.position < index_.size()) places_[left++] = place;
      });
      places_.resize(left);
    }
  }

 private:
  struct Place {
    u64 number, position;
    u64 slot, size;  // The slots count down. There are none in a run, or on a wavelet matrix.
    Cursor<OneLane> at;
  };

  void find_slots() {
    const SyncView view = index_.view();
    for_prefetched(
        0, places_.size(),
        [&](u64 i) {
          places_[i].at = view.phrase_ends.fetch<OneLane>(places_[i].position);
          view.phrase_ends.words.prefetch<OneLane>(places_[i].at, 16);
        },
        [&](u64 i) {
          Place& place = places_[i];
          place.size =
              min_of(view.phrase_ends.through_next(place.at), index_.size() - place.position);
          place.at = view.phrases.seek<OneLane>(view.phrase_ends.rank<OneLane>(place.at) *
                                                view.record_width());
        });
    for_prefetched(
        0, places_.size(), [&](u64 i) { view.phrases.prefetch<OneLane>(places_[i].at); },
        [&](u64 i) {
          Place& place = places_[i];
          const u64 head = view.phrases.read<OneLane>(place.at);
          const u64 width = head >> view.slot_index_width & SyncView::periodic_width;
          if (width == SyncView::periodic_width) place.size = 0;
          place.slot = (head - place.position) & low_mask(view.slot_index_width);
        });
  }

  void ask_isa() {
    ranks_.clear();
    for (const Place& place : places_) {
      if (place.size == 0) ranks_.push_back(place.position);
    }
    index_.answer(routines_, Query::isa, {}, ranks_, ranks_.data());
  }

  const SyncStructure& index_;
  const Routines& routines_;
  std::vector<Place> places_;
  std::vector<u64> ranks_;
};

}  // namespace sufsync::detail
