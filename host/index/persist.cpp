// Saving, opening and sizing an index, all from its field list.
#include <cmath>
#include <numbers>

#include <sufsync/error.hpp>

#include "host/base/fields.hpp"
#include "host/base/message.hpp"
#include "host/index/index_data.hpp"

namespace sufsync {
namespace detail {
namespace {

/// th:suffix-array-explicit-space-lower-bound, which needs 2 <= sigma <= n.
double worst_case_bound(u64 n, u64 sigma) {
  if (sigma < 2) return 0;
  const double text = static_cast<double>(n) * std::log2(static_cast<double>(sigma));
  return std::max(text - static_cast<double>(sigma - 1) * std::numbers::log2e, text / 2) - 1;
}

IndexView view_of(const Contents& contents, const std::filesystem::path& path) {
  const auto refuse = [&](const std::string& name) {
    throw Error(shown(path) + ": the table of parts is damaged: " + name +
                " is missing or out of range");
  };
  IndexView view;
  view.n = contents.n;
  if (view.n > max_text_size) refuse("n");
  for_fields(
      view,
      [&](const std::string& name, Bytes& bytes) {
        if (!contents.parts.contains(name)) refuse(name);
        bytes = contents.parts.at(name);
      },
      [&](const std::string& name, u64& value, u64 least, u64 most) {
        if (!contents.numbers.contains(name)) refuse(name);
        value = contents.numbers.at(name);
        if (value < least || value > most) refuse(name);
      });
  // Loops run over these, so each must be backed by the file.
  if (view.text.records > 1 + 8 * view.text.record_starts.bytes.size) refuse("text.records");
  if (view.text.sigma > 8 * view.text.alphabet.bytes.size ||
      (view.text.sigma == 0 && view.n >= view.text.records) ||
      view.text.sigma + (view.text.records > 1 ? 1 : 0) > max_code_count)
    refuse("text.sigma");
  const u64 row_bytes =
      view.is_walk() ? view.walk.lines.size
                     : std::max(view.sync.group_ends.words.size, view.sync.phrase_ends.words.size);
  if (view.n > 8 * row_bytes) refuse("n");
  if (view.is_walk() && view.walk.last + 1 != std::max<u64>(view.n, 1)) refuse("last");
  return view;
}

}  // namespace

Contents contents_of(IndexView view) {
  Contents contents{view.n, {}, {}};
  for_fields(
      view, [&](const std::string& name, const Bytes& bytes) { contents.parts[name] = bytes; },
      [&](const std::string& name, u64 value, u64, u64) { contents.numbers[name] = value; });
  return contents;
}

u64 file_size(const IndexView& view) {
  const Contents contents = contents_of(view);
  u64 bytes = table_size(contents);
  for (const auto& [name, part] : contents.parts) bytes += stored_size(part.size);
  return bytes;
}

void check_replaceable(const std::filesystem::path& path, bool force) {
  std::error_code ignored;  // Opening the file will report it.
  if (!force && std::filesystem::is_regular_file(path, ignored) && !looks_like_index(path)) {
    throw Error(shown(path) + ": the file exists and is not a sufsync index; --force replaces it");
  }
}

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
  info.layout = static_cast<Layout>(view.layout);
  info.only = static_cast<Only>(view.only);
  info.tau = view.is_walk() ? 0 : static_cast<unsigned>(view.sync.tau);
  info.stride = view.is_walk() ? static_cast<unsigned>(view.walk.stride) : 0;
  if (!view.is_walk())
    info.prefix = view.sync.has_wavelet != 0 ? PrefixStructure::wavelet : PrefixStructure::direct;
  info.packed_text_bits = view.n * detail::width_below(std::max<std::uint64_t>(info.sigma, 2));
  info.worst_case_bound_bits = detail::worst_case_bound(view.n, info.sigma);
  info.format_version = detail::format_version;
  info.parts.emplace_back("header", detail::table_size(contents));
  for (const auto& [name, part] : contents.parts)
    info.parts.emplace_back(name, detail::stored_size(part.size));
  info.bytes = data_->bytes;
  if (view.n != 0)
    info.bits_per_symbol = 8 * static_cast<double>(info.bytes) / static_cast<double>(view.n);
  return info;
}

}  // namespace sufsync
