#include "host/device/device_copy.hpp"

#include <chrono>
#include <utility>

#include "host/file/container.hpp"

namespace sufsync::detail {

DeviceCopy::DeviceCopy(Device& device, std::span<Bytes* const> parts)
    : device_(device), channels_(device) {
  const auto start = std::chrono::steady_clock::now();
  u64 size = part_slack;  // A GPU's loads reach up to the next whole word.
  for (const Bytes* part : parts) size += stored_size(part->size);
  memory_ = device.allocate(size);
  const std::unique_ptr<Stream> stream = device.make_stream();
  u8* next = memory_.get();
  for (Bytes* part : parts) {
    // With its slack, which a query may read.
    stream->copy_in(next, part->data, part->data == nullptr ? 0 : part->size + part_slack);
    part->data = std::exchange(next, next + stored_size(part->size));
  }
  stream->wait();
  upload_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  chunk_ = chunk_that_fits(device, 2 * sizeof(u64));
}

}  // namespace sufsync::detail
