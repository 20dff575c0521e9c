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
Runner runner(const std::string& name, const std::filesystem::path& text,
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
#else
std::vector<Runner> sdsl_arrays(const std::filesystem::path& /*text*/,
                                const std::filesystem::path& /*cache*/) {
  return {};
}
#endif

}  // namespace sufsync::bench
