// Checks a query's options against what it takes, and the index against what it needs.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

enum class StrandRule {
  one,
  on_request,
  /// Both in nucleotide FASTA or FASTQ, unless one is asked for. The letter N matches nothing.
  as_in_mems,
};

/// An option that a query does not list here is an error.
struct Needs {
  const char* query;  // its name, for errors
  Arrays arrays = {false, false};
  StrandRule strands = StrandRule::one;
  bool takes_mismatches = false;
  /// Its exact search has a kernel for a device or, on one strand, falls back to the CPU.
  bool takes_devices = false;
};

/// Whether a hit may differ from its pattern in any way.
inline bool allows_mismatches(const QueryOptions& how) {
  return how.mismatches || how.iupac || how.has_edits() || how.fixed_start != 0 ||
         how.fixed_end != 0;
}
/// Returns the edits of a pattern. Throws if they or its size are past their limit.
u64 edits_allowed(const QueryOptions& how, std::span<const u32> symbols, Content content);

/// Keeps only the options that say how to run. The queries that were released ignoring the others
/// go on ignoring them.
inline QueryOptions how_to_run(const QueryOptions& how) { return {how.threads, how.backend}; }

/// Throws unless the query can run so. Returns whether it takes both strands.
bool check_query(const IndexData& index, const QueryOptions& how, const Needs& needs);

/// Throws if the least length of a match or a repeat, as `what` says, is 0.
void check_least_length(u64 length, const char* what);

/// Throws if the backend is a device's. `what` has no kernel there.
void require_cpu(Backend backend, const std::string& what);
/// Throws if the backend is a device's, and the layout searches only on the CPU.
void require_search_kernel(const IndexData& index, Backend backend);

}  // namespace sufsync::detail
