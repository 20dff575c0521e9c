// The LCP array's part in a build.
#pragma once

#include "host/index/index_data.hpp"
#include "host/lcp/neighbours.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

class LcpBuild {
 public:
  explicit LcpBuild(const PackedText& text)
      : text_(text), neighbours_(std::make_unique<Neighbours>(text.view)) {}

  /// What it adds to a build's peak.
  static u64 bytes_for(u64 n);
  /// For Context::neighbours. Null once they have been used.
  [[nodiscard]] Neighbours* neighbours() const { return neighbours_.get(); }

  /// The first call builds it. If the layout's builder has not given the suffixes, it asks the
  /// index.
  void add_to(IndexData& index, Reporter& reporter);

 private:
  const PackedText& text_;
  std::unique_ptr<Neighbours> neighbours_;
  std::shared_ptr<Store> store_ = std::make_shared<Store>();
  LcpView view_;
};

}  // namespace sufsync::detail
