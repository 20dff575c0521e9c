#include "host/index/index_data.hpp"

#include "host/base/message.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {

QueryMemory QueryMemory::within(u64 bound, u64 held, const std::string& what) {
  constexpr u64 program = u64{20} << 20, least = u64{8} << 20;
  if (program + held + least > bound) {
    throw Error(what + " needs at least " +
                std::to_string(ceil_div(program + held + least, u64{1} << 20)) +
                "M of memory, and " + option_name("memory") + " allows " + shown_bytes(bound));
  }
  const u64 left = bound - program - held, working = min_of(bound / 4, left / 2);
  return {bound, working, left - working, left - working};
}

u64 QueryMemory::take(u64 bytes, std::string_view query) const {
  if (bytes <= spare) return spare - bytes;
  // Up to half of what is added goes to other uses.
  throw Error(std::string(query) + " needs " +
              std::to_string(ceil_div(2 * (bytes - spare), u64{1} << 20)) + "M more than " +
              option_name("memory") + " allows");
}

std::shared_ptr<IndexData> IndexData::borrowed_from(
    const std::shared_ptr<const IndexData>& lender) {
  auto data = std::make_shared<IndexData>();
  data->view = lender->view;
  data->bytes = lender->bytes;
  data->memory = lender->memory;
  data->has_strands = lender->has_strands;
  data->lender = lender;
  return data;
}

void IndexData::require_file(std::string_view what) const {
  if (!folder) return;
  const u64 count = folder->size();
  throw Error(
      shown(folder->path()) + " is a folder of shards, and " + std::string(what) +
      " needs a single file, since each shard has its own ranks; " +
      (count == 1 ? "its shard is " : "its " + std::to_string(count) + " shards are ") +
      shown((*folder)[0].path) +
      (count == 1 ? "" : (count == 2 ? " and " : " to ") + shown((*folder)[count - 1].path)));
}

const Codes& IndexData::codes() const {
  std::call_once(codes_made_, [&] {
    codes_ = std::make_unique<Codes>(view.text, view.n, view.origin.is_sequence);
  });
  return *codes_;
}

const Strands& IndexData::strands() const {
  std::call_once(strands_made_, [&] {
    strands_ = std::make_unique<Strands>(codes(), view.content() == Content::tokens,
                                         view.origin.is_sequence, has_strands);
  });
  return *strands_;
}

const HolderTable& IndexData::holders(Holder by) const {
  const auto kind = static_cast<u64>(by);
  if (kind >= holders_.size()) throw UsageError("the kind of holder is unknown");
  std::call_once(holders_made_[kind],
                 [&] { holders_[kind] = std::make_unique<HolderTable>(view.text, view.n, by); });
  return *holders_[kind];
}

}  // namespace sufsync::detail
