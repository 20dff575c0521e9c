#include "host/index/resident.hpp"

#include <unistd.h>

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

struct Upload {
  std::shared_ptr<Resident> resident;  // It is written under `turn` and fork_safe_mutex() together.
  std::mutex turn;                     // is held while uploading
  pid_t process = getpid();            // A forked child must not wait for its parent's turn.
};

std::shared_ptr<Resident> Resident::of(const IndexData& index, Device& device) {
  std::shared_ptr<Upload> upload;
  {
    const std::lock_guard lock(fork_safe_mutex());
    std::shared_ptr<Upload>& kept = index.uploads[&device];
    if (kept && kept->resident) return kept->resident;
    if (!kept || kept->process != getpid()) kept = std::make_shared<Upload>();
    upload = kept;
  }
  const std::lock_guard turn(upload->turn);
  if (upload->resident) return upload->resident;
  const auto made = std::make_shared<Resident>(index.view, device);
  const std::lock_guard lock(fork_safe_mutex());
  return upload->resident = made;
}

Resident::Resident(const IndexView& view, Device& device)
    : only_(view.only),
      structure_(view.structure->copy()),
      lcp_(view.lcp),
      copy_(device, parts_of(*structure_, lcp_, view.version)) {}

}  // namespace sufsync::detail
