// Building from Python.
#include <chrono>
#include <thread>

#include "host/base/amounts.hpp"
#include "host/construct/build.hpp"
#include "host/input/pieces.hpp"
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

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
  plain("lcp", options.lcp);
  plain("force", options.force);
  plain("field", options.field);
  plain("name_field", options.name_field);
  plain("separator", options.separator);
  plain("decompress", options.decompress);
  plain("field_is_given", options.field_is_given);
  plain("fast_search", options.fast_search);
  plain("name_by_file", options.name_by_file);
  return options;
}

/// It builds on this thread, whose current GPU is the one that the user chose. Python runs signal
/// handlers only here too, so this thread's reports of progress check for them. Returns the index
/// and the notices.
py::tuple build(const py::dict& given, const std::function<Index(const BuildOptions&)>& work) {
  using Clock = std::chrono::steady_clock;
  Notices notices;
  BuildOptions options = build_options(given);
  options.notice = keep_in(notices);
  std::exception_ptr interruption;
  std::optional<Unlocked> unlocked;
  options.progress = [&, caller = std::this_thread::get_id(), last = Clock::now()](
                         std::string_view /*stage*/, double /*done*/) mutable {
    if (interruption) throw Error("interrupted");
    if (std::this_thread::get_id() != caller || Clock::now() - last < std::chrono::milliseconds(50))
      return;
    unlocked->with_lock([&] {
      if (PyErr_CheckSignals() != 0)
        interruption = std::make_exception_ptr(py::error_already_set());
    });
    last = Clock::now();
  };
  std::optional<Index> index;
  std::exception_ptr failure;
  unlocked.emplace();
  try {
    index = work(options);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  unlocked.reset();
  if (interruption || failure) std::rethrow_exception(interruption ? interruption : failure);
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
  const Unlocked unlocked;
  const detail::CutInput cut = detail::cut_input({path, ""}, rules, size);
  std::vector<std::array<u64, 4>> slices;
  slices.reserve(cut.pieces.size());
  for (const auto& [slice, symbols] : cut.pieces)
    slices.push_back({slice.begin.offset, slice.begin.count, slice.end, symbols});
  return {static_cast<int>(cut.format.content), slices};
}

}  // namespace

void define_builds(py::module_& module) {
  module.def("build_symbols", &build_symbols<detail::u8>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<detail::u16>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<u32>, py::arg().noconvert(), py::arg());
  module.def("list_inputs", &list_inputs);
  module.def("cut_input", &cut_input);
  module.def("build_pieces", &build_pieces);
  module.def("parse_size", &detail::parse_size);
}

}  // namespace sufsync::python
