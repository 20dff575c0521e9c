// A folder of shards whose questions Dask carries. They travel as plain tuples and arrays.
#include "host/file/manifest.hpp"
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

using Symbols = py::array_t<u32, py::array::c_style>;
/// All the symbols, and each pattern's length.
using Batch = std::tuple<Symbols, Numbers>;
/// The fields of a Question, without its shard and its patterns.
using Asked = std::tuple<std::string, Numbers, Matching, bool, bool>;

Batch batch_of(const Patterns& patterns) {
  std::vector<u32> symbols;
  std::vector<u64> lengths;
  for (u64 i = 0; i < patterns.size(); ++i) {
    symbols.insert(symbols.end(), patterns[i].begin(), patterns[i].end());
    lengths.push_back(patterns[i].size());
  }
  return {as_array(std::move(symbols)), as_array(std::move(lengths))};
}

template <class T>
std::span<const T> span_of(const py::array_t<T, py::array::c_style>& array) {
  return {array.data(), static_cast<u64>(array.size())};
}

/// ask(batch, {shard: question}) returns a list of replies.
Index open_on_cluster(const std::string& folder, const std::string& manifest,
                      const py::object& ask) {
  // Only its last copy touches the interpreter, when the index is freed.
  const auto function = std::make_shared<py::object>(ask);
  const auto carry = [function](std::span<const cluster::Question> questions) {
    std::vector<cluster::Reply> replies;
    if (questions.empty()) return replies;
    const py::gil_scoped_acquire locked;
    py::dict asked;
    for (const cluster::Question& one : questions) {
      const QueryOptions& how = one.how;
      const Matching matching(how.threads, name(how.backend), name(how.strand), how.mismatches,
                              how.iupac,
                              Editing{how.edits, how.edit_percent, how.fixed_start, how.fixed_end});
      asked[py::int_(one.shard)] =
          Asked(one.job, as_array(one.numbers), matching, one.is_sequence, one.has_strands);
    }
    for (const py::handle reply : (*function)(batch_of(*questions.front().patterns), asked)) {
      const auto numbers = reply.cast<Numbers>();
      replies.emplace_back(numbers.data(), numbers.data() + numbers.size());
    }
    return replies;
  };
  const Unlocked unlocked;
  return cluster::open(folder, manifest, carry);
}

Numbers answer_question(const Index& shard, const Batch& batch, const Asked& asked) {
  Patterns patterns;
  std::span<const u32> rest = span_of(std::get<0>(batch));
  for (const u64 length : span_of(std::get<1>(batch))) {
    if (length > rest.size()) throw UsageError("a batch has fewer symbols than its patterns");
    patterns.add(rest.first(length));
    rest = rest.subspan(length);
  }
  const auto& [job, numbers, matching, is_sequence, has_strands] = asked;
  const cluster::Question question{job,
                                   0,
                                   &patterns,
                                   {numbers.data(), numbers.data() + numbers.size()},
                                   query_options(matching),
                                   is_sequence,
                                   has_strands};
  cluster::Reply reply;
  without_lock([&] { reply = cluster::answer(shard, question); });
  return as_array(std::move(reply));
}

/// Each shard's file and size, and each input's path and name.
auto read_manifest(const std::string& folder, const std::string& text) {
  const detail::Manifest manifest = detail::parse_manifest(text, folder);
  std::vector<std::tuple<py::bytes, u64>> shards;
  std::vector<std::tuple<py::bytes, py::bytes>> paths;
  shards.reserve(manifest.shards.size());
  paths.reserve(manifest.paths.size());
  for (const detail::Manifest::Shard& shard : manifest.shards)
    shards.emplace_back(shard.file, shard.n);
  for (const auto& [path, name] : manifest.paths) paths.emplace_back(path, name);
  return std::tuple(shards, paths);
}

}  // namespace

void define_cluster(py::module_& module) {
  module.def("open_on_cluster", &open_on_cluster);
  module.def("answer_question", &answer_question);
  module.def("read_manifest", &read_manifest);
}

}  // namespace sufsync::python
