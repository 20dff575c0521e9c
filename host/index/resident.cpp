#include "host/index/resident.hpp"

namespace sufsync::detail {
namespace {

std::vector<Bytes*> parts_of(Structure& structure, std::optional<LcpView>& lcp, u32 version) {
  std::vector<Bytes*> parts;
  FieldVisitor visitor(
      version, [&](const std::string& /*name*/, Bytes& part) { parts.push_back(&part); },
      [](const std::string& /*name*/, u64& /*value*/, u64 /*least*/, u64 /*most*/) {});
  structure.visit(visitor);
  if (auto& tables = structure.search_tables; tables && tables->has_bwt != 0)
    tables->bwt.visit(visitor);
  if (lcp) lcp->visit(visitor);
  return parts;
}

}  // namespace

std::shared_ptr<Resident> Resident::of(const IndexData& index, Device& device) {
  const std::lock_guard lock(fork_safe_mutex());
  std::shared_ptr<Resident>& resident = index.residents[&device];
  if (!resident) resident = std::make_shared<Resident>(index.view, device);
  return resident;
}

Resident::Resident(const IndexView& view, Device& device)
    : only_(view.only),
      structure_(view.structure->copy()),
      lcp_(view.lcp),
      copy_(device, parts_of(*structure_, lcp_, view.version)) {}

}  // namespace sufsync::detail
