#include "host/index/resident.hpp"

#include <chrono>

#include <sufsync/cuda.hpp>

#include "host/base/fields.hpp"
#include "host/device/backends.hpp"
#include "host/queries/query.hpp"

namespace sufsync {
namespace detail {

std::shared_ptr<Resident> Resident::of(const IndexData& index, Device& device) {
  const std::lock_guard lock(index.cache_mutex);
  std::shared_ptr<Resident>& resident = index.residents[&device];
  if (!resident) resident = std::make_shared<Resident>(index.view, device);
  return resident;
}

Resident::Resident(const IndexView& view, Device& device)
    : device_(device), view_(view), channels_(device) {
  const auto start = std::chrono::steady_clock::now();
  u64 size = part_slack;  // A GPU's loads reach up to the next whole word.
  view_.text = {};        // No query reads these.
  for_parts(view_, [&](const std::string& /*name*/, const Bytes& part) {
    size += stored_size(part.size);
  });
  memory_ = device.allocate(size);
  const std::unique_ptr<Stream> stream = device.make_stream();
  u8* next = memory_.get();
  for_parts(view_, [&](const std::string& /*name*/, Bytes& part) {
    stream->copy_in(next, part.data, part.size);
    part.data = std::exchange(next, next + stored_size(part.size));
  });
  stream->wait();
  upload_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  chunk_ = chunk_that_fits(device, 2 * sizeof(u64));
}

DeviceBatch Resident::batch(Query query, const u64* queries, u64* answers, u64 count,
                            unsigned* out_of_range) const {
  return {view_.is_walk() ? nullptr : &view_.sync,
          view_.is_walk() ? &view_.walk : nullptr,
          query == Query::isa,
          view_.n,
          queries,
          answers,
          count,
          out_of_range};
}

template <class T>
void Resident::answer(Query query, std::span<const T> queries, T* answers, DeviceTimes* times) {
  if (queries.empty()) return;
  const u64 chunks = ceil_div(queries.size(), chunk_);
  const auto size_of = [&](u64 chunk) { return min_of(chunk_, queries.size() - chunk * chunk_); };
  std::vector<std::unique_ptr<Channel>> channels(min_of(2, chunks));
  for (auto& channel : channels) channel = channels_.take(size_of(0));

  for (u64 turn = 0; turn < chunks + channels.size(); ++turn) {
    Channel& channel = *channels[turn % channels.size()];
    if (turn >= channels.size()) {
      const u64 done = turn - channels.size();
      channel.wait();
      std::transform(channel.host(), channel.host() + size_of(done), answers + done * chunk_,
                     [](u64 value) { return static_cast<T>(value); });
      if (times != nullptr)
        *times = {times->transfer + channel.transfer_seconds(),
                  times->kernel + channel.kernel_seconds()};
    }
    if (turn >= chunks) continue;
    std::copy_n(queries.data() + turn * chunk_, size_of(turn), channel.host());
    channel.start(size_of(turn), [&](Stream& stream) {
      stream.answer(batch(query, channel.device(), channel.device(), size_of(turn), nullptr));
    });
  }
  for (auto& channel : channels) channels_.give_back(std::move(channel));
}

template void Resident::answer(Query, std::span<const u32>, u32*, DeviceTimes*);
template void Resident::answer(Query, std::span<const u64>, u64*, DeviceTimes*);

void Resident::answer_on(void* stream, Query query, const u64* queries, u64* answers, u64 count,
                         unsigned* out_of_range) const {
  check_answerable(view_, query);
  if (count != 0 && (queries == nullptr || answers == nullptr))
    throw UsageError("the queries or the answers are a null pointer");
  device_.answer_on(stream, batch(query, queries, answers, count, out_of_range));
}

}  // namespace detail

cuda::DeviceIndex::DeviceIndex(const Index& index, Backend backend) {
  detail::Device* device = detail::engine_for(backend).device;
  if (device == nullptr) throw UsageError("a DeviceIndex needs the backend cuda or thrust");
  resident_ = detail::Resident::of(index.data(), *device);
}

void cuda::DeviceIndex::sa(const std::uint64_t* ranks, std::uint64_t* positions, std::size_t count,
                           CUstream_st* stream, unsigned* out_of_range) const {
  resident_->answer_on(stream, detail::Query::sa, ranks, positions, count, out_of_range);
}

void cuda::DeviceIndex::isa(const std::uint64_t* positions, std::uint64_t* ranks, std::size_t count,
                            CUstream_st* stream, unsigned* out_of_range) const {
  resident_->answer_on(stream, detail::Query::isa, positions, ranks, count, out_of_range);
}

}  // namespace sufsync
