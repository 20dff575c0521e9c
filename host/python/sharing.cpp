// cover, windows and mums, from Python.
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

using Names = std::vector<std::string>;
/// The fields of CoverOptions.
using Covering = std::tuple<u64, std::optional<std::string>, u64, double, bool, bool>;

std::optional<Holder> holder_kind(const std::optional<std::string>& by) {
  return by ? std::optional(parse<Holder>("by", *by)) : std::nullopt;
}

CoverOptions cover_options(const Covering& covering) {
  const auto& [least, by, most, share, best, invert] = covering;
  return {least, holder_kind(by), most, share, best, invert};
}

py::array cover(const Index& index, const py::object& given, const Covering& covering,
                const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  const CoverOptions options = cover_options(covering);
  std::vector<u64> rows;
  const auto keep = [&](u64 pattern, std::span<const Holding> holdings) {
    for (const auto [holder, covered] : holdings) {
      rows.insert(rows.end(), {pattern, pattern_length(patterns[pattern], index.content())});
      if (options.by) rows.push_back(holder);
      rows.push_back(covered);
    }
  };
  without_lock([&] { index.cover(patterns, keep, options, query_options(matching)); });
  return options.by ? as_table(std::move(rows), {"pattern", "length", "holder", "covered"})
                    : as_table(std::move(rows), {"pattern", "length", "covered"});
}

py::array cover_summary(const Index& index, const py::object& given, const Covering& covering,
                        const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<Votes> votes;
  without_lock([&] {
    index.cover_summary(patterns, votes, cover_options(covering), query_options(matching));
  });
  std::vector<u64> rows;
  for (u64 holder = 0; holder < votes.size(); ++holder)
    rows.insert(rows.end(), {holder, votes[holder].alone, votes[holder].tied});
  return as_table(std::move(rows), {"holder", "alone", "tied"});
}

py::array cover_spans(const Index& index, const py::object& given, const Covering& covering,
                      const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<u64> rows;
  const auto keep = [&](u64 pattern, std::span<const Interval> spans) {
    for (const auto [begin, end] : spans) rows.insert(rows.end(), {pattern, begin, end});
  };
  without_lock(
      [&] { index.cover_spans(patterns, keep, cover_options(covering), query_options(matching)); });
  return as_table(std::move(rows), {"pattern", "begin", "end"});
}

/// `given` is None for the index's own records.
py::array windows(const Index& index, const py::object& given, u64 length, const std::string& by,
                  const std::optional<std::string>& of, const std::tuple<bool, bool, bool>& flags,
                  const std::tuple<Names, Names, Names>& names, const Matching& matching) {
  WindowOptions options{length, parse<Holder>("by", by), of};
  std::tie(options.holders, options.unique, options.in_all) = flags;
  std::tie(options.in, options.not_in, options.only_in) = names;
  const bool is_own = given.is_none();
  const Patterns patterns = is_own ? Patterns() : patterns_of(index, given);
  std::vector<u64> rows;
  const auto keep = [&](const WindowRow& row) {
    rows.insert(rows.end(), {row.sequence, row.begin, row.end});
    if (!options.has_conditions()) rows.push_back(row.count);
  };
  without_lock([&] {
    const QueryOptions how = query_options(matching);
    is_own ? index.text_windows(keep, options, how) : index.windows(patterns, keep, options, how);
  });
  const char* const sequence = is_own ? "record" : "pattern";
  return options.has_conditions() ? as_table(std::move(rows), {sequence, "begin", "end"})
                                  : as_table(std::move(rows), {sequence, "begin", "end", "count"});
}

py::array window_histogram(const Index& index, u64 length, const Matching& matching) {
  std::vector<u64> rows;
  without_lock([&] {
    for (const auto& [count, distinct] : index.window_histogram(length, query_options(matching)))
      rows.insert(rows.end(), {count, distinct});
  });
  return as_table(std::move(rows), {"count", "windows"});
}

/// The numbers that `mum_rows` takes, how many holders there are, and the notices.
std::tuple<Numbers, u64, BytesList> mums(const Index& index, u64 least,
                                         const std::optional<std::string>& by,
                                         const std::string& plot, const Matching& matching) {
  Notices notices;
  const Holder kind = by ? parse<Holder>("by", *by) : index.default_holder();
  std::vector<u64> numbers;
  const auto keep = [&](u64 length, std::span<const MumPlace> places) {
    numbers.push_back(length);
    for (const auto [position, is_reversed] : places) {
      const u64 record = index.record_at(position);
      numbers.insert(numbers.end(),
                     {record, position - index.record(record).positions.begin, u64{is_reversed}});
    }
  };
  without_lock([&] {
    index.mums(keep, {least, kind, plot, {}, keep_in(notices)}, query_options(matching));
  });
  return {as_array(std::move(numbers)), index.holders(kind).size(), as_list(notices)};
}

}  // namespace

void define_sharing(py::class_<Index>& index) {
  index.def("cover", &cover)
      .def("cover_summary", &cover_summary)
      .def("cover_spans", &cover_spans)
      .def("windows", &windows)
      .def("window_histogram", &window_histogram)
      .def("mums", &mums);
}

}  // namespace sufsync::python
