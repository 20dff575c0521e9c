// Index::build, of a text that the caller holds.
#include "host/base/message.hpp"
#include "host/construct/build.hpp"
#include "host/construct/planner.hpp"
#include "host/input/formats/folding_sink.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync {
namespace detail {
namespace {

/// As in a file, a separator ends a record, so one at the end starts no other.
template <class Symbol>
void add_symbols(std::span<const Symbol> symbols, const BuildOptions& options, RawText& text,
                 Reporter& reporter) {
  const std::optional<u32> separator = options.separator;
  if (options.fold && sizeof(Symbol) != 1) refuse_folding("the input has tokens");
  TextFolding folding;
  check_separator(separator.value_or(0), sizeof(Symbol));
  text.widen(sizeof(Symbol));
  u64 records = 0;
  for (bool in_record = false; !symbols.empty();) {
    if (!in_record) text.start_record(separator ? std::to_string(records++) : "");
    const auto part = symbols.first(min_of(symbols.size(), u64{1} << 16));
    const auto size = static_cast<u64>(
        (separator ? std::ranges::find(part, *separator) : part.end()) - part.begin());
    const std::span bytes(reinterpret_cast<const u8*>(part.data()), size * sizeof(Symbol));
    text.append(options.fold ? as_bytes(folding.add(as_text(bytes))) : bytes);
    in_record = size == part.size();
    symbols = symbols.subspan(in_record ? size : size + 1);
    if (options.fold && (!in_record || symbols.empty())) text.append(as_bytes(folding.finish()));
    if (in_record || records % 4096 == 0) reporter.advance(0);
  }
}

template <class Symbol>
Index build_from(std::span<const Symbol> symbols, const BuildOptions& options) {
  check_text_size(symbols.size());
  check_options(options);
  if (options.shard_size != 0)
    throw UsageError(option_name("shard_size") + " is for a folder of shards");
  Reporter reporter(options.progress);
  MemoryBudget memory(options.memory);
  return build_index(options, reporter, memory, [&] {
    reporter.start("reading");
    RawText raw(memory);
    add_symbols(symbols, options, raw, reporter);
    reporter.start("packing");
    PackedText text = std::move(raw).pack();
    text.origin.rules.separator = options.separator;
    text.origin.rules.fold = options.fold;
    if (options.fold) text.origin.unicode = unicode_version();
    return text;
  });
}

}  // namespace
}  // namespace detail

Index Index::build(std::span<const std::uint8_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}
Index Index::build(std::span<const std::uint16_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}
Index Index::build(std::span<const std::uint32_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}

}  // namespace sufsync
