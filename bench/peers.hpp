// The structures that sufsync races against.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <sufsync/prefix_index.hpp>

#include "host/base/buffer.hpp"

namespace sufsync::bench {

using detail::Array;
using detail::u32;
using detail::u64;
using detail::u8;

using Batch = std::function<void(std::span<const u64>, std::span<u64>)>;

struct Runner {
  std::string name;
  u64 bytes = 0;
  Batch sa, isa;
};

Array<u8> read_file(const std::filesystem::path& path);

/// By libdivsufsort, on huge pages. The text has under 2^31 bytes, `width` to a symbol, and each
/// symbol's bytes are left in reverse order.
Array<u32> suffix_array(std::span<u8> text, u64 width);

/// The same, kept in `cache` if that is given.
Array<u32> cached_suffix_array(const std::filesystem::path& text,
                               const std::filesystem::path& cache, u64 width = 1);

/// Both arrays, 32 bits an entry, on huge pages.
Runner plain_arrays(const std::filesystem::path& text, const std::filesystem::path& cache,
                    u64 width);

/// csa_wt and csa_sada, built once and kept in `cache`. None if sdsl-lite was not found.
std::vector<Runner> sdsl_arrays(const std::filesystem::path& text,
                                const std::filesystem::path& cache);

/// The SA of csa_wt with samples at any stride. Its own is fixed when it is compiled.
std::vector<Runner> sdsl_sampled(const std::filesystem::path& text,
                                 const std::filesystem::path& cache, u64 stride);

/// A plain batched FM-index of a text of A, C, G and T. Its `sa` counts the patterns, which lie one
/// after another, and takes no notice of its queries.
Runner plain_dna_count(std::span<const u8> text, std::span<const u32> sa,
                       std::span<const u8> patterns, u64 length);

/// csa_wt. Queries are where patterns start in `symbols`; `sa` counts, and `isa` sums the hits.
std::vector<Runner> sdsl_search(const std::filesystem::path& text,
                                const std::filesystem::path& cache, std::span<const u8> symbols,
                                u64 length);

/// wt_int over the values, with rank as `sa` and select as `isa`. Query k is about prefixes[k].
std::vector<Runner> sdsl_wavelet(std::span<const u32> values, std::span<const Prefix> prefixes);

}  // namespace sufsync::bench
