#include "host/access/needs.hpp"

#include "host/access/arrays.hpp"
#include "host/base/message.hpp"
#include "host/device/backends.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {

namespace {

void check_differences(const IndexData& index, const QueryOptions& how) {
  if (how.mismatches > most_mismatches) {
    throw UsageError("mismatches is " + std::to_string(how.mismatches.value_or(0)) +
                     ", and must be from 0 to " + std::to_string(most_mismatches));
  }
  if (how.mismatches && how.has_edits())
    throw UsageError(option_name("edits") + " counts mismatches too, so it does not go with " +
                     option_name("mismatches"));
  if (how.edits && how.edit_percent) throw UsageError("give edits or edit_percent, and not both");
  if (const double percent = how.edit_percent.value_or(0);
      std::isnan(percent) || percent < 0 || percent >= 100)
    throw UsageError("a percentage of edits must be at least 0, and below 100");
  if ((how.fixed_start != 0 || how.fixed_end != 0) && !how.mismatches && !how.has_edits())
    throw UsageError(option_name(how.fixed_start != 0 ? "fixed_start" : "fixed_end") + " needs " +
                     option_name("mismatches") + " or " + option_name("edits"));
  for (const Query array : {Query::sa, Query::isa}) {
    if (how.has_edits()) check_answerable(index.view.only, array, "search with edits");
  }
  require_cpu(how.backend, how.has_edits() ? "a search with edits"
                                           : "a search with mismatches or IUPAC's codes");
}

}  // namespace

u64 edits_allowed(const QueryOptions& how, std::span<const u32> symbols, Content content) {
  const u64 size = symbols.size();
  const auto pattern = [&] {
    const auto start = symbols.first(min_of(size, 256));
    return (content == Content::tokens
                ? "a pattern"
                : "the pattern " + detail::quoted(std::string(start.begin(), start.end()))) +
           " of " + std::to_string(size) + (size == 1 ? " symbol" : " symbols");
  };
  const u64 longest = content == Content::tokens ? most_tokens_with_edits : longest_with_edits;
  if (size > longest)
    throw UsageError(pattern() + " is past the limit of " + std::to_string(longest) +
                     " for a search with edits");
  if (size == 0) throw UsageError("an empty pattern cannot be searched for with edits");
  // The small term keeps 2.3% of 1000 from being 22.
  const u64 edits =
      how.edits
          ? *how.edits
          : static_cast<u64>(how.edit_percent.value_or(0) * static_cast<double>(size) / 100 + 1e-7);
  if (const u64 most = min_of(std::max<u64>(6, size * 15 / 100), size - 1); edits > most)
    throw UsageError(pattern() + " may have at most " + std::to_string(most) + " edits, and " +
                     std::to_string(edits) + " were asked for");
  return edits;
}

bool check_query(const IndexData& index, const QueryOptions& how, const Needs& needs) {
  if (!needs.takes_devices) require_cpu(how.backend, needs.query);
  if (allows_mismatches(how)) {
    if (!needs.takes_mismatches)
      throw UsageError(
          std::string(needs.query) +
          " takes no mismatches, no edits and no IUPAC's codes; count, locate and tally do");
    check_differences(index, how);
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

void check_least_length(u64 length, const char* what) {
  if (length == 0)
    throw UsageError(std::string("the least length of a ") + what + " must be 1 or more");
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
