// Building from Python.
#include <chrono>
#include <thread>

#include "host/base/amounts.hpp"
#include "host/base/memory.hpp"
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

BuildOptions build_options(const Keywords& given) {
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
  plain("name_field_is_given", options.name_field_is_given);
  plain("fast_search", options.fast_search);
  plain("fold", options.fold);
  plain("name_by_file", options.name_by_file);
  plain("skip_bad_lines", options.skip_bad_lines);
  if (given.contains("shard_size")) plain("shard_size", options.shard_size);
  return options;
}

/// An index, and the notices of its build.
using Built = std::tuple<Index, BytesList>;

/// Runs the steps of one build. They run on the calling thread, whose current GPU is the one that
/// the user chose. Python runs signal handlers only there too, so that thread's reports of progress
/// check for them.
class BuildSteps {
 public:
  explicit BuildSteps(const Keywords& given) : options_(build_options(given)) {
    options_.notice = keep_in(notices_);
    options_.progress = [this](std::string_view /*stage*/, double /*done*/) { check_signals(); };
  }
  BuildSteps(const BuildSteps&) = delete;
  BuildSteps& operator=(const BuildSteps&) = delete;

  [[nodiscard]] const BuildOptions& options() const { return options_; }

  /// Runs a step without the interpreter's lock.
  void run(const std::function<void()>& work) {
    std::exception_ptr failure;
    caller_ = std::this_thread::get_id();
    unlocked_.emplace();
    try {
      work();
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    unlocked_.reset();
    if (interruption_ || failure) std::rethrow_exception(interruption_ ? interruption_ : failure);
  }

  [[nodiscard]] BytesList notices() const { return as_list(notices_); }

  Built finish(const std::function<Index()>& work) {
    std::optional<Index> index;
    run([&] { index = work(); });
    return {index.value(), notices()};
  }

 private:
  using Clock = std::chrono::steady_clock;

  void check_signals() {
    if (interruption_) throw Error("interrupted");
    if (std::this_thread::get_id() != caller_ || !unlocked_ ||
        Clock::now() - last_ < std::chrono::milliseconds(50))
      return;
    unlocked_->with_lock([&] {
      if (PyErr_CheckSignals() != 0)
        interruption_ = std::make_exception_ptr(py::error_already_set());
    });
    last_ = Clock::now();
  }

  BuildOptions options_;
  Notices notices_;
  std::thread::id caller_;
  std::optional<Unlocked> unlocked_;
  std::exception_ptr interruption_;
  Clock::time_point last_ = Clock::now();
};

template <class Symbol>
using SymbolArray = py::array_t<Symbol, py::array::c_style>;

template <class Symbol>
Built build_symbols(const SymbolArray<Symbol>& text, const Keywords& given) {
  const std::span<const Symbol> symbols(text.data(), static_cast<u64>(text.size()));
  BuildSteps steps(given);
  return steps.finish([&] { return Index::build(symbols, steps.options()); });
}

/// The fields of an InputPart.
using Part = std::tuple<std::string, std::string, u64, u64, u64>;

std::vector<InputPart> files_of(const std::vector<Part>& parts) {
  std::vector<InputPart> files;
  files.reserve(parts.size());
  for (const auto& [path, name, begin, before, end] : parts)
    files.push_back({path, name, begin, before, end});
  return files;
}

class RecordBuilder {
 public:
  using Name = const std::optional<std::string>&;

  explicit RecordBuilder(const Keywords& given) : steps_(given), builder_(steps_.options()) {}
  /// For a folder of shards or, with `adds`, for more records of a saved index.
  RecordBuilder(const Keywords& given, const std::string& path, bool adds)
      : steps_(given), has_path_(true) {
    steps_.run([&] {
      builder_ = (adds ? Builder::adding_to : Builder::for_folder)(path, steps_.options());
    });
  }

  void add_bytes(const py::bytes& bytes, Name name) {
    add([&, view = std::string_view(bytes)] { builder_.add(view, name); });
  }
  void add_text(const py::bytes& text, Name name) {
    add([&, view = std::string_view(text)] { builder_.add_text(view, name); });
  }
  template <class Symbol>
  void add_symbols(const SymbolArray<Symbol>& symbols, Name name) {
    add([&, view = std::span<const Symbol>(symbols.data(), static_cast<u64>(symbols.size()))] {
      builder_.add(view, name);
    });
  }
  void start_file(const std::string& name) { builder_.start_file(name); }

