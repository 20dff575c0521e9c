#include "host/index/contents.hpp"

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/formats/table.hpp"
#include "host/layouts/layouts.hpp"

namespace sufsync::detail {
namespace {

/// The file's values are its own constants, so that no change of an enum changes a file. Layouts
/// and input formats have theirs in their tables.
struct StoredOnly {
  Only only;
  u64 file_value;
};
constexpr std::array<StoredOnly, 3> stored_onlys{{{Only::both, 0}, {Only::sa, 1}, {Only::isa, 2}}};

/// Visits the fields that the views list themselves.
void visit_views(IndexView& view, FieldVisitor visitor) {
  visitor.child("text", view.text);
  view.structure->visit(visitor);
  if (visitor.version() == 1) return;
  u64 has_lcp = u64{view.lcp.has_value()};
  visitor.number("has_lcp", has_lcp, 0, 1);
  if (has_lcp != 0) visitor.child("lcp", view.lcp ? *view.lcp : view.lcp.emplace());
  if (visitor.version() == 2) return;
  std::optional<SearchTables>& tables = view.structure->search_tables;
  u64 has_tables = u64{tables.has_value()};
  visitor.number("has_search", has_tables, 0, 1);
  if (has_tables != 0) visitor.child("search", tables ? *tables : tables.emplace());
  if (visitor.version() >= 4) visitor.child("given", view.given);
}

class ContentsReader {
 public:
  ContentsReader(const Contents& contents, const std::filesystem::path& path)
      : contents_(contents), path_(path) {}

  [[noreturn]] void refuse(const std::string& name) const {
    throw Error(shown(path_) + ": the table of parts is damaged: " + name +
                " is missing or out of range");
  }

  [[nodiscard]] u64 number(const std::string& name) const {
    if (!contents_.numbers.contains(name)) refuse(name);
    return contents_.numbers.at(name);
  }

  [[nodiscard]] bool has_part(const std::string& name) const {
    return contents_.parts.contains(name);
  }

  /// Returns the row of a table whose file_value is the number of this name.
  template <class Table>
  [[nodiscard]] const auto& row(const std::string& name, const Table& table) const {
    const auto found =
        std::ranges::find(table, number(name), [](const auto& row) { return row.file_value; });
    if (found == table.end()) refuse(name);
    return *found;
  }

  [[nodiscard]] FieldVisitor visitor() const {
    return {contents_.version,
            [this](const std::string& name, Bytes& bytes) {
              if (!contents_.parts.contains(name)) refuse(name);
              bytes = contents_.parts.at(name);
            },
            [this](const std::string& name, u64& value, u64 least, u64 most) {
              if (number(name) < least || number(name) > most) refuse(name);
              value = number(name);
            }};
  }

