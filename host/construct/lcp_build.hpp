// Adds the LCP array to a build.
#pragma once

#include "host/index/index_data.hpp"
#include "host/lcp/neighbours.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

class LcpBuild {
 public:
  explicit LcpBuild(PackedText& text) : text_(text) {}

  /// Adds its own bytes to the peak of a builder that hands it every suffix.
  static MemoryNeed added_to(MemoryNeed need, u64 n);
  /// Returns what such a builder takes as Context::neighbours, or null once the array is built.
  [[nodiscard]] Neighbours* neighbours();

  /// Adds the array to an index, building it on the first call. If the layout's builder has not
  /// handed over the suffixes, they are read from the index.
  void add_to(IndexData& index, const Context& context);

 private:
  PackedText& text_;
  std::unique_ptr<Neighbours> neighbours_;
  std::shared_ptr<Store> store_ = std::make_shared<Store>();
  std::optional<LcpView> view_;
};

}  // namespace sufsync::detail
