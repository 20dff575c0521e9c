// The part of each shard's text that has one occurrence of each of its distinct windows, on disk.
// On repetitive text that is a small part.
#pragma once

#include "host/file/scratch.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// It is *stretches* of the shards, end to end. An *address* is an index into it. Symbol is u8 or
/// u32.
template <class Symbol>
class FreshText {
 public:
  /// Takes the address of some consecutive stretches, their symbols, and their positions.
  using Added = std::function<void(u64, std::span<const Symbol>, std::span<const Interval>)>;

  /// `least` is the length of a window.
  explicit FreshText(u64 least) : least_(least) {}

  /// Adds the next shard, which starts at `start`. `later` has a bit for each window that an
  /// earlier one of the shard equals.
  void add_shard(const IndexData& shard, u64 start, const BitBuffer& later,
                 const Routines& routines, const Added& added);

  [[nodiscard]] const ScratchFile& file() const { return file_; }
  /// Returns the address after the last of the shard that has this one.
  [[nodiscard]] u64 end_of_shard(u64 address) const {
    return *std::ranges::upper_bound(shard_ends_, address);
  }

  /// Turns addresses, which come in order, into positions.
  class Positions {
   public:
    explicit Positions(const FreshText& text) : stretches_(text.stretches_) {}

    /// Calls visit(position, count) for the parts of some consecutive addresses.
    template <class Visit>
    void for_parts(Interval addresses, const Visit& visit) {
      for (u64 count = 0; addresses.size() != 0; addresses.begin += count) {
        while (addresses.begin >= own_.end) {
          position_ = stretches_.next();
          own_ = {own_.end, own_.end + stretches_.next()};
        }
        count = min_of(addresses.end, own_.end) - addresses.begin;
        visit(position_ + addresses.begin - own_.begin, count);
      }
    }

   private:
    Spool::Reader stretches_;
    Interval own_;  // the addresses of the current stretch
    u64 position_ = 0;
  };

 private:
  u64 least_;
  ScratchFile file_;
  Spool stretches_{u64{1} << 18};  // the position and the size of each
  std::vector<u64> shard_ends_;
};

}  // namespace sufsync::detail
