// The queries that take patterns, from Python.
#include "host/python/common.hpp"

namespace sufsync::python {
namespace {

Numbers ranks(const Index& index, const py::object& given, unsigned threads,
              const std::string& backend) {
  static_assert(sizeof(Interval) == 2 * sizeof(u64));
  const Patterns patterns = patterns_of(index, given);
  std::vector<Interval> found(patterns.size());
  without_lock([&] { index.ranks(patterns, found, query_options(threads, backend)); });
  return Numbers({static_cast<py::ssize_t>(found.size()), py::ssize_t{2}},
                 reinterpret_cast<const u64*>(found.data()));
}

/// As patterns_of, with a warning for a pattern that needs IUPAC's codes and does not have them.
Patterns patterns_to_match(const Index& index, const py::object& given, const QueryOptions& how) {
  Patterns patterns = patterns_of(index, given);
  if (const u64 first = how.iupac ? npos : index.first_degenerate(patterns); first != npos) {
    warn("pattern " + std::to_string(first) +
         " has a letter such as N, R or Y, which the text lacks; with "
         "iupac=True it stands for its bases");
  }
  return patterns;
}

Numbers count(const Index& index, const py::object& given, const Matching& matching) {
  const QueryOptions how = query_options(matching);
  const Patterns patterns = patterns_to_match(index, given, how);
  std::vector<u64> counts(patterns.size());
  without_lock([&] { index.count(patterns, counts, how); });
  return as_array(std::move(counts));
}

py::array tally(const Index& index, const py::object& given, const std::string& by,
                const Matching& matching) {
  const QueryOptions how = query_options(matching);
  const Patterns patterns = patterns_to_match(index, given, how);
  std::vector<u64> rows;
  const auto keep = [&](u64 pattern, std::span<const Holding> holdings,
                        std::span<const u32> fewest = {}) {
    for (u64 i = 0; i < holdings.size(); ++i) {
      rows.insert(rows.end(), {pattern, holdings[i].holder, holdings[i].count});
      if (!fewest.empty()) rows.push_back(fewest[i]);
    }
  };
  const Holder kind = parse<Holder>("by", by);
  if (how.has_edits()) {
    without_lock([&] { index.tally_with_edits(patterns, keep, kind, how); });
    return as_table(std::move(rows), {"pattern", "holder", "count", "edits"});
  }
  without_lock([&] { index.tally(patterns, keep, kind, how); });
  return as_table(std::move(rows), {"pattern", "holder", "count"});
}

std::vector<std::string> cigars(const Index& index, const py::object& given,
                                const std::vector<std::pair<u64, u64>>& spans, bool is_reversed,
                                const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  if (patterns.size() != 1) throw UsageError("cigars takes one pattern");
  std::vector<Interval> hits(spans.size());
  for (u64 i = 0; i < hits.size(); ++i) hits[i] = {spans[i].first, spans[i].second};
  std::vector<std::string> all;
  without_lock(
      [&] { all = index.cigars(patterns[0], hits, is_reversed, query_options(matching)); });
  return all;
}

/// The last field is 1 for the reverse strand.
py::array amplicons(const Index& index,
                    const std::vector<std::pair<std::string, std::string>>& primers, u64 longest,
                    const Matching& matching) {
  PrimerPairs pairs;
  for (const auto& [forward, reverse] : primers) pairs.add({}, forward, reverse);
  std::vector<u64> rows;
  const auto keep = [&](const Amplicon& one) {
    rows.insert(rows.end(),
                {one.pair, one.record, one.begin, one.end, one.mismatches, u64{one.is_reversed}});
  };
  without_lock([&] {
    index.amplicons(pairs.forward, pairs.reverse, keep, longest, query_options(matching));
  });
  return as_table(std::move(rows), {"pair", "record", "begin", "end", "mismatches", "strand"});
}

/// The names, the forward primers and the reverse ones.
std::tuple<BytesList, BytesList, BytesList> primers_in(const std::string& path) {
  const PrimerPairs pairs = read_primers(path);
  const auto listed = [](const Patterns& primers) {
    BytesList list;
    for (u64 i = 0; i < primers.size(); ++i)
      list.append(py::bytes(std::string(primers[i].begin(), primers[i].end())));
    return list;
  };
  return {as_list(pairs.names), listed(pairs.forward), listed(pairs.reverse)};
}

py::array_t<bool> shares(const Index& index, const py::object& given, u64 least,
                         const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<bool> found;
  without_lock([&] { found = index.shares(patterns, least, query_options(matching)); });
  py::array_t<bool> array(static_cast<py::ssize_t>(found.size()));
  std::ranges::copy(found, array.mutable_data());
  return array;
}

py::array score(const Index& index, const py::object& given, const Matching& matching) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<u64> rows;
  without_lock([&] {
    std::vector<Score> scores(patterns.total_symbols());
    index.score(patterns, scores, query_options(matching));
    rows.reserve(5 * scores.size());
    const Score* next = scores.data();
    for (u64 i = 0; i < patterns.size(); ++i) {
      const bool is_empty = is_empty_read(patterns[i], index.content());
      for (u64 at = 0; at < patterns[i].size(); ++at, ++next) {
        if (!is_empty) rows.insert(rows.end(), {i, at, next->length, next->context, next->count});
      }
    }
  });
  return as_table(std::move(rows), {"pattern", "position", "length", "context", "count"});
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

std::tuple<Numbers, std::vector<u64>> locate(const Index& index, const py::object& given, u64 limit,
                                             const Matching& matching) {
  const QueryOptions how = query_options(matching);
  const Patterns patterns = patterns_to_match(index, given, how);
  KeptHits kept;
  without_lock([&] { index.locate_by_strand(patterns, std::ref(kept), limit, how); });
  return {as_array(std::move(kept.hits)), kept.ends};
}

/// Calls receive(pattern, forward, reverse, the mismatches of each, and the edits and lengths of
/// each in turn).
void locate_in_parts(const Index& index, const py::object& given, u64 limit,
                     const Matching& matching, const py::object& receive) {
  const QueryOptions how = query_options(matching);
  const Patterns patterns = patterns_to_match(index, given, how);
  const auto copy = []<class T>(std::span<const T> values) {
    return py::array_t<T>(static_cast<py::ssize_t>(values.size()), values.data());
  };
  const auto copy_edits = [&](std::span<const Edited> edits) {
    static_assert(sizeof(Edited) == 2 * sizeof(u32));
    return copy(std::span(reinterpret_cast<const u32*>(edits.data()), 2 * edits.size()));
  };
  std::exception_ptr failure;
  try {
    const Unlocked unlocked;
    const auto give = [&](const HitPart& part) {
      unlocked.with_lock([&] {
        try {
          receive(part.pattern, copy(part.forward), copy(part.reverse),
                  copy(part.forward_mismatches), copy(part.reverse_mismatches),
                  copy_edits(part.forward_edits), copy_edits(part.reverse_edits));
        } catch (const std::exception&) {
          failure = std::current_exception();
        }
      });
      if (failure) throw Error("interrupted");
    };
    index.locate_in_parts(patterns, give, limit, how);
  } catch (const Error&) {
    if (!failure) throw;
  }
  if (failure) std::rethrow_exception(failure);
}

/// The matches and, with a limit, their hits as from `locate`.
std::tuple<py::array, Numbers, std::vector<u64>> mems(const Index& index, const py::object& given,
                                                      u64 least, std::optional<u64> limit,
                                                      unsigned threads, const std::string& backend,
                                                      const std::string& strand) {
  const Patterns patterns = patterns_of(index, given);
  const QueryOptions how = query_options(threads, backend, strand);
  std::vector<u64> rows;
  KeptHits kept;
  without_lock([&] {
    const auto keep = [&](std::span<const Mem> found) {
      for (const Mem& mem : found)
        rows.insert(rows.end(), {mem.pattern, mem.begin, mem.end, mem.count});
      if (limit) index.locate_mems(patterns, found, std::ref(kept), *limit, how);
    };
    keep({});  // It refuses positions that the index cannot give, before the search.
    index.mems_in_parts(patterns, keep, least, how);
  });
  return {as_table(std::move(rows), {"pattern", "begin", "end", "count"}),
          as_array(std::move(kept.hits)), kept.ends};
}

/// All the symbols and their counts, where each pattern's end, the lengths used, and the ends of
/// records.
auto next(const Index& index, const py::object& given, u64 top, bool backoff, unsigned threads,
          const std::string& backend) {
  const Patterns patterns = patterns_of(index, given);
  std::vector<u32> symbols;
  std::vector<u64> counts, ends, lengths, record_ends;
  const auto keep = [&](u64 /*pattern*/, u64 length, std::span<const Follower> followers,
                        u64 ended) {
    for (const Follower follower : followers) {
      symbols.push_back(follower.symbol);
      counts.push_back(follower.count);
    }
    ends.push_back(counts.size());
    lengths.push_back(length);
    record_ends.push_back(ended);
  };
  without_lock([&] {
    index.next_with_ends(patterns, keep, {top, backoff}, query_options(threads, backend));
  });
  return std::tuple(as_array(std::move(symbols)), as_array(std::move(counts)), ends, lengths,
                    record_ends);
}

/// The names, the patterns and the notices.
auto read_patterns(const Index& index, const std::vector<std::string>& paths,
                   const std::string& format, const std::optional<std::string>& field,
                   const std::string& name_field) {
  const bool has_tokens = index.content() == Content::tokens;
  Notices notices;
  BytesList names;
  py::typing::List<py::object> patterns;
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
  return std::tuple(names, patterns, as_list(notices));
}

}  // namespace

void define_searches(py::class_<Index>& index) {
  index.def("ranks", &ranks)
      .def("count", &count)
      .def("locate", &locate)
      .def("locate_in_parts", &locate_in_parts)
      .def("tally", &tally)
      .def("cigars", &cigars)
      .def("amplicons", &amplicons)
      .def_static("read_primers", &primers_in)
      .def("holders",
           [](const Index& own, const std::string& by) {
             return as_list(own.holders(parse<Holder>("by", by)));
           })
      .def("shares", &shares)
      .def("score", &score)
      .def("mems", &mems)
      .def("next", &next)
      .def("read_patterns", &read_patterns);
}

}  // namespace sufsync::python