 private:
  const Contents& contents_;
  const std::filesystem::path& path_;
};

/// The parts point into the origin.
void write_origin(const Origin& origin, Contents& contents) {
  const InputRules& rules = origin.rules;
  contents.numbers["text.format"] = input_format(rules.format).file_value;
  if (contents.version == 1) return;
  contents.numbers["text.found"] = input_format(origin.found).file_value;
  contents.numbers["text.is_sequence"] = u64{origin.is_sequence};
  contents.numbers["text.separator"] = rules.separator ? u64{*rules.separator} + 1 : 0;
  contents.numbers["text.decompress"] = u64{rules.decompress};
  contents.parts["text.field"] = {as_bytes(rules.field).data(), rules.field.size()};
  contents.parts["text.name_field"] = {as_bytes(rules.name_field).data(), rules.name_field.size()};
  if (contents.version == 2) return;
  contents.numbers["text.field_is_given"] = u64{rules.field_is_given};
  contents.numbers["text.skip_bad_lines"] = u64{rules.skip_bad_lines};
  contents.numbers["text.is_utf8"] = u64{origin.is_utf8};
  if (rules.fold)
    contents.parts["text.fold"] = {as_bytes(origin.unicode).data(), origin.unicode.size()};
}

Origin read_origin(const ContentsReader& reader) {
  FieldVisitor visitor = reader.visitor();
  Origin origin;
  InputRules& rules = origin.rules;
  rules.format = reader.row("text.format", input_formats()).format;
  rules.takes_indexes = visitor.version() >= 3;
  rules.enters_lists = visitor.version() >= 4;
  if (visitor.version() == 1) {
    rules.as_version_1 = true;
    origin.found = rules.format == Format::automatic ? Format::bytes : rules.format;
    origin.is_sequence = rules.format == Format::fasta;
    return origin;
  }
  const auto number = [&](std::string_view name, u64 most) {
    u64 value = 0;
    visitor.number(name, value, 0, most);
    return value;
  };
  const auto text = [&](std::string_view name) {
    Bytes bytes;
    visitor.part(name, bytes);
    return std::string(as_text({bytes.data, bytes.size}));
  };
  origin.found = reader.row("text.found", input_formats()).format;
  origin.is_sequence = number("text.is_sequence", 1) != 0;
  if (const u64 stored = number("text.separator", u64{1} << 32))
    rules.separator = static_cast<u32>(stored - 1);
  rules.decompress = number("text.decompress", 1) != 0;
  rules.field = text("text.field");
  rules.name_field = text("text.name_field");
  origin.is_utf8 = origin.found == Format::jsonl;
  if (visitor.version() == 2) return origin;
  rules.field_is_given = number("text.field_is_given", 1) != 0;
  rules.skip_bad_lines = number("text.skip_bad_lines", 1) != 0;
  origin.is_utf8 = number("text.is_utf8", 1) != 0;
  rules.fold = visitor.version() >= 4 && reader.has_part("text.fold");
  if (rules.fold) origin.unicode = text("text.fold");
  return origin;
}

}  // namespace

Contents contents_of(const IndexView& view) {
  Contents contents{view.version, view.n, {}, {}};
  contents.numbers["layout"] = layout_of(*view.structure).file_value;
  contents.numbers["only"] =
      std::ranges::find(stored_onlys, view.only, &StoredOnly::only)->file_value;
  write_origin(view.origin, contents);
  IndexView copy = view;
  copy.structure = view.structure->copy();
  visit_views(copy,
              {view.version,
               [&](const std::string& name, const Bytes& bytes) { contents.parts[name] = bytes; },
               [&](const std::string& name, u64 value, u64 /*least*/, u64 /*most*/) {
                 contents.numbers[name] = value;
               }});
  return contents;
}

IndexView view_of(const Contents& contents, const std::filesystem::path& path) {
  const ContentsReader reader(contents, path);
  IndexView view;
  view.version = contents.version;
  view.n = contents.n;
  if (view.n >= max_text_size) reader.refuse("n");
  view.structure = reader.row("layout", layouts()).blank(contents);
  view.only = reader.row("only", stored_onlys).only;
  view.structure->arrays = arrays_of(view.only);
  view.origin = read_origin(reader);
  visit_views(view, reader.visitor());

  // Loops run over these, so each must be backed by the file.
  const TextTables& text = view.text;
  if (text.records > 1 + 8 * text.record_starts.bytes.size) reader.refuse("text.records");
  if (text.files.count > text.records) reader.refuse("text.files.count");
  if (text.sigma > 8 * text.alphabet.bytes.size || (text.sigma == 0 && view.n >= text.records) ||
      text.sigma + (text.records > 1 ? 1 : 0) > max_code_count)
    reader.refuse("text.sigma");
  if (const char* field = view.structure->unbacked_field()) reader.refuse(field);
  if (const RunLengthBwt* bwt = view.structure->stored_bwt(); bwt != nullptr && bwt->rows != view.n)
    reader.refuse("search.bwt.rows");
  return view;
}

u64 file_size(const IndexView& view) {
  const Contents contents = contents_of(view);
  u64 bytes = table_size(contents);
  for (const auto& [name, part] : contents.parts) bytes += stored_size(part.size);
  return bytes;
}

}  // namespace sufsync::detail
