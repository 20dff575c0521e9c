#include "host/input/read_ahead.hpp"

#include <sufsync/index.hpp>

#include "host/base/fast_paths.hpp"
#include "host/base/parallel.hpp"
#include "host/file/companions.hpp"
#include "host/input/formats/folding_sink.hpp"

namespace sufsync::detail {

std::unique_ptr<RecordedFile> ReadAhead::next() {
  if (wave_.empty()) read_wave();
  std::unique_ptr<RecordedFile> file = std::move(wave_.front());
  wave_.pop_front();
  return file;
}

void ReadAhead::read_wave() {
  const u64 threads = thread_count(), text_bytes = text_.bytes_needed();
  const u64 room = std::max(u64{32} << 20, text_bytes / 2);
  const u64 reader_bytes = std::max(u64{9} << 20, room / threads);  // xz's usual window fits.
  // A byte on disk is expected to take as much room as those of the last wave added to the text.
  const double growth = disk_bytes_ == 0
                            ? 4
                            : static_cast<double>(text_bytes - min_of(text_bytes, text_bytes_)) /
                                  static_cast<double>(disk_bytes_);
  text_bytes_ = text_bytes;

  // The files of one wave cannot share their new chunks, so a wave is no wider than it need be.
  u64 count = 0;
  for (disk_bytes_ = 0; count < min_of(inputs_.size(), 256 * threads); ++count) {
    std::error_code unknown;
    const u64 size = inputs_[count].path == "-" ? npos : file_size(inputs_[count].path, unknown);
    const bool is_wide = count >= 2 * threads && disk_bytes_ >= threads << 18;
    if (size == npos || is_wide) break;
    if (count != 0 && static_cast<double>(disk_bytes_ + size) * growth * overflow_ >
                          0.75 * static_cast<double>(room))
      break;
    disk_bytes_ += size;
  }
  const std::span<const InputPart> own = inputs_.first(std::max<u64>(count, 1));
  inputs_ = inputs_.subspan(own.size());
  wave_.resize(own.size());
  if (count < 2 || !text_.has_room_for(2 * room + min_of(count, threads) * reader_bytes)) return;

  room_ = static_cast<std::int64_t>(room);
  for_each_index(count, [&](u64 i) { wave_[i] = record(own[i], reader_bytes); });
  overflow_ = room_ < 0 ? 2 * overflow_ : std::max(1.0, 0.9 * overflow_);
}

std::unique_ptr<RecordedFile> ReadAhead::record(const InputPart& input, u64 reader_bytes) {
  if (room_ < 0 || tokens_beside(input.path)) return nullptr;
  try {
    auto file = std::make_unique<RecordedFile>(text_.store(), room_, notes_.deferred());
    MemoryBudget memory = MemoryBudget::for_one_reader(reader_bytes);
    OpenInput open = open_input(input, rules_, file->notes, memory);
    if (open.format == nullptr) return nullptr;  // It is an index.
    std::tie(file->name, file->format) = std::tie(open.source->name(), open.format);
    read_into(file->records, rules_, [&](RecordSink& sink) {
      open.format->read(std::move(open.source), {sink, rules_, file->notes, memory, input.name,
                                                 slice_of(input), false, input.path});
    });
    file->records.finish();
    file->held_for_reading = memory.held_for_reading();
    note_use(FastPath::reading_ahead);
    return file;
  } catch (const std::exception&) {
    return nullptr;
  }
}

}  // namespace sufsync::detail
