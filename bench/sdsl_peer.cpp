// sdsl-lite is GPL, so only this benchmark links it. It has a sentinel row, which is taken off
// here.
#include "bench/peers.hpp"

#ifdef SUFSYNC_WITH_SDSL
#include <sdsl/suffix_arrays.hpp>
#endif

namespace sufsync::bench {

#ifdef SUFSYNC_WITH_SDSL
namespace {

using CsaWt = sdsl::csa_wt<sdsl::wt_huff<>, 8, 8, sdsl::text_order_sa_sampling<>>;
using CsaSada = sdsl::csa_sada<sdsl::enc_vector<>, 8, 8>;

template <class Csa>
std::shared_ptr<Csa> cached(const std::string& name, const std::filesystem::path& text,
                            sdsl::cache_config& scratch) {
  const std::string path = scratch.dir + "/" + text.filename().string() + "." + name;
  auto csa = std::make_shared<Csa>();
  if (!std::filesystem::exists(path)) {
    Csa built;
    sdsl::construct(built, text.string(), scratch, 1);
    sdsl::store_to_file(built, path + ".part");
    std::filesystem::rename(path + ".part", path);
  }
  sdsl::load_from_file(*csa, path);
  return csa;
}

template <class Csa>
Runner runner(const std::string& name, const std::filesystem::path& text,
              sdsl::cache_config& scratch) {
  const auto csa = cached<Csa>(name, text, scratch);
  return {name, sdsl::size_in_bytes(*csa),
          [csa](std::span<const u64> queries, std::span<u64> answers) {
            for (u64 i = 0; i < queries.size(); ++i) answers[i] = (*csa)[queries[i] + 1];
          },
          [csa](std::span<const u64> queries, std::span<u64> answers) {
            for (u64 i = 0; i < queries.size(); ++i) answers[i] = csa->isa[queries[i]] - 1;
          }};
}

}  // namespace

std::vector<Runner> sdsl_arrays(const std::filesystem::path& text,
                                const std::filesystem::path& cache) {
  sdsl::cache_config scratch(false, cache.string());
  std::vector<Runner> runners{runner<CsaWt>("csa_wt", text, scratch),
                              runner<CsaSada>("csa_sada", text, scratch)};
  sdsl::util::delete_all_files(scratch.file_map);
  return runners;
}

/// What csa_wt does with text-order samples: LF up to a row that an sd_vector marks.
std::vector<Runner> sdsl_sampled(const std::filesystem::path& text,
                                 const std::filesystem::path& cache, u64 stride) {
  sdsl::cache_config scratch(true, cache.string());
  const auto csa = cached<CsaWt>("csa_wt", text, scratch);
  const Array<u32> sa = cached_suffix_array(text, cache);
  sdsl::bit_vector rows(sa.size() + 1, 0);
  auto samples = std::make_shared<sdsl::int_vector<>>(sa.size() / stride + 1, 0,
                                                      sdsl::bits::hi(sa.size() / stride) + 1);
  for (u64 rank = 0, used = 0; rank < sa.size(); ++rank) {
    if (sa[rank] % stride != 0) continue;
    rows[rank + 1] = true;
    (*samples)[used++] = sa[rank] / stride;
  }
  const auto marks = std::make_shared<sdsl::sd_vector<>>(rows);
  return {{"csa_wt",
           0,
           [=](std::span<const u64> queries, std::span<u64> answers) {
             const sdsl::sd_vector<>::rank_1_type rank(marks.get());
             for (u64 i = 0; i < queries.size(); ++i) {
               u64 row = queries[i] + 1, steps = 0;
               for (; (*marks)[row] == 0; ++steps) row = csa->lf[row];
               answers[i] = (*samples)[rank(row)] * stride + steps;
             }
           },
           {}}};
}

std::vector<Runner> sdsl_search(const std::filesystem::path& text,
                                const std::filesystem::path& cache, std::span<const u8> symbols,
                                u64 length) {
  sdsl::cache_config scratch(true, cache.string());
  const auto csa = cached<CsaWt>("csa_wt", text, scratch);
  return {{"csa_wt", sdsl::size_in_bytes(*csa),
           [=](std::span<const u64> starts, std::span<u64> counts) {
             for (u64 i = 0; i < starts.size(); ++i)
               counts[i] = sdsl::count(*csa, &symbols[starts[i]], &symbols[starts[i] + length]);
           },
           [=](std::span<const u64> starts, std::span<u64> sums) {
             for (u64 i = 0; i < starts.size(); ++i) {
               const auto hits =
                   sdsl::locate(*csa, &symbols[starts[i]], &symbols[starts[i] + length]);
               sums[i] = std::accumulate(hits.begin(), hits.end(), u64{0});
             }
           }}};
}

std::vector<Runner> sdsl_wavelet(std::span<const u32> values, std::span<const Prefix> prefixes) {
  sdsl::int_vector<> copy(values.size(), 0, 32);
  std::copy(values.begin(), values.end(), copy.begin());
  auto tree = std::make_shared<sdsl::wt_int<>>();
  sdsl::construct_im(*tree, copy);
  return {{"wt_int", sdsl::size_in_bytes(*tree),
           [=](std::span<const u64> ends, std::span<u64> answers) {
             for (u64 i = 0; i < ends.size(); ++i)
               answers[i] = tree->rank(ends[i], prefixes[i].symbols);
           },
           [=](std::span<const u64> ranks, std::span<u64> answers) {
             for (u64 i = 0; i < ranks.size(); ++i)
               answers[i] = tree->select(ranks[i] + 1, prefixes[i].symbols);
           }}};
}
#else

std::vector<Runner> sdsl_sampled(const std::filesystem::path& /*text*/,
                                 const std::filesystem::path& /*cache*/, u64 /*stride*/) {
  return {};
}
std::vector<Runner> sdsl_search(const std::filesystem::path& /*text*/,
                                const std::filesystem::path& /*cache*/,
                                std::span<const u8> /*symbols*/, u64 /*length*/) {
  return {};
}

std::vector<Runner> sdsl_wavelet(std::span<const u32> /*values*/,
                                 std::span<const Prefix> /*prefixes*/) {
  return {};
}

std::vector<Runner> sdsl_arrays(const std::filesystem::path& /*text*/,
                                const std::filesystem::path& /*cache*/) {
  return {};
}
#endif

}  // namespace sufsync::bench
