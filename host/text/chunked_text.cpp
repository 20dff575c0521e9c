#include "host/text/chunked_text.hpp"

#include <array>

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

ChunkedText::Difference compare_in(const TextView& text, u64 a, u64 b, u64 limit) {
  const u64 bits = text.common_bits(a * text.width, b * text.width, limit * text.width);
  if (bits == limit * text.width) return {limit, false};
  return {bits / text.width, text.chunk(a * text.width + bits) < text.chunk(b * text.width + bits)};
}

}  // namespace

void ChunkedText::expand(ChunkList chunks, u64 size) {
  if (size == view.size) return;
  distinct_ = std::exchange(view, {nullptr, size, view.width});
  chunks_ = std::move(chunks);
  samples_ = Array<Sample>(ceil_div(size, u64{1} << sample_shift));
  for (u64 entry = 0, begin = 0, next = 0; next < samples_.size(); ++entry) {
    const Place place = start_of(entry);
    const u64 end = begin + place.end - place.begin;
    for (; next << sample_shift < end; ++next)
      samples_[next] = {static_cast<u32>(entry), static_cast<u16>((next << sample_shift) - begin)};
    begin = end;
  }
  if (is_made_plain(distinct_.size, size)) unpack();
}

void ChunkedText::unpack() {
  if (is_plain()) return;
  Buffer memory(ceil_div(view.size * view.width, 8) + 2 * TextView::padding);
  const TextView plain{memory.data() + TextView::padding, view.size, view.width};
  for_windows(u64{1} << 16, 0, [&](u64 begin, const TextView& part) {
    std::memcpy(memory.data() + TextView::padding + begin / 8 * part.width, part.data,
                ceil_div(part.size * part.width, 8));
  });
  *this = ChunkedText(plain, std::move(memory));
}

u64 ChunkedText::bytes() const {
  return memory_.size() + chunks_.numbers.size() * sizeof(u32) +
         chunks_.starts.size() * sizeof(U40) + samples_.size() * sizeof(Sample);
}

inline ChunkedText::Place ChunkedText::start_of(u64 entry) const {
  const U40* starts = &chunks_.starts[chunks_.numbers[entry]];
  return {entry, starts[0], starts[0], starts[1]};
}

ChunkedText::Place ChunkedText::place_of(u64 position) const {
  const Sample sample = samples_[position >> sample_shift];
  u64 offset = sample.offset + (position & low_mask(sample_shift));
  Place place = start_of(sample.entry);
  for (; offset >= place.end - place.begin; place = start_of(place.entry + 1))
    offset -= place.end - place.begin;
  place.at += offset;
  return place;
}

void ChunkedText::copy(u64 begin, u64 count, GrowingText& to) const {
  if (count == 0) return;
  if (is_plain()) return to.append(view, begin, count);
  const u64 last = chunks_.numbers.size() - 1;
  for (Place place = place_of(begin);; place = start_of(place.entry + 1)) {
    chunks_.starts.prefetch(chunks_.numbers[min_of(last, place.entry + 8)]);
    const u8* later =
        distinct_.data + start_of(min_of(last, place.entry + 3)).begin * view.width / 8;
    for (u64 byte = 0; byte < 192; byte += 64) prefetch_line(later + byte);
    const u64 size = min_of(count, place.end - place.at);
    to.append(distinct_, place.at, size);
    if ((count -= size) == 0) return;
  }
}

TextView ChunkedText::window(u64 begin, u64 count, GrowingText& room) const {
  if (is_plain()) return view.part(begin, count);
  room.clear(view.width);
  copy(begin, count, room);
  return room.view();
}

void ChunkedText::for_windows(u64 grain, u64 margin,
                              const std::function<void(u64, const TextView&)>& visit) const {
  std::vector<GrowingText> rooms(thread_count());
  for_chunks(view.size, grain, [&](u64 begin, u64 end) {
    visit(begin, window(begin, min_of(view.size, end + margin) - begin, rooms[thread_number()]));
  });
}

ChunkedText::Difference ChunkedText::compare(u64 a, u64 b, u64 limit) const {
  const u64 most = min_of(limit, view.size - std::max(a, b));
  Difference found{0, false};
  if (is_plain()) {
    found = compare_in(view, a, b, most);
  } else if (most != 0) {
    for (Place first = place_of(a), second = place_of(b);;) {
      const u64 size =
          std::min({most - found.common, first.end - first.at, second.end - second.at});
      const Difference part = first.at == second.at
                                  ? Difference{size, false}
                                  : compare_in(distinct_, first.at, second.at, size);
      found = {found.common + part.common, part.is_less};
      if (part.common < size || found.common == most) break;
      if ((first.at += size) == first.end) first = start_of(first.entry + 1);
      if ((second.at += size) == second.end) second = start_of(second.entry + 1);
    }
  }
  return {found.common, found.common == most ? a > b : found.is_less};
}

u64 ChunkedText::common_before(u64 a, u64 b, u64 limit) const {
  if (is_plain()) return view.common_before(a, b, limit);
  u64 common = 0;
  for (std::array places{place_of(a), place_of(b)}; common < limit;) {
    u64 size = limit - common;
    for (Place& place : places) {
      if (place.at == place.begin) {
        place = start_of(place.entry - 1);
        place.at = place.end;
      }
      size = min_of(size, place.at - place.begin);
    }
    const u64 part = distinct_.common_before(places[0].at, places[1].at, size);
    common += part;
    if (part < size) break;
    for (Place& place : places) place.at -= size;
  }
  return common;
}

}  // namespace sufsync::detail
