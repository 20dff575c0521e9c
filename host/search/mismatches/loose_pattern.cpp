#include "host/search/mismatches/loose_pattern.hpp"

#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

/// A capital, and then the bases that it stands for. The first five are bases themselves. The last
/// is inosine, which pairs with any base.
constexpr std::array<std::string_view, 17> iupac_codes{
    "AA",  "CC",   "GG",    "TTU",   "UUT",   "RAG",  "YCTU",   "KGTU",  "MAC",
    "SCG", "WATU", "BCGTU", "DAGTU", "HACTU", "VACG", "NACGTU", "IACGTU"};

}  // namespace

Matching::Matching(const IndexData& index, const QueryOptions& how) : index_(index), how_(how) {
  const bool iupac = how.iupac;
  if (!index.strands().exist()) {
    if (iupac) throw Error("this index is not of nucleotides, so IUPAC's codes have no meaning");
    return;
  }
  std::array<u16, 256> matched{};
  for (const u64 lower_case : {0U, 32U}) {
    for (const std::string_view row :
         std::span(iupac_codes).first(iupac ? iupac_codes.size() : 5)) {
      for (const char base : row.substr(1, how.strand == Strand::both || iupac ? npos : 1)) {
        const u64 code = index.codes().code(static_cast<u8>(base) | lower_case);
        if (code >= bits_.size()) continue;
        if (bits_[code] == 0) {
          bits_[code] = static_cast<u16>(1U << bases_.size());
          bases_.push_back(static_cast<u32>(code));
        }
        matched[static_cast<u8>(row[0]) | lower_case] |= bits_[code];
      }
    }
  }
  matched_ = StrandTables([&](u64 symbol) { return matched[symbol]; });
}

LoosePattern Matching::prepare(std::span<const u32> pattern, u64 strand) const {
  const u64 size = pattern.size();
  LoosePattern loose{
      std::vector<u32>(size), std::vector<u16>(size), std::vector<u64>(size), {size, size}};
  if (u64{how_.fixed_start} + how_.fixed_end <= size)
    loose.loose = {how_.fixed_start, size - how_.fixed_end};
  if (strand != 0) loose.loose = {size - loose.loose.end, size - loose.loose.begin};
  if (!index_.strands().exist()) {
    index_.codes().encode(pattern, loose.codes.data());
  } else {
    code_strand(engine_for(how_.backend).routines, matched_, pattern, strand, loose.codes.data());
    for (u64 i = 0; i < size; ++i) {
      const u32 bits = loose.codes[i] == no_code ? 0 : loose.codes[i];
      loose.codes[i] = bits == 0 ? no_code : bases_[static_cast<u64>(std::countr_zero(bits))];
      loose.others[i] = static_cast<u16>(bits & (bits - 1));
    }
  }
  for (u64 i = 0, length = 0; i < size; ++i)
    loose.definite[i] = length = loose.codes[i] != no_code && loose.others[i] == 0 ? length + 1 : 0;
  return loose;
}

}  // namespace sufsync::detail
