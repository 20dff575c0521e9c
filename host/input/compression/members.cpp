// The encoder of the compressions whose readers all take several members as one file.
#include <utility>

#include "host/base/parallel.hpp"
#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {
namespace {

class MemberEncoder : public Encoder {
 public:
  MemberEncoder(std::string (*compress)(std::string_view), u64 size, std::string end)
      : compress_(compress), size_(size), end_(std::move(end)) {}

  std::string encode(std::string_view bytes, bool is_last) override {
    if (std::exchange(is_first_, false) && bytes.empty() && end_.empty()) return compress_(bytes);
    const std::string members = collect_chunks(bytes.size(), size_, [&](u64 begin, u64 end) {
      return compress_(bytes.substr(begin, end - begin));
    });
    return is_last ? members + end_ : members;
  }

 private:
  std::string (*compress_)(std::string_view);
  u64 size_;
  std::string end_;
  bool is_first_ = true;
};

}  // namespace

std::unique_ptr<Encoder> encoder_of_members(std::string (*compress)(std::string_view), u64 size,
                                            std::string end) {
  return std::make_unique<MemberEncoder>(compress, size, std::move(end));
}

}  // namespace sufsync::detail
