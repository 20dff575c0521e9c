// Cuts an input between records, so that a corpus can be indexed in shards.
#include <sufsync/error.hpp>

#include "host/input/formats/token_tables.hpp"
#include "host/input/input.hpp"

namespace sufsync {
namespace detail {
namespace {

class CutSink : public RecordSink {
 public:
  CutSink(const InputPart& file, u64 size, InputCuts& cuts)
      : file_(file), size_(size), cuts_(cuts) {}

  void start_record(std::string_view /*name*/, Bookmark start) override {
    if (cuts_.parts.empty()) {
      cuts_ = {cuts_.content, {{file_.path, file_.name}}, {0}};
    } else if (cuts_.sizes.back() >= size_) {
      cuts_.parts.back().end = start.offset;
      cuts_.parts.push_back({file_.path, file_.name, start.offset, start.count});
      cuts_.sizes.push_back(0);
    }
    ++cuts_.sizes.back();
  }
  void append(std::span<const u8> bytes) override { cuts_.sizes.back() += bytes.size(); }
  void append(std::span<const u64> tokens) override {
    cuts_.content = Content::tokens;
    cuts_.sizes.back() += tokens.size();
  }

 private:
  const InputPart& file_;
  u64 size_;
  InputCuts& cuts_;
};

}  // namespace
}  // namespace detail

InputCuts cut_input(const InputPart& file, std::uint64_t size, const BuildOptions& options) {
  const auto rules = detail::InputRules::of(options);
  if (reads_tables(rules) && detail::tokens_beside(file.path)) return {};
  detail::Notes unheard;  // The shards' builds make the same ones.
  detail::MemoryBudget memory;
  detail::OpenInput open = open_input(file, rules, unheard, memory);
  if (open.format == nullptr)
    throw Error(open.source->name() +
                ": an index cannot be cut into shards; give the files that it was built from");
  InputCuts cuts{open.format->content, {}, {}};
  if (open.format->format == Format::bytes && !rules.separator && open.source->size())
    return {cuts.content, {file}, {open.source->size().value_or(0) + 1}};
  detail::CutSink sink(file, size, cuts);
  open.format->read(std::move(open.source),
                    {sink, rules, unheard, memory, file.name, {}, false, file.path});
  return cuts;
}

}  // namespace sufsync
