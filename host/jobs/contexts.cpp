// Index::locate_with_context.
#include "host/access/needs.hpp"
#include "host/base/both_strands.hpp"

namespace sufsync {
namespace detail {
namespace {

bool continues_letter(u32 byte) { return (byte & 0xc0) == 0x80; }

/// Gathers hits, and reads the text of many at once.
class ContextReader {
 public:
  ContextReader(const Index& index, u64 context, const QueryOptions& how,
                const std::function<void(const HitInContext&)>& receive)
      : index_(index),
        context_(min_of(context, max_text_size)),
        has_letters_(index.content() == Content::text),
        how_(how_to_run(how)),
        receive_(receive) {}

  void add(HitInContext hit, Interval match) {
    hit.record = index_.record_at(match.begin);
    const Interval record = index_.record(hit.record).positions;
    hit.offset = match.begin - record.begin;
    // One more symbol tells whether the context ends inside a letter.
    ranges_.push_back(
        {match.begin - min_of(context_, hit.offset), min_of(record.end, match.end + context_ + 1)});
    hits_.push_back({hit, match.size()});
    if ((held_ += ranges_.back().size() + 64) >= u64{1} << 20) flush();
  }

  void flush() {
    symbols_.resize(std::exchange(held_, 0) - 64 * ranges_.size());
    if (!ranges_.empty()) index_.extract(ranges_, symbols_, how_);
    std::span<const u32> rest = symbols_;
    for (u64 i = 0; i < hits_.size(); rest = rest.subspan(ranges_[i++].size())) {
      auto& [hit, length] = hits_[i];
      const std::span<const u32> own = rest.first(ranges_[i].size());
      const u64 first = min_of(context_, hit.offset), last = min_of(first + length, own.size());
      u64 begin = 0, end = min_of(own.size(), last + context_);
      for (u64 cut = 0; has_letters_ && cut < 3; ++cut) {
        begin += u64{begin < first && first < hit.offset && continues_letter(own[begin])};
        end -= u64{end > last && end < own.size() && continues_letter(own[end])};
      }
      hit.before = own.subspan(begin, first - begin);
      hit.match = own.subspan(first, last - first);
      hit.after = own.subspan(last, end - last);
      receive_(hit);
    }
    ranges_.clear();
    hits_.clear();
  }

 private:
  const Index& index_;
  u64 context_;
  bool has_letters_;
  QueryOptions how_;
  const std::function<void(const HitInContext&)>& receive_;
  std::vector<std::pair<HitInContext, u64>> hits_;  // each with its length
  std::vector<Interval> ranges_;
  std::vector<u32> symbols_;
  u64 held_ = 0;
};

}  // namespace
}  // namespace detail

void Index::locate_with_context(const Patterns& patterns, std::uint64_t context,
                                const std::function<void(const HitInContext&)>& receive,
                                std::uint64_t limit, const QueryOptions& how) const {
  using detail::u64;
  if (const auto own = folded(patterns))
    return locate_with_context(*own, context, receive, limit, how);
  check_query(*data_, detail::how_to_run(how),
              {.query = "locate with context", .arrays = {true, true}, .takes_devices = true});
  detail::ContextReader reader(*this, context, how, receive);
  const auto add = [&](const HitPart& part) {
    detail::for_hits(part.forward, part.reverse, [&](u64 /*position*/, char strand, u64 number) {
      const bool is_reversed = strand == '-';
      reader.add({.pattern = part.pattern,
                  .is_reversed = is_reversed,
                  .differences = part.differences(is_reversed, number)},
                 part.positions(is_reversed, number, patterns[part.pattern].size()));
    });
  };
  locate_in_parts(patterns, add, limit, how);
  reader.flush();
}

}  // namespace sufsync
