// Index::extract, and the regions that it takes.
#include "host/access/arrays.hpp"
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
