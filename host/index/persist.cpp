// Index::open, save and info.
#include <cmath>
#include <numbers>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/index/contents.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The bound of th:suffix-array-explicit-space-lower-bound, which holds for 2 <= sigma <= n.
double worst_case_bound(u64 n, u64 sigma) {
  if (sigma < 2) return 0;
  const double text = static_cast<double>(n) * std::log2(static_cast<double>(sigma));
  return std::max(text - static_cast<double>(sigma - 1) * std::numbers::log2e, text / 2) - 1;
}

}  // namespace

}  // namespace detail

Index Index::open(const std::filesystem::path& path, const OpenOptions& options) {
  auto data = std::make_shared<detail::IndexData>();
  detail::Buffer memory;
  detail::with_threads(options.threads, [&] {
    data->view = detail::view_of(detail::read_container(path, options, memory), path);
  });
  data->bytes = memory.size();
  data->store.keep(std::move(memory));
  return Index(std::move(data));
}

void Index::save(const std::filesystem::path& path) const {
  detail::check_replaceable(path, data_->force);
  detail::OutputFile file(path);
  detail::write_container(detail::contents_of(data_->view), file);
  file.commit();
}

std::uint64_t Index::size() const { return data_->view.n; }

Info Index::info() const {
  const detail::IndexView& view = data_->view;
  const detail::Contents contents = detail::contents_of(view);
  Info info;
  info.n = view.n;
  info.sigma = view.text.sigma;
  info.records = view.text.records;
  info.only = view.only;
  info.lcp = view.lcp.has_value();
  info.fast_search = view.structure->search_tables.has_value();
  info.searchable = view.can_search();
  info.input_format = view.origin.found;
  view.structure->describe(info);
  info.packed_text_bits = view.n * detail::width_below(std::max<std::uint64_t>(info.sigma, 2));
  info.worst_case_bound_bits = detail::worst_case_bound(view.n, info.sigma);
  info.format_version = view.version;
  info.parts.emplace_back("header", detail::table_size(contents));
  for (const auto& [name, part] : contents.parts)
    info.parts.emplace_back(name, detail::stored_size(part.size));
  info.bytes = data_->bytes;
  if (view.n != 0)
    info.bits_per_symbol = 8 * static_cast<double>(info.bytes) / static_cast<double>(view.n);
  return info;
}

}  // namespace sufsync
