// sufsync._core, and the queries of an Index that take no patterns.
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

/// `query` is 0 for SA, 1 for ISA and 2 for LCP.
Numbers answer(const Index& index, int query, const Numbers& queries, unsigned threads,
               const std::string& backend) {
  Numbers answers(queries.size());
  const std::span<const u64> in(queries.data(), static_cast<u64>(queries.size()));
  const std::span<u64> out(answers.mutable_data(), in.size());
  {
    const Unlocked unlocked;
    const QueryOptions how = query_options(threads, backend);
    query == 0 ? index.sa(in, out, how)
               : (query == 1 ? index.isa(in, out, how) : index.lcp(in, out, how));
  }
  return answers;
}

u64 answer_one(const Index& index, int query, u64 value) {
  return query == 0 ? index.sa(value) : (query == 1 ? index.isa(value) : index.lcp(value));
}

py::array repeats(const Index& index, u64 least, bool keep_first, const Matching& matching) {
  const QueryOptions how = query_options(matching);
  if (keep_first && how.strand == Strand::both)
    throw UsageError("keep_first does not go with both strands");
  std::vector<u64> rows;
  {
    const Unlocked unlocked;
    const auto keep = [&](const Repeat& repeat) {
      rows.insert(rows.end(), {repeat.record, repeat.begin, repeat.end});
    };
    how.strand == Strand::both ? index.repeats_on_both_strands(least, keep, how)
                               : index.repeats(least, keep, keep_first, how);
  }
  return as_table(std::move(rows), {"record", "begin", "end"});
}

std::variant<py::bytes, py::array_t<u32>> extract(const Index& index, u64 begin, u64 end) {
  if (index.content() != Content::tokens) {
    std::string text;
    {
      const Unlocked unlocked;
      text = index.extract(begin, end);
    }
    return py::bytes(text);
  }
  const Interval range{begin, end};
  py::array_t<u32> tokens(static_cast<py::ssize_t>(range.size()));
  const std::span<u32> out(tokens.mutable_data(), range.size());
  {
    const Unlocked unlocked;
    index.extract({&range, 1}, out);
  }
  return tokens;
}

Keywords info(const Index& index) {
  using namespace py::literals;
  const Info info = index.info();
  py::dict facts(
      "n"_a = info.n, "sigma"_a = info.sigma, "records"_a = info.records,
      "layout"_a = name(info.layout), "tau"_a = info.tau, "stride"_a = info.stride,
      "lcp"_a = info.lcp, "fast_search"_a = info.fast_search, "searchable"_a = info.searchable,
      "levels"_a = info.levels, "only"_a = name(info.only), "bytes"_a = info.bytes,
      "bits_per_symbol"_a = info.bits_per_symbol, "format_version"_a = info.format_version,
      "input_format"_a = info.input_format_name(), "parts"_a = py::dict(py::cast(info.parts)));
  if (!info.fold.empty()) facts["fold"] = info.fold;
  if (info.shards != 0) facts["shards"] = info.shards;
  return facts;
}

void define(py::module_& module) {
  module.attr("__version__") = SUFSYNC_VERSION;
  static const py::handle error = py::exception<Error>(module, "Error", PyExc_ValueError).release();
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Error& failure) {
      // A message may quote bytes that are not UTF-8.
      const py::object message =
          py::bytes(failure.what()).attr("decode")("utf-8", "backslashreplace");
      PyErr_SetObject(
          dynamic_cast<const RangeError*>(&failure) != nullptr ? PyExc_IndexError : error.ptr(),
          message.ptr());
    }
  });
  const py::call_guard<Unlocked> released;
  py::class_<Index> index_class(module, "Index");
  define_searches(index_class);
  define_sharing(index_class);
  define_corpora(index_class);
  index_class.def("size", &Index::size)
      .def("has_tokens", [](const Index& index) { return index.content() == Content::tokens; })
      .def("info", &info)
      .def("shards",
           [](const Index& index) {
             BytesList paths;
             for (const std::filesystem::path& path : index.shards())
               paths.append(py::bytes(path.native()));
             return paths;
           })
      .def(
          "save", [](const Index& index, const std::string& path) { index.save(path); }, released)
      .def("one", &answer_one)
      .def("repeats", &repeats)
      .def("answer", &answer)
      .def("extract", &extract)
      .def("record",
           [](const Index& index, u64 number) {
             const Record record = index.record(number);
             return std::tuple(py::bytes(record.name), record.positions.begin,
                               record.positions.end);
           })
      .def("region",
           [](const Index& index, const std::string& word) {
             Notices notices;
             const Interval region = index.region(word, keep_in(notices));
             return std::tuple(region.begin, region.end, as_list(notices));
           })
      .def("record_file",
           [](const Index& index, u64 number) { return py::bytes(index.record_file(number)); })
      .def("record_at", &Index::record_at)
      .def("records", &Index::records)
      .def("find_label", &Index::find_label);
  module.def(
      "open",
      [](const std::string& path, bool check, u64 memory) {
        return Index::open(path, {!check, check, 0, memory});
      },
      released);
  define_builds(module);
  define_cluster(module);
}

}  // namespace
}  // namespace sufsync::python

PYBIND11_MODULE(_core, module) { sufsync::python::define(module); }
