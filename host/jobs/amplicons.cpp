// Index::amplicons.
#include "host/access/needs.hpp"
#include "host/base/message.hpp"

namespace sufsync {
namespace detail {
namespace {

constexpr u64 most_sites = u64{1} << 24;  // of one pair

struct Site {
  u64 position : 56, mismatches : 8;
};

/// Where one primer binds.
struct Sites {
  u64 length = 0;
  std::array<std::vector<Site>, 2> strands = {};
};

/// Goes through the products of one primer on the forward strand and another on the reverse one,
/// in order.
class Products {
 public:
  Products(const Index& index, const Sites& left, const Sites& right, u64 longest, Amplicon first)
      : index_(index), left_(left), right_(right), longest_(longest), product_(first) {
    advance();
  }

  [[nodiscard]] bool is_done() const { return from_ == left_.strands[0].size(); }
  [[nodiscard]] const Amplicon& product() const { return product_; }
  [[nodiscard]] auto key() const {
    return std::tuple(product_.record, product_.begin, product_.end);
  }

  void advance() {
    const std::vector<Site>&starts = left_.strands[0], &ends = right_.strands[1];
    for (; from_ < starts.size(); ++from_, to_ = 0) {
      const u64 begin = starts[from_].position;
      while (first_ < ends.size() && ends[first_].position < begin + left_.length) ++first_;
      to_ = std::max(to_, first_);
      if (to_ == ends.size()) continue;
      const u64 end = ends[to_].position + right_.length;
      if (end - begin > longest_) continue;
      product_.record = index_.record_at(begin);
      const Interval record = index_.record(product_.record).positions;
      if (end > record.end) continue;
      product_.begin = begin - record.begin;
      product_.end = end - record.begin;
      product_.mismatches = u64{starts[from_].mismatches} + ends[to_++].mismatches;
      return;
    }
  }

 private:
  const Index& index_;
  const Sites &left_, &right_;
  u64 longest_;
  Amplicon product_;
  u64 from_ = 0, to_ = 0;  // the next sites to try
  u64 first_ = 0;          // the first site on the right that lies past the one on the left
};

}  // namespace
}  // namespace detail

void Index::amplicons(const Patterns& forward, const Patterns& reverse,
                      const std::function<void(const Amplicon&)>& receive, std::uint64_t max_length,
                      const QueryOptions& how) const {
  using detail::u64;
  if (forward.size() != reverse.size())
    throw UsageError("there are " + std::to_string(forward.size()) + " forward primers, but " +
                     std::to_string(reverse.size()) + " reverse ones");
  if (how.has_edits()) throw UsageError("amplicons takes mismatches, and no edits");
  QueryOptions loose = how;
  loose.strand = Strand::both;
  loose.iupac = true;
  loose.mismatches = how.mismatches.value_or(0);
  Patterns primers;
  for (u64 pair = 0; pair < forward.size(); ++pair) {
    for (const auto primer : {forward[pair], reverse[pair]}) {
      if (primer.empty())
        throw UsageError("a primer of pair " + std::to_string(pair) + " is empty");
      primers.add(primer);
    }
  }
  std::array<detail::Sites, 2> sites;
  u64 pair = 0, held = 0;
  const auto give_before = [&](u64 stop) {
    for (; pair < stop; ++pair, sites = {}, held = 0) {
      sites[0].length = forward[pair].size();
      sites[1].length = reverse[pair].size();
      detail::Products plus(*this, sites[0], sites[1], max_length, {.pair = pair});
      detail::Products minus(*this, sites[1], sites[0], max_length,
                             {.pair = pair, .is_reversed = true});
      while (!plus.is_done() || !minus.is_done()) {
        auto& next =
            minus.is_done() || (!plus.is_done() && plus.key() <= minus.key()) ? plus : minus;
        receive(next.product());
        next.advance();
      }
    }
  };
  const auto add = [&](const HitPart& part) {
    give_before(part.pattern / 2);
    if ((held += part.forward.size() + part.reverse.size()) > detail::most_sites)
      throw Error("the primers of pair " + std::to_string(pair) + " bind in more than " +
                  std::to_string(detail::most_sites) + " places, which is the limit");
    for (const bool is_reversed : {false, true}) {
      for (u64 i = 0; const u64 position : is_reversed ? part.reverse : part.forward)
        sites[part.pattern % 2].strands[u64{is_reversed}].push_back(
            {position & detail::low_mask(56), part.differences(is_reversed, i++) & 0xffU});
    }
  };
  locate_in_parts(primers, add, npos, loose);
  give_before(forward.size());
}

}  // namespace sufsync
