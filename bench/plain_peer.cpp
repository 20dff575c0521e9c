#include <divsufsort.h>

#include <sufsync/error.hpp>

#include "bench/peers.hpp"
#include "host/base/parallel.hpp"
#include "host/file/files.hpp"

namespace sufsync::bench {
namespace {

Batch lookup_in(Array<u32> values) {
  return [shared = std::make_shared<Array<u32>>(std::move(values))](std::span<const u64> queries,
                                                                    std::span<u64> answers) {
    const u32* array = shared->data();
    detail::for_prefetched(
        0, queries.size(), [&](u64 i) { detail::prefetch_line(array + queries[i]); },
        [&](u64 i) { answers[i] = array[queries[i]]; });
  };
}

}  // namespace

Array<u32> cached_suffix_array(const std::filesystem::path& text,
                               const std::filesystem::path& cache, u64 width) {
  if (cache.empty()) return suffix_array(read_file(text).span(), width);
  const std::filesystem::path path = cache / (text.filename().string() + ".sa");
  if (!std::filesystem::exists(path)) {
    const Array<u32> sa = suffix_array(read_file(text).span(), width);
    detail::OutputFile file(path);
    file.write({reinterpret_cast<const u8*>(sa.data()), sa.size() * sizeof(u32)});
    file.commit();
  }
  Array<u32> sa(std::filesystem::file_size(path) / sizeof(u32));
  detail::InputFile(path).read_at(0, {reinterpret_cast<u8*>(sa.data()), sa.size() * sizeof(u32)});
  return sa;
}

Array<u8> read_file(const std::filesystem::path& path) {
  const detail::InputFile file(path);
  Array<u8> text(file.size().value_or(0));
  file.read_at(0, text.span());
  return text;
}

Array<u32> suffix_array(std::span<u8> text, u64 width) {
  if (text.empty() || text.size() >> 31 != 0)
    throw Error("the plain arrays take from 1 to 2^31 - 1 symbols");
  for (u64 at = 0; width > 1 && at < text.size(); at += width)
    std::ranges::reverse(text.subspan(at, width));
  Array<u32> sa(text.size());
  if (divsufsort(text.data(), reinterpret_cast<saidx_t*>(sa.data()),
                 static_cast<saidx_t>(text.size())) != 0) {
    throw Error("libdivsufsort failed");
  }
  if (width == 1) return sa;
  Array<u32> of_symbols(text.size() / width);
  for (u64 rank = 0; const u64 at : sa.span()) {
    if (at % width == 0) of_symbols[rank++] = static_cast<u32>(at / width);
  }
  return of_symbols;
}

Runner plain_arrays(const std::filesystem::path& text, const std::filesystem::path& cache,
                    u64 width) {
  Array<u32> sa = cached_suffix_array(text, cache, width);
  Array<u32> isa(sa.size());
  detail::for_chunks(sa.size(), u64{1} << 20, [&](u64 begin, u64 end) {
    detail::for_prefetched(
        begin, end, [&](u64 i) { isa.prefetch(sa[i]); },
        [&](u64 i) { isa[sa[i]] = static_cast<u32>(i); });
  });
  const u64 bytes = 2 * sa.size() * sizeof(u32);
  return {"plain", bytes, lookup_in(std::move(sa)), lookup_in(std::move(isa))};
}

}  // namespace sufsync::bench
