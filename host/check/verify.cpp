// Checks every answer of an index against its text, in linear time and with no suffix sorting.
//
// If ISA undoes SA, then SA is a permutation. It is the suffix array if each suffix is below the
// next by its first symbol or, failing that, by the rank of what follows (Burkhardt and
// Karkkainen).
#include <numeric>

#include <sufsync/error.hpp>

#include "host/access/arrays.hpp"
#include "host/access/text.hpp"
#include "host/base/message.hpp"
#include "host/construct/compare_neighbours.hpp"
#include "host/construct/replay.hpp"
#include "host/device/backends.hpp"
#include "host/index/folder.hpp"
#include "host/input/input.hpp"
#include "host/lcp/encode.hpp"

namespace sufsync {
namespace detail {
namespace {

constexpr u64 ranks_a_task = u64{1} << 21;

std::vector<u64> numbers(u64 begin, u64 end) {
  std::vector<u64> values(end - begin);
  std::iota(values.begin(), values.end(), begin);
  return values;
}

[[noreturn]] void wrong(u64 rank) {
  throw Error("the index answers wrongly at rank " + std::to_string(rank));
}

/// Answers both queries. An index with one array gets the other by inverting it in memory.
class BothArrays {
 public:
  explicit BothArrays(const IndexData& index)
      : index_(index), inverse_(index.view.only == Only::both ? 0 : index.view.n) {
    const Query held = index.view.answers(Query::sa) ? Query::sa : Query::isa;
    for (u64 begin = 0; begin < inverse_.size(); begin += ranks_a_task) {
      const std::vector<u64> answers =
          (*this)(held, numbers(begin, min_of(inverse_.size(), begin + ranks_a_task)));
      for (u64 i = 0; i < answers.size(); ++i)
        inverse_[min_of(answers[i], inverse_.size() - 1)] = begin + i;
    }
  }

  std::vector<u64> operator()(Query query, std::vector<u64> values) const {
    if (index_.view.answers(query)) {
      answer<u64>(index_, query, values, values, {});
    } else {
      for (u64& value : values) value = inverse_[value];
    }
    return values;
  }

