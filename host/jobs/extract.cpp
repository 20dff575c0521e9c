// Index::extract, and the regions that it takes.
#include "host/access/arrays.hpp"
#include "host/access/shards.hpp"
#include "host/access/text.hpp"
#include "host/device/backends.hpp"
#include "host/input/regions.hpp"

namespace sufsync {
namespace detail {
namespace {

void check_extractable(const Index& index, Interval range) {
  check_answerable(index.data().view.only, Query::isa, "extract");
  if (range.begin > range.end || range.end > index.size()) {
    throw RangeError(
        "range " + std::to_string(range.begin) + ":" + std::to_string(range.end) +
        " is out of range: it must be A:B with A <= B <= " + std::to_string(index.size()));
  }
  if (range.size() == 0 || index.data().view.text.symbol_bytes == 1) return;
  const Record record = index.record(index.record_at(range.begin));
  if (range.end > record.positions.end) {
    throw RangeError("range " + std::to_string(range.begin) + ":" + std::to_string(range.end) +
                     " crosses the end of a record, at " + std::to_string(record.positions.end) +
                     ", and tokens have no separator to show");
  }
}

/// The numbers are the bytes that a symbol takes, and then the ranges. The reply is the symbols'
/// bytes.
const ShardJob extract_job("extract", [](const Index& shard, const Question& question,
                                         const Emit& emit) {
  std::vector<Interval> ranges;
  u64 total = 0;
  for (u64 i = 2; i < question.numbers.size(); i += 2)
    total += ranges.emplace_back(Interval{question.numbers[i - 1], question.numbers[i]}).size();
  const u64 width = question.numbers.at(0);
  Array<u64> reply(ceil_div(total * width, sizeof(u64)));
  width == 1
      ? shard.extract_bytes(ranges, {reinterpret_cast<char*>(reply.data()), total}, question.how)
      : shard.extract(ranges, {reinterpret_cast<u32*>(reply.data()), total}, question.how);
  emit(reply.span());
});

template <class Symbol>
void extract_from_shards(const IndexData& index, std::span<const Interval> ranges, Symbol* to,
                         const QueryOptions& how) {
  const Folder& folder = *index.folder;
  const Patterns none;
  std::vector<Question> questions = questions_for(index, extract_job, none, how, {sizeof(Symbol)});
  std::vector<std::vector<std::span<Symbol>>> targets(folder.size());
  for (Interval rest : ranges) {
    for (u64 number = folder.shard_at(rest.begin); rest.size() != 0; ++number) {
      const Folder::Shard& shard = folder[number];
      if (const u64 size = min_of(rest.end, shard.end()) - rest.begin; size != 0) {
        std::vector<u64>& numbers = questions[number].numbers;
        numbers.insert(numbers.end(), {rest.begin - shard.start, rest.begin - shard.start + size});
        targets[number].emplace_back(std::exchange(to, to + size), size);
        rest.begin += size;
      }
      if (rest.size() == 0) break;
      *to++ = '\n';
      ++rest.begin;
    }
  }
  std::erase_if(questions,
                [&](const Question& question) { return targets[question.shard].empty(); });
  ask_shards(index, questions, [&](u64 shard, std::span<const u64> reply) {
    std::span<const std::byte> bytes = std::as_bytes(reply);
    for (const std::span<Symbol> target : targets[shard]) {
      SUFSYNC_ASSERT(target.size_bytes() <= bytes.size());
      std::memcpy(target.data(), bytes.data(), target.size_bytes());
      bytes = bytes.subspan(target.size_bytes());
    }
  });
}

template <class Symbol>
void extract_checked(const Index& index, std::span<const Interval> ranges,
                     std::span<Symbol> symbols, const QueryOptions& how) {
  const Routines& routines = engine_for(how.backend).routines;
  u64 total = 0;
  for (const Interval range : ranges) {
    check_extractable(index, range);
    total += range.size();
  }
  if (total != symbols.size()) {
    throw UsageError("the ranges have " + std::to_string(total) +
                     " symbols, but there is room for " + std::to_string(symbols.size()));
  }
  if (index.data().folder) return extract_from_shards(index.data(), ranges, symbols.data(), how);
  with_threads(how.threads, [&] { read_symbols(index.data(), routines, ranges, symbols.data()); });
}

}  // namespace
}  // namespace detail

using detail::u32;
using detail::u64;

void Index::extract(std::span<const Interval> ranges, std::span<u32> symbols,
                    const QueryOptions& how) const {
  detail::extract_checked(*this, ranges, symbols, how);
}

void Index::extract_bytes(std::span<const Interval> ranges, std::span<char> bytes,
                          const QueryOptions& how) const {
  if (data_->view.text.symbol_bytes != 1)
    throw UsageError("this index is of tokens, which do not fit a string");
  detail::extract_checked(
      *this, ranges, std::span(reinterpret_cast<detail::u8*>(bytes.data()), bytes.size()), how);
}

std::string Index::extract(u64 begin, u64 end) const {
  const Interval range{begin, end};
  if (data_->view.text.symbol_bytes == 1) detail::check_extractable(*this, range);
  std::string text(data_->view.text.symbol_bytes == 1 ? range.size() : 0, '\0');
  extract_bytes({&range, 1}, text);
  return text;
}

void Index::read_regions(std::span<const std::filesystem::path> paths,
                         const std::function<void(const Region&)>& receive,
                         const RegionOptions& options) const {
  const auto check = [&](const Region& region) {
    if (region.is_reversed && !data_->strands().exist())
      throw Error("the strand is '-', and this index is not of nucleotides");
    detail::check_extractable(*this, region.positions);
  };
  detail::read_regions(data_->records, paths, options, check, receive);
}

}  // namespace sufsync
