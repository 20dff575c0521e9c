#include "host/layouts/sync/sync_structure.hpp"

#include "host/layouts/sync/batches.hpp"
#include "host/layouts/sync/search/bisection.hpp"
#include "host/layouts/sync/list_reader.hpp"
#include "host/layouts/sync/text_reader.hpp"

namespace sufsync::detail {
namespace {

const SyncRoutines& sync_routines(const Routines& routines, const SyncView& view, Query query) {
  if (view.has_wavelet != 0) return query == Query::sa ? routines.wavelet_sa : routines.wavelet_isa;
  return query == Query::sa ? routines.sync_sa : routines.sync_isa;
}

}  // namespace

std::unique_ptr<Structure> blank_sync(const Contents& contents) {
  return std::make_unique<SyncStructure>(contents.n, SyncView{});
}

const char* SyncStructure::unbacked_field() const {
  return size() > 8 * std::max(view_.group_ends.words.size, view_.phrase_ends.words.size) ? "n"
                                                                                          : nullptr;
}

void SyncStructure::describe(Info& info) const {
  info.layout = Layout::sync;
  info.tau = static_cast<unsigned>(view_.tau);
  info.prefix = view_.has_wavelet != 0 ? PrefixStructure::wavelet : PrefixStructure::direct;
}

u64 SyncStructure::answer_one(const Routines& routines, Query query, u64 value) const {
  return sync_routines(routines, view_, query).one(view_, value);
}

void SyncStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                           std::span<const u64> queries, u64* answers) const {
  answer_sync(view_, size(), sync_routines(routines, view_, query), regrouping, queries, answers);
}

void SyncStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                           std::span<const u32> queries, u32* answers) const {
  answer_sync(view_, size(), sync_routines(routines, view_, query), regrouping, queries, answers);
}

DeviceCall SyncStructure::device_call(Query query) const {
  if (view_.has_wavelet != 0)
    return {query == Query::sa ? DeviceKernel::wavelet_sa : DeviceKernel::wavelet_isa, &view_};
  return {query == Query::sa ? DeviceKernel::sync_sa : DeviceKernel::sync_isa, &view_};
}

void SyncStructure::answer_ranges(const Routines& routines, Query /*query*/,
                                  std::span<const Consecutive> ranges) const {
  ListReader(view_).read(ranges, routines);
}

std::unique_ptr<Finder> SyncStructure::make_finder(const Codes& codes, u64 patterns) const {
  return std::make_unique<Bisection>(*this, codes, patterns);
}

void SyncStructure::read_text(const Routines& routines, const Codes& codes,
                              std::span<const Excerpt> excerpts) const {
  std::vector<u64> done(excerpts.size());
  TextReader reader(*this, routines);
  for (u64 i = 0; i < excerpts.size(); ++i) reader.add(i, excerpts[i].begin);
  reader.read([&](u64 i, u64 rank) {
    excerpts[i].codes[done[i]] = static_cast<u32>(codes.code_at_rank(rank));
    return ++done[i] < excerpts[i].codes.size();
  });
}

}  // namespace sufsync::detail
