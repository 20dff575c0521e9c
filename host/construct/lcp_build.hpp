// The LCP array's part in a build.
#pragma once

#include "host/index/index_data.hpp"
#include "host/lcp/neighbours.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

class LcpBuild {
 public:
  explicit LcpBuild(PackedText& text) : text_(text) {}

  /// What it adds to the peak of a builder that gives it every suffix.
  static u64 bytes_for(u64 n);
  /// For Context::neighbours of such a builder. Null once the array is built.
  [[nodiscard]] Neighbours* neighbours();

  /// The first call builds it. If the layout's builder has not given the suffixes, it asks the
  /// index.
  void add_to(IndexData& index, const Context& context);

 private:
  PackedText& text_;
  std::unique_ptr<Neighbours> neighbours_;
  std::shared_ptr<Store> store_ = std::make_shared<Store>();
  std::optional<LcpView> view_;
};

}  // namespace sufsync::detail
