// Index::open, save and info.
#include <cmath>
#include <numbers>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/index/contents.hpp"
#include "host/index/folder.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The bound of th:suffix-array-explicit-space-lower-bound, which holds for 2 <= sigma <= n.
double worst_case_bound(u64 n, u64 sigma) {
  if (sigma < 2) return 0;
  const double text = static_cast<double>(n) * std::log2(static_cast<double>(sigma));
  return std::max(text - static_cast<double>(sigma - 1) * std::numbers::log2e, text / 2) - 1;
}

Info info_of_file(const IndexData& data) {
  const IndexView& view = data.view;
  const Contents contents = contents_of(view);
  Info info;
  info.fast_search = view.structure->search_tables.has_value();
  info.searchable = view.can_search();
  view.structure->describe(info);
  info.parts.emplace_back("header", table_size(contents));
  for (const auto& [name, part] : contents.parts)
    info.parts.emplace_back(name, stored_size(part.size));
  return info;
}

/// A parameter in which the shards differ gets its default.
Info info_of_folder(const Folder& folder) {
  Info all = info_of_file(*folder[0].data);
  for (u64 shard = 1; shard < folder.size(); ++shard) {
    const Info own = info_of_file(*folder[shard].data);
    const auto keep_if_equal = [&](auto field) {
      if (all.*field != own.*field) all.*field = {};
    };
    std::apply([&](auto... fields) { (keep_if_equal(fields), ...); },
               std::tuple(&Info::layout, &Info::prefix, &Info::tau, &Info::stride, &Info::levels,
                          &Info::fast_search, &Info::searchable));
    for (const auto& part : own.parts) {
      const auto known =
          std::ranges::find(all.parts, part.first, &decltype(own.parts)::value_type::first);
      known == all.parts.end() ? all.parts.push_back(part) : void(known->second += part.second);
    }
  }
  all.shards = folder.size();
  return all;
}

}  // namespace
}  // namespace detail

Index Index::open(const std::filesystem::path& path, const OpenOptions& options) {
  std::error_code unknown;
  if (path != "-" && is_directory(path, unknown)) return detail::Folder::open(path, options);
  auto data = std::make_shared<detail::IndexData>();
  if (const std::uint64_t bytes = options.memory != 0 ? file_size(path, unknown) : npos;
      bytes != npos)
    data->memory =
        detail::QueryMemory::within(options.memory, bytes, "a query of " + detail::shown(path));
  detail::with_threads(options.threads, [&] {
    const detail::Contents contents = detail::read_container(path, options, data->file);
    data->view = detail::view_of(contents, path);
    data->id = contents.id;
  });
  data->bytes = data->file.size();
  return Index(std::move(data));
}

void Index::save(const std::filesystem::path& path) const {
  if (data_->folder) {
    throw Error(detail::shown(data_->folder->path()) +
                " is a folder of shards, and cannot be saved as a file; a build that takes it as "
                "its input makes one");
  }
  detail::check_replaceable(path, data_->force);
  detail::OutputFile file(path);
  detail::write_container(detail::contents_of(data_->view), file);
  file.commit();
}

std::vector<std::filesystem::path> Index::shards() const {
  std::vector<std::filesystem::path> paths;
  for (std::uint64_t shard = 0; data_->folder && shard < data_->folder->size(); ++shard)
    paths.push_back((*data_->folder)[shard].path);
  return paths;
}

std::uint64_t Index::size() const { return data_->view.n; }

Info Index::info() const {
  const detail::IndexView& view = data_->view;
  Info info = data_->folder ? detail::info_of_folder(*data_->folder) : detail::info_of_file(*data_);
  info.n = view.n;
  info.sigma = view.text.sigma;
  info.records = view.text.records;
  info.only = view.only;
  info.lcp = view.lcp.has_value();
  info.fold = view.origin.unicode;
  info.input_format = view.origin.found;
  info.packed_text_bits = view.n * detail::width_below(std::max<std::uint64_t>(info.sigma, 2));
  info.worst_case_bound_bits = detail::worst_case_bound(view.n, info.sigma);
  info.format_version = view.version;
  info.bytes = data_->bytes;
  if (view.n != 0)
    info.bits_per_symbol = 8 * static_cast<double>(info.bytes) / static_cast<double>(view.n);
  return info;
}

}  // namespace sufsync
