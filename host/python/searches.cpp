// The queries that take patterns, from Python.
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

/// `given` is a list, or an array of 32-bit symbols with a pattern a row.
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

/// The same, with a warning for ids that an index of bytes cannot hold. The pattern that is 256
/// alone is how a file's empty read comes.
Patterns patterns_of(const Index& index, const py::object& given) {
  Patterns patterns = convert_patterns(given);
  if (index.data().view.content() == detail::Content::tokens) return patterns;
  for (u64 i = 0; i < patterns.size(); ++i) {
    u32 bits = 0;
    for (const u32 symbol : patterns[i]) bits |= symbol;
    if (bits < 256 || (bits == 256 && patterns[i].size() == 1)) continue;
    const std::string said = "pattern " + std::to_string(i) +
                             " has ids above 255, and this index is of bytes; "
                             "a file of tokens is built with format=\"u16\" or format=\"u32\"";
    if (PyErr_WarnEx(PyExc_UserWarning, said.c_str(), 2) != 0) throw py::error_already_set();
    break;
  }
  return patterns;
}

Numbers ranks(const Index& index, const py::object& given, unsigned threads,
              const std::string& backend) {
  static_assert(sizeof(Interval) == 2 * sizeof(u64));
  const Patterns patterns = patterns_of(index, given);
  std::vector<Interval> found(patterns.size());
  without_lock([&] { index.ranks(patterns, found, query_options(threads, backend)); });
  return Numbers({static_cast<py::ssize_t>(found.size()), py::ssize_t{2}},
                 reinterpret_cast<const u64*>(found.data()));
}

Numbers count(const Index& index, const py::object& given, unsigned threads,
              const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<u64> counts(patterns.size());
  without_lock([&] { index.count(patterns, counts, query_options(threads, backend, strand)); });
  return as_array(std::move(counts));
}

/// All the hits, and where each pattern's forward ones and its reverse ones end.
struct KeptHits {
  std::vector<u64> hits, ends;

  void operator()(u64 /*pattern*/, std::span<const u64> forward, std::span<const u64> reverse) {
    for (const auto positions : {forward, reverse}) {
      hits.insert(hits.end(), positions.begin(), positions.end());
      ends.push_back(hits.size());
    }
  }
};

py::tuple locate(const Index& index, const py::object& given, u64 limit, unsigned threads,
                 const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(index, given);
  KeptHits kept;
  without_lock([&] {
    index.locate_by_strand(patterns, std::ref(kept), limit,
                           query_options(threads, backend, strand));
  });
  return py::make_tuple(as_array(std::move(kept.hits)), kept.ends);
}

/// Four numbers for each match. With a limit, also their hits, as from `locate`.
py::tuple mems(const Index& index, const py::object& given, u64 least, std::optional<u64> limit,
               unsigned threads, const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(index, given);
  const QueryOptions how = query_options(threads, backend, strand);
  std::vector<u64> rows;
  KeptHits kept;
  without_lock([&] {
    const std::vector<Mem> found = index.mems(patterns, least, how);
    for (const Mem& mem : found)
      rows.insert(rows.end(), {mem.pattern, mem.begin, mem.end, mem.count});
    if (limit) index.locate_mems(patterns, found, std::ref(kept), *limit, how);
  });
  return py::make_tuple(as_array(std::move(rows)), as_array(std::move(kept.hits)), kept.ends);
}

/// All the symbols and their counts, where each pattern's end, and the lengths used.
py::tuple next(const Index& index, const py::object& given, u64 top, bool backoff, unsigned threads,
               const std::string& backend) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<u32> symbols;
  std::vector<u64> counts, ends, lengths;
  const auto keep = [&](u64 /*pattern*/, u64 length, std::span<const Follower> followers) {
    for (const Follower follower : followers) {
      symbols.push_back(follower.symbol);
      counts.push_back(follower.count);
    }
    ends.push_back(counts.size());
    lengths.push_back(length);
  };
  without_lock([&] {
    index.next(patterns, keep, {top, backoff}, query_options(threads, backend));
  });
  return py::make_tuple(as_array(std::move(symbols)), as_array(std::move(counts)), ends, lengths);
}

/// The names, the patterns and the notices.
py::tuple read_patterns(const Index& index, const std::vector<std::string>& paths,
                        const std::string& format, const std::optional<std::string>& field,
                        const std::string& name_field) {
  const bool has_tokens = index.data().view.content() == detail::Content::tokens;
  Notices notices;
  py::list names;
  py::list patterns;
  const auto keep = [&](const PatternBatch& batch) {
    for (u64 i = 0; i < batch.patterns.size(); ++i) {
      const std::span<const u32> symbols = batch.patterns[i];
      names.append(py::bytes(batch.name(i)));
      if (has_tokens || std::ranges::any_of(symbols, [](u32 symbol) { return symbol > 255; })) {
        patterns.append(py::array_t<u32>(static_cast<py::ssize_t>(symbols.size()), symbols.data()));
      } else {
        patterns.append(py::bytes(std::string(symbols.begin(), symbols.end())));
      }
    }
  };
  index.read_pattern_files(
      std::vector<std::filesystem::path>(paths.begin(), paths.end()), keep,
      {parse<PatternFormat>("format", format), field.value_or(PatternOptions().field), name_field,
       field.has_value(), keep_in(notices)});
  return py::make_tuple(names, patterns, as_list(notices));
}

}  // namespace

void define_searches(py::class_<Index>& index) {
  index.def("ranks", &ranks)
      .def("count", &count)
      .def("locate", &locate)
      .def("mems", &mems)
      .def("next", &next)
      .def("read_patterns", &read_patterns);
}

}  // namespace sufsync::python
