// Thrust's temporary storage on one stream. It is kept from one sort or scan to the next, since
// cudaMalloc is slow and cudaFree waits for every stream. A failure names the sizes.
#pragma once

#include <algorithm>
#include <vector>

#include "host/device/device.hpp"

namespace sufsync::detail {

/// Thrust takes this as an allocator. A block may be handed out again while earlier work still uses
/// it, which is safe since a stream does its work in order.
class Temporaries {
 public:
  using value_type = char;

  explicit Temporaries(Device& device) : device_(&device) {}

  char* allocate(std::ptrdiff_t wanted) {
    const u64 bytes = std::max<u64>(static_cast<u64>(wanted), 1);
    auto block = std::find_if(blocks_.begin(), blocks_.end(),
                              [&](const Block& one) { return one.is_free && one.bytes >= bytes; });
    if (block == blocks_.end()) {
      // The free blocks are too small, and the new one stands in for them.
      blocks_.erase(std::remove_if(blocks_.begin(), blocks_.end(),
                                   [](const Block& one) { return one.is_free; }),
                    blocks_.end());
      block = blocks_.insert(blocks_.end(),
                             {device_->allocate(with_room(bytes)), with_room(bytes), true});
    }
    block->is_free = false;
    return reinterpret_cast<char*>(block->memory.get());
  }

  void deallocate(const char* memory, std::size_t /*bytes*/) {
    for (Block& block : blocks_) {
      if (reinterpret_cast<const char*>(block.memory.get()) == memory) block.is_free = true;
    }
  }

 private:
  struct Block {
    Device::Memory memory;
    u64 bytes;
    bool is_free;
  };

  Device* device_;
  std::vector<Block> blocks_;
};

}  // namespace sufsync::detail
