// Reads the text around the suffixes of many ranks at once. The index has both arrays.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

class SuffixReader {
 public:
  /// Takes a request's number, the position of its first code, and its codes. Those are fewer than
  /// were asked for if the text ends, and none if they would start before it does.
  using Take = std::function<void(u64 request, u64 position, std::span<const u32> codes)>;

  SuffixReader(const IndexData& index, const Routines& routines)
      : index_(index), routines_(routines) {}

  /// Asks for `size` codes, from `offset` symbols into a suffix.
  void ask_inside(u64 rank, u64 offset, u64 size) {
    positions_.push_back(rank);
    requests_.push_back({offset, size});
  }
  /// Asks for the `size` codes before a suffix.
  void ask_before(u64 rank, u64 size) { ask_inside(rank, 0 - size, size); }

  [[nodiscard]] u64 size() const { return requests_.size(); }

  /// Answers the requests in order, on this thread, and forgets them.
  void read(const Take& take);

 private:
  struct Request {
    u64 offset, size;
  };

  const IndexData& index_;
  const Routines& routines_;
  std::vector<u64> positions_;  // They are ranks until they are read.
  std::vector<Request> requests_;
  std::vector<Excerpt> excerpts_;
  std::vector<u32> codes_;
};

}  // namespace sufsync::detail
