// Chooses a pattern's seeds. Longer seeds with more edits occur less often by chance, but take more
// steps to find.
#include "host/search/edits/seeds.hpp"

namespace sufsync::detail {
namespace {

class SeedPlanner {
 public:
  explicit SeedPlanner(const EditMatcher& matcher)
      : matcher_(matcher),
        has_steps_(matcher.search.backward() != nullptr),
        n_(static_cast<double>(matcher.search.index.view.n)),
        entropy_(std::max(0.25, matcher.search.index.codes().entropy())) {
    bits_.reserve(matcher.size + 1);
    for (const u16 others : matcher.pattern.others)
      bits_.push_back(bits_.back() +
                      (others == 0
                           ? entropy_
                           : std::max(0.0, entropy_ - std::log2(1 + std::popcount(others)))));
  }

  SeedPlan choose(bool may_pair) && {
    const Interval loose = matcher_.pattern.loose;
    consider({{{0, loose.begin}, 0}}, false);
    consider({{{loose.end, matcher_.size}, 0}}, false);
    for (u64 edits = 0; edits <= (has_steps_ ? min_of(Seed::most_edits, matcher_.most) : 0);
         ++edits) {
      // A seed with an edit takes about a hundred steps, so a plan that costs less stands.
      if (edits != 0 && !best_.empty() &&
          plan_.cost < 50 * step_cost * static_cast<double>(matcher_.most))
        break;
      consider(cut(matcher_.most + 1, edits), false);
      if (may_pair) consider(cut(matcher_.most + edits + 2, edits), true);
    }
    for (const auto [symbols, edits] : best_) plan_.seeds.emplace_back(matcher_, symbols, edits);
    return std::move(plan_);
  }

 private:
  struct Piece {
    Interval symbols;
    u64 edits;
  };

  /// Returns pieces of up to so many edits, for which the sum of the edits plus one is `total`.
  /// They are about equally rare.
  [[nodiscard]] std::vector<Piece> cut(u64 total, u64 edits) const {
    constexpr double bits_an_edit = 6;
    std::vector<Piece> pieces(ceil_div(total, edits + 1));
    const u64 count = pieces.size();
    const double each = (bits_.back() - bits_an_edit * static_cast<double>(total - count)) /
                        static_cast<double>(count);
    double reached = 0;
    for (u64 i = 0, end = 0; i < count; ++i) {
      const u64 begin = end, own = total / count + u64{i < total % count} - 1;
      reached += each + bits_an_edit * static_cast<double>(own);
      while (end < matcher_.size && bits_[end] + bits_[end + 1] <= 2 * reached) ++end;
      pieces[i] = {{begin, end}, own};
    }
    return pieces;
  }

  /// Any part of a piece serves too. A finder without steps needs one with no IUPAC's codes.
  [[nodiscard]] Interval part_to_seek(Interval piece) const {
    const LoosePattern& pattern = matcher_.pattern;
    const bool is_plain = piece.size() != 0 && pattern.definite[piece.end - 1] >= piece.size();
    Interval best = is_plain ? piece : Interval{piece.begin, piece.begin};
    for (u64 at = piece.begin, begin = at; at < piece.end && !is_plain; ++at) {
      const bool tells = has_steps_ ? bits_[at + 1] - bits_[at] > 0.25 : pattern.others[at] == 0;
      if (!tells && (!has_steps_ || begin == at)) begin = at + 1;
      if (tells && at + 1 - begin > best.size()) best = {begin, at + 1};
    }
    return {best.end - min_of(best.size(), Seed::longest), best.end};
  }

  /// About how many strings of a length are within so many edits of one.
  [[nodiscard]] double neighbours(double length, u64 edits) const {
    double term = 1, sum = 1;
    for (u64 k = 1; k <= edits; ++k) {
      const auto count = static_cast<double>(k);
      sum += term *= std::max(0.0, length + 1 - count) / count * 2 * std::exp2(entropy_);
    }
    return sum;
  }

  void consider(std::vector<Piece> pieces, bool in_pairs) {
    // Each branch that may still take an edit tries every code.
    const double tries =
        static_cast<double>(matcher_.search.index.codes().count()) / std::exp2(entropy_);
    double steps = 0, hits = 0;
    for (auto& [symbols, edits] : pieces) {
      symbols = part_to_seek(symbols);
      if (symbols.size() <= edits) return;
      const auto length = static_cast<double>(symbols.size());
      const double bits = bits_[symbols.end] - bits_[symbols.begin];
      const double depth = std::min(length, std::log2(n_ + 1) / entropy_);
      steps += (depth + (neighbours(depth, edits) - 1) * 2 * tries) *
               std::exp2((entropy_ - bits / length) * depth);
      hits += n_ * std::exp2(-bits) * neighbours(length, edits);
    }
    const auto places = 2 * matcher_.most + 1;
    const double checked = in_pairs ? std::min(1.0, hits * static_cast<double>(places) / n_) : 1;
    const double cost =
        steps * step_cost +
        hits * (position_cost + checked * static_cast<double>(matcher_.window_size(places)) *
                                    matcher_.symbol_cost());
    if (!best_.empty() && cost >= plan_.cost) return;
    best_ = std::move(pieces);
    plan_ = {{}, in_pairs, cost};
  }

  const EditMatcher& matcher_;
  bool has_steps_;
  double n_, entropy_;
  std::vector<double> bits_{0};  // how much the symbols before each tell
  std::vector<Piece> best_;
  SeedPlan plan_;
};

}  // namespace

SeedPlan plan_seeds(const EditMatcher& matcher, bool may_pair) {
  return SeedPlanner(matcher).choose(may_pair);
}

}  // namespace sufsync::detail