  void add_files(const std::vector<Part>& parts) {
    const std::vector<InputPart> files = files_of(parts);
    steps_.run([&] { builder_.add_files(files); });
  }

  /// Returns the files' names, the field, and the name's field.
  auto plan_files(const std::vector<Part>& parts) {
    const FilePlan plan = builder_.plan_files(files_of(parts));
    BytesList names;
    for (const InputPart& file : plan.files) names.append(py::bytes(file.name));
    return std::tuple(names, py::bytes(plan.field), py::bytes(plan.name_field));
  }

  Built build() {
    return steps_.finish([&] { return builder_.build(); });
  }
  BytesList save() {
    steps_.run([&] { builder_.save(); });
    return steps_.notices();
  }
  /// Lets go of the index's lock, though an exception may still refer to this object.
  void close() { builder_ = Builder(); }

 private:
  /// Any record may start the build of a shard.
  template <class Work>
  void add(const Work& work) {
    has_path_ ? steps_.run(work) : work();
  }

  BuildSteps steps_;
  Builder builder_;
  bool has_path_ = false;
};

void commit_shards(const std::string& folder, const std::vector<std::string>& files,
                   const std::vector<Part>& inputs, const Keywords& given) {
  BuildSteps steps(given);
  const std::vector<InputPart> named = files_of(inputs);
  steps.run([&] { cluster::commit(folder, files, named, steps.options()); });
}

/// `index` is left out, if it is given.
auto list_files(const std::vector<std::string>& names, const std::string& index) {
  Notices notices;
  std::vector<std::tuple<py::bytes, py::bytes>> listed;
  for (const InputPart& input : list_inputs_for(
           index, std::vector<std::filesystem::path>(names.begin(), names.end()), keep_in(notices)))
    listed.emplace_back(input.path.native(), input.name);
  return std::tuple(listed, as_list(notices));
}

/// What the file holds, and where each of its parts lies, with its size.
std::pair<int, std::vector<std::array<u64, 4>>> cut_file(const std::string& path, u64 size,
                                                         const Keywords& given) {
  const BuildOptions options = build_options(given);
  const Unlocked unlocked;
  const InputCuts cuts = cut_input({path, ""}, size, options);
  std::vector<std::array<u64, 4>> parts;
  parts.reserve(cuts.parts.size());
  for (const InputPart& part : cuts.parts)
    parts.push_back({part.begin, part.before, part.end, cuts.sizes[parts.size()]});
  return {static_cast<int>(cuts.content), parts};
}

}  // namespace

void define_builds(py::module_& module) {
  module.def("build_symbols", &build_symbols<detail::u8>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<detail::u16>, py::arg().noconvert(), py::arg());
  module.def("build_symbols", &build_symbols<u32>, py::arg().noconvert(), py::arg());
  py::class_<RecordBuilder>(module, "Builder")
      .def(py::init<const Keywords&>())
      .def(py::init<const Keywords&, const std::string&, bool>())
      .def("add_bytes", &RecordBuilder::add_bytes)
      .def("add_text", &RecordBuilder::add_text)
      .def("add_symbols", &RecordBuilder::add_symbols<detail::u8>, py::arg().noconvert(), py::arg())
      .def("add_symbols", &RecordBuilder::add_symbols<detail::u16>, py::arg().noconvert(),
           py::arg())
      .def("add_symbols", &RecordBuilder::add_symbols<u32>, py::arg().noconvert(), py::arg())
      .def("start_file", &RecordBuilder::start_file)
      .def("add_files", &RecordBuilder::add_files)
      .def("plan_files", &RecordBuilder::plan_files)
      .def("save", &RecordBuilder::save)
      .def("close", &RecordBuilder::close)
      .def("build", &RecordBuilder::build);
  module.def("commit_shards", &commit_shards);
  module.def("parse_shard_size", &detail::parse_shard_size);
  module.def("parse_edits", [](const std::string& given) {
    QueryOptions how;
    detail::parse_edits(given, how);
    return std::tuple(how.edits, how.edit_percent);
  });
  module.def("list_inputs", &list_files);
  module.def("cut_input", &cut_file);
  module.def("free_memory", &detail::machine_memory);
  module.def("parse_size", &detail::parse_size);
}

}  // namespace sufsync::python
