// What the files of sufsync._core share. It is the library on flat arrays, and the package around
// it converts what users pass.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/typing.h>

#include <sufsync/sufsync.hpp>

#include "host/base/message.hpp"
#include "host/python/unlocked.hpp"

namespace sufsync::python {

namespace py = pybind11;
using detail::u32;
using detail::u64;
using Numbers = py::array_t<u64, py::array::c_style>;
// The stub _core.pyi is made from the types of the functions here.
using BytesList = py::typing::List<py::bytes>;
using Keywords = py::typing::Dict<py::str, py::object>;

template <class Value>
Value parse(const std::string& keyword, const std::string& word) {
  std::string known;
  for (int number = 0; name(static_cast<Value>(number)) != "unknown"; ++number) {
    if (name(static_cast<Value>(number)) == word) return static_cast<Value>(number);
    known += (number == 0 ? "" : ", ") + std::string(name(static_cast<Value>(number)));
  }
  throw UsageError(keyword + " is " + detail::quoted(word) + ", and must be one of " + known);
}

inline QueryOptions query_options(unsigned threads, const std::string& backend,
                                  const std::string& strand = "auto") {
  return {threads, parse<Backend>("backend", backend), parse<Strand>("strand", strand)};
}

/// The edits, their percentage, and how many symbols are fixed at the start and at the end.
using Editing = std::tuple<std::optional<unsigned>, std::optional<double>, unsigned, unsigned>;
/// The threads, the backend, the strand, the mismatches, whether IUPAC's codes count, and that.
using Matching =
    std::tuple<unsigned, std::string, std::string, std::optional<unsigned>, bool, Editing>;

inline QueryOptions query_options(const Matching& matching) {
  const auto& [threads, backend, strand, mismatches, iupac, editing] = matching;
  QueryOptions how{threads, parse<Backend>("backend", backend), parse<Strand>("strand", strand),
                   mismatches, iupac};
  std::tie(how.edits, how.edit_percent, how.fixed_start, how.fixed_end) = editing;
  return how;
}

/// It throws if the user has made warnings errors.
inline void warn(const std::string& message) {
  if (PyErr_WarnEx(PyExc_UserWarning, message.c_str(), 2) != 0) throw py::error_already_set();
}

using Notices = std::vector<std::string>;

inline Notice keep_in(Notices& notices) {
  return [&](std::string_view line) { notices.emplace_back(line); };
}

inline BytesList as_list(const std::vector<std::string>& strings) {
  BytesList list;
  for (const std::string& one : strings) list.append(py::bytes(one));
  return list;
}

/// An array that takes over the vector's memory.
template <class T>
py::array_t<T> as_array(std::vector<T> values) {
  auto held = std::make_unique<std::vector<T>>(std::move(values));
  const py::capsule owner(held.get(),
                          [](void* vector) { delete static_cast<std::vector<T>*>(vector); });
  const std::vector<T>& kept = *held.release();
  return py::array_t<T>(static_cast<py::ssize_t>(kept.size()), kept.data(), owner);
}

/// A structured array with these fields, from a number for each field of each row.
inline py::array as_table(std::vector<u64> numbers, std::initializer_list<const char*> fields) {
  py::list types;
  for (const char* field : fields) types.append(py::make_tuple(field, py::dtype::of<u64>()));
  return as_array(std::move(numbers)).attr("view")(py::dtype::from_args(types));
}

/// `given` is a list, or an array of 32-bit symbols with a pattern a row. It warns of ids that an
/// index of bytes cannot hold.
Patterns patterns_of(const Index& index, const py::object& given);

void define_builds(py::module_& module);
void define_cluster(py::module_& module);
void define_corpora(py::class_<Index>& index);
void define_searches(py::class_<Index>& index);
void define_sharing(py::class_<Index>& index);

}  // namespace sufsync::python