 private:
  const IndexData& index_;
  Array<U40> inverse_;
};

/// A text that is not plain is slow to read at random, so its symbols are checked in their own
/// order. Each position's rank must be among the ranks of its code.
void verify_symbols(const IndexData& index, const BothArrays& ask, const PackedText& text,
                    Reporter& reporter) {
  reporter.start("checking symbols", text.view.size);
  text.for_windows(u64{1} << 13, 0, [&](u64 begin, const TextView& window) {
    const std::vector<u64> ranks = ask(Query::isa, numbers(begin, begin + window.size));
    const Codes& codes = index.codes();
    for (u64 i = 0; i < ranks.size(); ++i) {
      if (window[i] >= codes.count() || !codes.starts_with(ranks[i], window[i])) wrong(ranks[i]);
    }
    reporter.advance(window.size);
  });
}

void verify_stored_text(const IndexData& index, const PackedText& text, Reporter& reporter) {
  reporter.start("checking the stored text", text.view.size);
  text.for_windows(u64{1} << 13, 0, [&](u64 begin, const TextView& window) {
    std::vector<u32> codes(window.size);
    const Excerpt excerpt{begin, codes};
    if (!codes.empty()) read_codes(index, engine_for(Backend::automatic).routines, {&excerpt, 1});
    for (u64 i = 0; i < codes.size(); ++i) {
      if (codes[i] != window[i])
        throw Error("the index answers wrongly: its text differs at " + std::to_string(begin + i));
    }
    reporter.advance(window.size);
  });
}

/// A step from the suffix one position later, with a rank's first code, must lead to that rank.
void verify_steps(const IndexData& index, const RunLengthBwt& bwt, u64 begin,
                  std::span<const u64> positions, std::span<const u64> following) {
  constexpr u64 together = 4096;
  std::vector<u32> codes(together);
  std::vector<BackwardTask> tasks(together);
  for (u64 first = 0; first < positions.size(); first += together) {
    const u64 count = min_of(together, positions.size() - first);
    for (u64 i = 0; i < count; ++i) {
      const u64 rank = begin + first + i, from = following[first + i];
      codes[i] = static_cast<u32>(index.codes().code_at_rank(rank));
      const bool has_step =
          positions[first + i] + 1 != index.view.n && !index.codes().is_separator(codes[i]);
      tasks[i] = has_step ? BackwardTask{&codes[i], 1, from, from + 1}
                          : BackwardTask{nullptr, 0, rank, rank + 1};
    }
    engine_for(Backend::automatic).routines.search->run_length_search(bwt, tasks.data(), count);
    for (u64 i = 0; i < count; ++i) {
      const u64 rank = begin + first + i;
      if (tasks[i].left != 0 || tasks[i].begin != rank || tasks[i].end != rank + 1) wrong(rank);
    }
  }
}

void verify_ranks(const IndexData& index, const BothArrays& ask, const TextView& text, u64 begin,
                  u64 end) {
  const Codes& codes = index.codes();
  const bool is_plain = text.data != nullptr;
  const std::vector<u64> positions = ask(Query::sa, numbers(begin, end));
  std::vector<u64> following(positions.size());
  for (u64 i = 0; i < positions.size(); ++i) {
    if (positions[i] >= text.size) wrong(begin + i);
    following[i] = min_of(positions[i] + 1, text.size - 1);
  }
  const std::vector<u64> ranks = ask(Query::isa, positions);
  following = ask(Query::isa, std::move(following));

  std::pair<u64, u64> previous;
  for_prefetched(
      0, positions.size(),
      [&](u64 i) {
        if (is_plain) text.prefetch(positions[i]);
      },
      [&](u64 i) {
        const std::pair key(is_plain ? text[positions[i]] : codes.code_at_rank(begin + i),
                            positions[i] + 1 == text.size ? 0 : following[i] + 1);
        if (ranks[i] != begin + i || (i != 0 && key <= previous)) wrong(begin + i);
        previous = key;
      });
  if (const RunLengthBwt* bwt = index.view.structure->stored_bwt())
    verify_steps(index, *bwt, begin, positions, following);
}

/// With the suffix array known to be right, the LCP array is built anew from it, and compared.
void verify_lcp(const IndexData& index, const LcpView& stored, PackedText& text,
                Reporter& reporter) {
  Store store;
  const LcpView fresh =
      encode_lcp(text, *compare_neighbours(index, text, reporter, [](u64 /*bytes*/) {}), store);
  const Routines& routines = engine_for(Backend::automatic).routines;
  for_chunks(index.view.n, u64{1} << 16, [&](u64 begin, u64 end) {
    std::vector<u64> got = numbers(begin, end);
    std::vector<u64> expected = got;
    routines.lengths(stored, got.data(), got.size());
    routines.lengths(fresh, expected.data(), got.size());
    if (got != expected)
      throw Error("the LCP array is wrong, at a position from " + std::to_string(begin) + " on");
  });
}

void verify_text(const IndexData& index, PackedText text, Reporter& reporter) {
  const u64 n = index.view.n;
  if (text.view.size != n) {
    throw Error("the index is of another text: it has " + std::to_string(n) +
                " symbols, and the input has " + std::to_string(text.view.size));
  }
  if (text.checksum() != index.view.text.checksum)
    throw Error("the index is of another text: the input has the same length, but other symbols");
  const BothArrays arrays(index);
  if (!text.is_plain()) verify_symbols(index, arrays, text, reporter);
  reporter.start("checking answers", n);
  for_chunks(n, ranks_a_task, [&](u64 begin, u64 end) {
    verify_ranks(index, arrays, text.view, begin == 0 ? 0 : begin - 1, end);
    reporter.advance(end - begin);
  });
  if (index.view.structure->has_text() && index.view.answers(Query::isa))
    verify_stored_text(index, text, reporter);
  if (index.view.lcp) verify_lcp(index, *index.view.lcp, text, reporter);
}

/// Checks each shard of a folder, once as many records as it has have been read.
class ShardVerifier : public TextCutter {
 public:
  ShardVerifier(const Folder& folder, TextReader& reader, Reporter& reporter)
      : folder_(folder), reader_(reader), reporter_(reporter) {
    reader.cut_with(*this);
  }

  void before_record(std::optional<u64> /*size*/) override {
    if (reader_.text().records().size() != folder_[next_].data->records.count()) return;
    if (next_ + 1 == folder_.size())
      throw Error("the index is of another text: the input has more records");
    verify_next();
    reporter_.start("reading");
  }
  void before_symbols(u64 /*bytes*/) override {}

  void finish() {
    if (next_ + 1 != folder_.size())
      throw Error("the index is of another text: the input has fewer records");
    verify_next();
  }

 private:
  void verify_next() {
    try {
      folder_.visit(next_, npos, [&](const Index& shard) {
        verify_text(shard.data(), reader_.pack_part(), reporter_);
      });
    } catch (const UsageError&) {
      throw;
    } catch (const Error& error) {
      throw Error("shard " + shown(folder_[next_].path) + ": " + error.what());
    }
    reader_.text().restart();
    ++next_;
  }

  const Folder& folder_;
  TextReader& reader_;
  Reporter& reporter_;
  u64 next_ = 0;
};

void verify_inputs(const IndexData& index, std::span<const InputPart> inputs,
                   const Progress& progress) {
  Reporter reporter(progress);
  MemoryBudget memory;
  Notes unheard;
  TextReader reader(index.view.origin.rules, unheard, reporter, memory, index_reading);
  if (!index.folder) {
    reader.read(inputs);
    return verify_text(index, reader.finish(), reporter);
  }
  ShardVerifier shards(*index.folder, reader, reporter);
  reader.read(inputs);
  shards.finish();
}

}  // namespace
}  // namespace detail

void Index::verify(std::span<const std::filesystem::path> inputs, const Progress& progress) const {
  verify_listed(list_inputs(inputs), progress);
}

void Index::verify_listed(std::span<const InputPart> inputs, const Progress& progress) const {
  detail::verify_inputs(*data_, inputs, progress);
}

}  // namespace sufsync
