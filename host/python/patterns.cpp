// From the patterns of Python to those of the library.
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

using Symbols = py::array_t<u32, py::array::c_style>;

/// Whether it is a list of plain integers that are all symbols.
bool read_plain_list(py::handle item, std::vector<u32>& symbols) {
  if (PyList_CheckExact(item.ptr()) == 0) return false;
  symbols.clear();
  for (PyObject* value : std::span(PySequence_Fast_ITEMS(item.ptr()),
                                   static_cast<u64>(PyList_GET_SIZE(item.ptr())))) {
    int overflow = 0;
    const auto symbol =
        PyLong_CheckExact(value) != 0 ? PyLong_AsLongLongAndOverflow(value, &overflow) : -1;
    if (symbol >> 32 != 0) return false;
    symbols.push_back(static_cast<u32>(symbol));
  }
  return true;
}

Patterns convert_patterns(const py::object& given) {
  Patterns patterns;
  if (!py::isinstance<py::list>(given)) {
    const auto rows = given.cast<Symbols>();
    const auto length = static_cast<u64>(rows.shape(1));
    patterns.reserve(static_cast<u64>(rows.shape(0)), static_cast<u64>(rows.size()));
    for (u64 row = 0; row < static_cast<u64>(rows.shape(0)); ++row)
      patterns.add(std::span(rows.data() + row * length, length));
    return patterns;
  }
  u64 total = 0;
  for (const py::handle item : given) total += py::len_hint(item);
  patterns.reserve(py::len(given), total);
  const py::object convert = py::module_::import("sufsync._convert").attr("one_pattern");
  std::vector<u32> symbols;
  for (const py::handle item : given) {
    if (read_plain_list(item, symbols)) {
      patterns.add(symbols);
      continue;
    }
    const py::object plain =
        py::isinstance<py::bytes>(item) ? py::reinterpret_borrow<py::object>(item) : convert(item);
    if (py::isinstance<py::bytes>(plain)) {
      patterns.add(plain.cast<std::string_view>());
    } else {
      const auto array = plain.cast<Symbols>();
      patterns.add(std::span(array.data(), static_cast<u64>(array.size())));
    }
  }
  return patterns;
}

}  // namespace

Patterns patterns_of(const Index& index, const py::object& given) {
  Patterns patterns = convert_patterns(given);
  if (index.content() == Content::tokens) return patterns;
  if (auto own = index.folded(patterns)) patterns = std::move(*own);
  if (const u64 first = index.first_foreign(patterns); first != npos)
    warn("pattern " + std::to_string(first) + " " + std::string(index.why_foreign()));
  for (u64 i = 0; i < patterns.size(); ++i) {
    u32 bits = 0;
    for (const u32 symbol : patterns[i]) bits |= symbol;
    if (bits < 256 || is_empty_read(patterns[i], index.content())) continue;
    warn("pattern " + std::to_string(i) +
         " has ids above 255, and this index is of bytes; "
         "a file of tokens is built with format=\"u16\" or format=\"u32\"");
    break;
  }
  return patterns;
}

}  // namespace sufsync::python
