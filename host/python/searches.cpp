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
Patterns patterns_of(const py::object& given) {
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

template <class Work>
void without_lock(const Work& work) {
  const py::gil_scoped_release released;
  work();
}

Numbers ranks(const Index& index, const py::object& given, unsigned threads,
              const std::string& backend) {
  static_assert(sizeof(Interval) == 2 * sizeof(u64));
  const Patterns patterns = patterns_of(given);
  std::vector<Interval> found(patterns.size());
  without_lock([&] { index.ranks(patterns, found, query_options(threads, backend)); });
  return Numbers({static_cast<py::ssize_t>(found.size()), py::ssize_t{2}},
                 reinterpret_cast<const u64*>(found.data()));
}

Numbers count(const Index& index, const py::object& given, unsigned threads,
              const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(given);
  std::vector<u64> counts(patterns.size());
  without_lock([&] { index.count(patterns, counts, query_options(threads, backend, strand)); });
  return as_array(std::move(counts));
}

/// All the hits, and where each pattern's forward ones and its reverse ones end.
py::tuple locate(const Index& index, const py::object& given, u64 limit, unsigned threads,
                 const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(given);
  std::vector<u64> hits, ends;
  const auto keep = [&](u64 /*pattern*/, std::span<const u64> forward,
                        std::span<const u64> reverse) {
    for (const auto positions : {forward, reverse}) {
      hits.insert(hits.end(), positions.begin(), positions.end());
      ends.push_back(hits.size());
    }
  };
  without_lock([&] {
    index.locate_by_strand(patterns, keep, limit, query_options(threads, backend, strand));
  });
  return py::make_tuple(as_array(std::move(hits)), ends);
}

/// Four numbers for each.
Numbers mems(const Index& index, const py::object& given, u64 least, unsigned threads,
             const std::string& backend, const std::string& strand) {
  const Patterns patterns = patterns_of(given);
  std::vector<u64> rows;
  without_lock([&] {
    for (const Mem& mem : index.mems(patterns, least, query_options(threads, backend, strand)))
      rows.insert(rows.end(), {mem.pattern, mem.begin, mem.end, mem.count});
  });
  return as_array(std::move(rows));
}

/// All the symbols and their counts, where each pattern's end, and the lengths used.
py::tuple next(const Index& index, const py::object& given, u64 top, bool backoff, unsigned threads,
               const std::string& backend) {
  const Patterns patterns = patterns_of(given);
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
py::tuple read_patterns(const Index& index, const std::string& path, const std::string& format) {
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
  index.read_patterns(path, keep, parse<PatternFormat>("format", format), keep_in(notices));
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
