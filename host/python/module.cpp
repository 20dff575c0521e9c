// sufsync._core: the library on flat arrays. The package around it converts what users pass.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <future>

#include <sufsync/sufsync.hpp>

#include "host/base/amounts.hpp"
#include "host/base/message.hpp"
#include "host/construct/build.hpp"
#include "host/index/index_data.hpp"
#include "host/input/pieces.hpp"

namespace sufsync::python {
namespace {

namespace py = pybind11;
using detail::u32;
using detail::u64;
using Numbers = py::array_t<u64, py::array::c_style>;

template <class Value>
Value parse(const std::string& keyword, const std::string& word) {
  std::string known;
  for (int number = 0; name(static_cast<Value>(number)) != "unknown"; ++number) {
    if (name(static_cast<Value>(number)) == word) return static_cast<Value>(number);
    known += (number == 0 ? "" : ", ") + std::string(name(static_cast<Value>(number)));
  }
  throw UsageError(keyword + " is " + detail::quoted(word) + ", and must be one of " + known);
}

QueryOptions query_options(unsigned threads, const std::string& backend) {
  return {threads, parse<Backend>("backend", backend)};
}

BuildOptions build_options(const py::dict& given) {
  const auto word = [&]<class Value>(const char* key, Value& value) {
    value = parse<Value>(key, given[key].cast<std::string>());
  };
  const auto plain = [&]<class Value>(const char* key, Value& value) {
    value = given[key].cast<Value>();
  };
  BuildOptions options;
  word("format", options.format);
  word("layout", options.layout);
  word("prefix", options.prefix);
  word("only", options.only);
  word("backend", options.backend);
  plain("max_bits", options.max_bits);
  plain("tau", options.tau);
  plain("levels", options.levels);
  plain("stride", options.stride);
  plain("threads", options.threads);
  plain("memory", options.memory);
  plain("force", options.force);
  plain("field", options.field);
  plain("name_field", options.name_field);
  plain("separator", options.separator);
  plain("decompress", options.decompress);
  return options;
}

using Notices = std::vector<std::string>;

Notice keep_in(Notices& notices) {
  return [&](std::string_view line) { notices.emplace_back(line); };
}

py::list as_list(const std::vector<std::string>& strings) {
  py::list list;
  for (const std::string& one : strings) list.append(py::bytes(one));
  return list;
}

/// Python runs signal handlers only on its main thread, so that one watches while another builds.
/// Returns the index and the notices.
py::tuple build(const py::dict& given, const std::function<Index(const BuildOptions&)>& work) {
  std::atomic<bool> interrupted = false;
  Notices notices;
  BuildOptions options = build_options(given);
  options.notice = keep_in(notices);
  options.progress = [&](std::string_view /*stage*/, double /*done*/) {
    if (interrupted) throw Error("interrupted");
  };
  std::future<Index> built = std::async(std::launch::async, work, options);
  for (bool ready = false; !ready;) {
    if (!interrupted) interrupted = PyErr_CheckSignals() != 0;
    const py::gil_scoped_release released;
    ready = built.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  }
  if (interrupted) throw py::error_already_set();
  Index index = built.get();
  return py::make_tuple(index, as_list(notices));
}

template <class Symbol>
py::tuple build_symbols(const py::array_t<Symbol, py::array::c_style>& text,
                        const py::dict& given) {
  const std::span<const Symbol> symbols(text.data(), static_cast<u64>(text.size()));
  return build(given, [&](const BuildOptions& options) { return Index::build(symbols, options); });
}

/// A path, a name, and a slice: its offset, the count before it, and its end.
using Piece = std::tuple<std::string, std::string, u64, u64, u64>;

py::tuple build_pieces(const std::vector<Piece>& pieces, const py::dict& given) {
  std::vector<detail::Input> inputs;
  inputs.reserve(pieces.size());
  for (const auto& [path, name, offset, count, end] : pieces)
    inputs.push_back({path, name, {{offset, count}, end}});
  return build(given,
               [&](const BuildOptions& options) { return build_from_inputs(inputs, options); });
}

py::tuple list_inputs(const std::vector<std::string>& names) {
  Notices notices;
  detail::Notes notes(keep_in(notices));
  py::list listed;
  for (const detail::Input& input :
       list_inputs(std::vector<std::filesystem::path>(names.begin(), names.end()), notes))
    listed.append(py::make_tuple(py::bytes(input.path.native()), py::bytes(input.name)));
  notes.finish();
  return py::make_tuple(listed, as_list(notices));
}

/// What the file holds, and each slice with its size.
std::pair<int, std::vector<std::array<u64, 4>>> cut_input(const std::string& path, u64 size,
                                                          const py::dict& given) {
  const auto rules = detail::InputRules::of(build_options(given));
  const py::gil_scoped_release released;
  const detail::CutInput cut = detail::cut_input({path, ""}, rules, size);
  std::vector<std::array<u64, 4>> slices;
  slices.reserve(cut.pieces.size());
  for (const auto& [slice, symbols] : cut.pieces)
    slices.push_back({slice.begin.offset, slice.begin.count, slice.end, symbols});
  return {static_cast<int>(cut.format.content), slices};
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

/// Each item is bytes, or an array of 32-bit symbols.
Patterns patterns_of(const py::list& items) {
  Patterns patterns;
  for (const py::handle item : items) {
    if (py::isinstance<py::bytes>(item)) {
      patterns.add(item.cast<std::string_view>());
    } else {
      const auto symbols = item.cast<py::array_t<u32, py::array::c_style>>();
      patterns.add(std::span(symbols.data(), static_cast<u64>(symbols.size())));
    }
  }
  return patterns;
}

Numbers answer(const Index& index, bool inverse, const Numbers& queries, unsigned threads,
               const std::string& backend) {
  Numbers answers(queries.size());
  const std::span<const u64> in(queries.data(), static_cast<u64>(queries.size()));
  const std::span<u64> out(answers.mutable_data(), in.size());
  {
    const py::gil_scoped_release released;
    inverse ? index.isa(in, out, query_options(threads, backend))
            : index.sa(in, out, query_options(threads, backend));
  }
  return answers;
}

Numbers ranks(const Index& index, const py::list& items, unsigned threads,
              const std::string& backend) {
  static_assert(sizeof(Interval) == 2 * sizeof(u64));
  const Patterns patterns = patterns_of(items);
  std::vector<Interval> found(patterns.size());
  {
    const py::gil_scoped_release released;
    index.ranks(patterns, found, query_options(threads, backend));
  }
  return Numbers({static_cast<py::ssize_t>(found.size()), py::ssize_t{2}},
                 reinterpret_cast<const u64*>(found.data()));
}

/// All the hits, and where each pattern's end.
py::tuple locate(const Index& index, const py::list& items, u64 limit, unsigned threads,
                 const std::string& backend) {
  const Patterns patterns = patterns_of(items);
  std::vector<u64> hits;
  std::vector<u64> ends;
  {
    const py::gil_scoped_release released;
    const auto keep = [&](u64 /*pattern*/, std::span<const u64> positions) {
      hits.insert(hits.end(), positions.begin(), positions.end());
      ends.push_back(hits.size());
    };
    index.locate(patterns, keep, limit, query_options(threads, backend));
  }
  return py::make_tuple(Numbers(static_cast<py::ssize_t>(hits.size()), hits.data()), ends);
}

py::object extract(const Index& index, u64 begin, u64 end) {
  if (index.data().view.text.symbol_bytes == 1) {
    std::string text;
    {
      const py::gil_scoped_release released;
      text = index.extract(begin, end);
    }
    return py::bytes(text);
  }
  const Interval range{begin, end};
  py::array_t<u32> tokens(static_cast<py::ssize_t>(range.size()));
  const std::span<u32> out(tokens.mutable_data(), range.size());
  {
    const py::gil_scoped_release released;
    index.extract({&range, 1}, out);
  }
  return tokens;
}

py::dict info(const Index& index) {
  using namespace py::literals;
  const Info info = index.info();
  return py::dict("n"_a = info.n, "sigma"_a = info.sigma, "records"_a = info.records,
                  "layout"_a = name(info.layout), "tau"_a = info.tau, "stride"_a = info.stride,
                  "levels"_a = info.levels, "only"_a = name(info.only), "bytes"_a = info.bytes,
                  "bits_per_symbol"_a = info.bits_per_symbol,
                  "format_version"_a = info.format_version,
                  "input_format"_a = detail::found_name(info.input_format),
                  "parts"_a = py::dict(py::cast(info.parts)));
}

void define(py::module_& module) {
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
  const py::call_guard<py::gil_scoped_release> released;
  py::class_<Index>(module, "Index")
      .def("size", &Index::size)
      .def("info", &info)
      .def(
          "save", [](const Index& index, const std::string& path) { index.save(path); }, released)
      .def("one", [](const Index& index, bool inverse,
                     u64 query) { return inverse ? index.isa(query) : index.sa(query); })
      .def("answer", &answer)
      .def("ranks", &ranks)
      .def("locate", &locate)
      .def("extract", &extract)
      .def("record",
           [](const Index& index, u64 number) {
             const Record record = index.record(number);
             return py::make_tuple(py::bytes(record.name), record.positions.begin,
                                   record.positions.end);
           })
      .def("region",
           [](const Index& index, const std::string& word) {
             Notices notices;
             const Interval region = index.region(word, keep_in(notices));
             return py::make_tuple(region.begin, region.end, as_list(notices));
           })
      .def("read_patterns", &read_patterns)
      .def("record_at", &Index::record_at)
      .def("find_record", &Index::find_record);
  module.def(
      "open",
      [](const std::string& path, bool check) {
        return Index::open(path, {!check, check, 0});
      },
      released);
  module.def("build_symbols", &build_symbols<detail::u8>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<detail::u16>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<u32>, py::arg().noconvert(), py::arg());
  module.def("list_inputs", &list_inputs);
  module.def("cut_input", &cut_input);
  module.def("build_pieces", &build_pieces);
  module.def("parse_size", &detail::parse_size);
}

}  // namespace
}  // namespace sufsync::python

PYBIND11_MODULE(_core, module) { sufsync::python::define(module); }
