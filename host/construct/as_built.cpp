#include "host/construct/as_built.hpp"

#include "host/index/folder.hpp"

namespace sufsync::detail {
namespace {

/// Calls visit(data) for a file, or for each shard of a folder.
template <class Visit>
void for_files(const IndexData& index, const Visit& visit) {
  if (!index.folder) return visit(index);
  for (u64 shard = 0; shard < index.folder->size(); ++shard) visit(*(*index.folder)[shard].data);
}

/// An index keeps the format that its inputs turned out to have, which a later file need not. Only
/// those that are never found by content must have been given. A text from memory is bytes too, but
/// has no file.
Format given_format(const IndexData& index) {
  const Format format = index.view.origin.rules.format;
  if (format == Format::bytes)
    return index.records.file_of(0).value_or("").empty() ? Format::automatic : format;
  return format == Format::lines || format == Format::u16 || format == Format::u32
             ? format
             : Format::automatic;
}

}  // namespace

bool has_no_record(const IndexData& index) {
  return index.view.n == 0 && index.records[0].name.empty();
}

std::vector<std::string> file_names(const IndexData& index, const std::string& unknown) {
  std::vector<std::string> names;
  const auto add = [&](std::string_view name) {
    if (names.empty() || names.back() != name) names.emplace_back(name);
  };
  if (has_no_record(index)) return names;
  for_files(index, [&](const IndexData& own) {
    const FileTables& files = own.view.text.files;
    if (files.count == 0) add(unknown);
    for (u64 file = 0; file < files.count; ++file) add(files.name(file));
  });
  return names;
}

bool is_named_by_file(const IndexData& index) {
  bool any = false;
  for_files(index, [&](const IndexData& own) {
    const FileTables& files = own.view.text.files;
    for (u64 file = 0; file < files.count; ++file) any = any || files.is_prefix.get(file) != 0;
  });
  return any;
}

BuildOptions flags_of(const IndexData& index) {
  const IndexView& view = index.view;
  const InputRules& rules = view.origin.rules;
  BuildOptions flags;
  flags.format = given_format(index);
  std::tie(flags.field, flags.field_is_given, flags.name_field) =
      std::tie(rules.field, rules.field_is_given, rules.name_field);
  std::tie(flags.separator, flags.decompress, flags.skip_bad_lines) =
      std::tie(rules.separator, rules.decompress, rules.skip_bad_lines);
  flags.name_by_file = is_named_by_file(index);
  flags.fold = rules.fold;
  flags.only = view.only;
  flags.lcp = view.lcp.has_value();
  const IndexView& last =
      index.folder ? (*index.folder)[index.folder->size() - 1].data->view : view;
  last.given.give_to(flags);
  if (last.version >= 4) return flags;
  Info info;
  last.structure->describe(info);
  if (info.prefix == PrefixStructure::wavelet) flags.prefix = info.prefix;
  const bool has_tables = last.structure->search_tables.has_value();
  if (last.version == 3 && has_tables != stores_search_tables(flags, info.layout))
    flags.fast_search = has_tables;
  return flags;
}

}  // namespace sufsync::detail
