// The queries that give text back, from Python.
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

using Rows = py::typing::List<py::tuple>;

/// Bytes that are not UTF-8 become lone surrogates, as in os.fsdecode.
py::object as_str(std::string_view bytes) {
  PyObject* const text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogateescape");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(text);
}

/// A str, or a list of tokens.
py::object as_symbols(const Index& index, std::span<const u32> symbols) {
  if (index.content() == Content::tokens)
    return py::cast(std::vector(symbols.begin(), symbols.end()));
  return as_str(std::string(symbols.begin(), symbols.end()));
}

/// A row has a pattern's number, and then the fields of a Passage.
Rows locate_with_context(const Index& index, const py::object& given, u64 context, u64 limit,
                         const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<HitInContext> hits;
  Patterns texts;  // three for each
  const auto keep = [&](const HitInContext& hit) {
    hits.push_back(hit);
    for (const auto symbols : {hit.before, hit.match, hit.after}) texts.add(symbols);
  };
  without_lock(
      [&] { index.locate_with_context(patterns, context, keep, limit, query_options(matching)); });
  Rows rows;
  for (u64 i = 0; i < hits.size(); ++i) {
    const HitInContext& hit = hits[i];
    rows.append(py::make_tuple(hit.pattern, as_str(index.record(hit.record).name), hit.offset,
                               as_symbols(index, texts[3 * i]), as_symbols(index, texts[3 * i + 1]),
                               as_symbols(index, texts[3 * i + 2]), hit.is_reversed ? "-" : "+",
                               hit.differences));
  }
  return rows;
}

/// The fields of each Frequent, and the notices.
std::tuple<Rows, BytesList> frequent(const Index& index, u64 least, u64 top,
                                     const Matching& matching) {
  Notices notices;
  std::vector<FrequentString> all;
  without_lock(
      [&] { all = index.frequent(least, top, query_options(matching), keep_in(notices)); });
  Rows rows;
  for (const FrequentString& one : all)
    rows.append(
        py::make_tuple(one.count, one.records, one.symbols.size(), as_symbols(index, one.symbols)));
  return {rows, as_list(notices)};
}

py::object fold(const Index& index, const py::object& given) {
  return as_symbols(index, patterns_of(index, given)[0]);
}

}  // namespace

void define_corpora(py::class_<Index>& index) {
  index.def("locate_with_context", &locate_with_context)
      .def("frequent", &frequent)
      .def("fold", &fold);
}

}  // namespace sufsync::python
