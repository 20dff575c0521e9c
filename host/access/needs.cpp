#include "host/access/needs.hpp"

#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {

bool check_query(const IndexData& index, const QueryOptions& how, const Needs& needs) {
  if (!needs.takes_devices) require_cpu(how.backend, needs.query);
  if (allows_mismatches(how)) {
    if (!needs.takes_mismatches)
      throw UsageError(std::string(needs.query) +
                       " takes no mismatches and no IUPAC's codes; count, locate and tally do");
    if (how.mismatches > most_mismatches) {
      throw UsageError("mismatches is " + std::to_string(how.mismatches.value_or(0)) +
                       ", and must be from 0 to " + std::to_string(most_mismatches));
    }
    require_cpu(how.backend, "a search with mismatches or IUPAC's codes");
  }
  if (how.strand == Strand::both && needs.strands == StrandRule::one)
    throw UsageError(std::string(needs.query) + " takes one strand only");
  for (const Query array : {Query::sa, Query::isa}) {
    if (needs.arrays.has(array) && !index.view.answers(array))
      check_answerable(index.view.only, array, ("run " + std::string(needs.query)).c_str());
  }
  if (how.strand == Strand::both) index.strands().require();
  return how.strand == Strand::both ||
         (how.strand == Strand::automatic && needs.strands == StrandRule::as_in_mems &&
          index.view.origin.is_sequence && index.strands().exist());
}

void require_cpu(Backend backend, const std::string& what) {
  if (engine_for(backend).device == nullptr) return;
  throw Error("backend " + std::string(name(backend)) + " cannot run " + what +
              "; a backend of the CPU can, such as auto");
}

void require_search_kernel(const IndexData& index, Backend backend) {
  for (u64 shard = 0; index.folder && shard < index.folder->size(); ++shard)
    require_search_kernel(*(*index.folder)[shard].data, backend);
  if (!index.folder && !index.view.structure->has_steps())
    require_cpu(backend, "a search in this index's layout");
}

}  // namespace sufsync::detail
