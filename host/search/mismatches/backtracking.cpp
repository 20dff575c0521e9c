// Only strings that the text has become branches, so no pattern takes more steps than its length
// times the text's. Branches wait on a stack, which keeps them few, and a few hundred take each
// step together.
#include "host/search/mismatches/backtracking.hpp"

#include "host/base/fast_paths.hpp"
#include "host/search/mismatches/forward.hpp"

namespace sufsync::detail {

class MismatchSearch::Backtracker {
 public:
  explicit Backtracker(const MismatchSearch& search)
      : search_(search),
        codes_(search.index_.codes()),
        few_rows_(!search.reads_text_ ? 0
                                      : codes_.of_symbols().size() /
                                            (search.index_.view.structure->has_text() ? 1 : 4)),
        reader_(search.index_, search.routines_),
        forward_(search.index_, search.routines_, search.matching_, search.most_, hits_) {}

  bool run(std::span<const Pass> passes, const TakeHits& take) {
    for (const Pass& pass : passes) keep({&pass, {0, search_.index_.view.n}, pass.start, 0});
    do {
      if (forward_.waiting() >= together || (stack_.empty() && forward_.waiting() != 0)) {
        note_use(FastPath::halves_of_patterns);
        forward_.advance();
      } else {
        advance();
      }
      for (const Branch& hit : hits_) {
        if (!take(hit.pass->list, hit.ranks, hit.mismatches)) return false;
      }
      hits_.clear();
    } while (!stack_.empty() || forward_.waiting() != 0);
    return true;
  }

 private:
  static constexpr u64 together = 1024;

  void keep(const Branch& branch) {
    if (branch.ranks.begin >= branch.ranks.end) return;
    if (branch.left != 0) return stack_.push_back(branch);
    branch.pass->start == branch.pass->pattern->codes.size() ? hits_.push_back(branch)
                                                             : forward_.add(branch);
  }

  void advance() {
    while (!stack_.empty() && tasks_.size() + reader_.size() < together) {
      const Branch branch = stack_.back();
      stack_.pop_back();
      expand(branch);
    }
    if (!tasks_.empty()) search_.backward_->steps()(search_.routines_, tasks_);
    for (u64 i = 0; i < tasks_.size(); ++i) {
      children_[i].ranks = {tasks_[i].begin, min_of(tasks_[i].end, search_.index_.view.n)};
      if (tasks_[i].left == 0) keep(children_[i]);
    }
    tasks_.clear();
    children_.clear();
    if (!rows_.empty()) finish_rows();
  }

  void expand(const Branch& branch) {
    const Pass& pass = *branch.pass;
    const LoosePattern& pattern = *pass.pattern;
    const u64 at = branch.left - 1;
    const bool is_root = branch.left == pass.start;
    const bool has_spare = branch.mismatches < (at >= pass.cut ? pass.most_early : pass.most);
    const bool may_differ = has_spare && !pattern.is_fixed(at);
    if (!is_root && !may_differ && pattern.definite[at] != 0) {
      // It takes symbols until one may differ again.
      const u64 stop = has_spare ? (at >= pattern.loose.end ? pattern.loose.end : 0)
                                 : (at >= pass.cut ? pass.cut : 0);
      const u64 length = min_of(pattern.definite[at], branch.left - stop);
      return add_steps(branch, &pattern.codes[branch.left - length], length, 0);
    }
    // A few rows are cheaper to compare with the text than to step with every code.
    if (!is_root && branch.ranks.size() <= few_rows_) {
      for (u64 rank = branch.ranks.begin; rank < branch.ranks.end; ++rank) {
        reader_.ask_before(rank, branch.left);
        rows_.push_back(branch);
      }
      return;
    }
    const std::span<const u32> exact =
        pattern.definite[at] != 0 ? std::span(&pattern.codes[at], 1) : search_.matching_.bases();
    for (const u32& code : may_differ ? codes_.of_symbols() : exact) {
      const u64 differs = search_.matching_.matches(pattern, at, code) ? 0 : 1;
      if (differs != 0 && !may_differ) continue;
      is_root ? keep({&pass, codes_.ranks(code), at, differs})
              : add_steps(branch, &code, 1, differs);
    }
  }

  void add_steps(const Branch& branch, const u32* codes, u64 length, u64 mismatches) {
    tasks_.push_back({codes, length, branch.ranks.begin, branch.ranks.end});
    children_.push_back({branch.pass, {}, branch.left - length, branch.mismatches + mismatches});
  }

  /// The branch's mismatches once it has taken this text too, or npos if its pass does not allow
  /// it.
  [[nodiscard]] u64 mismatches_with(const Branch& branch, std::span<const u32> text) const {
    if (text.size() != branch.left) return npos;
    const Pass& pass = *branch.pass;
    u64 mismatches = branch.mismatches;
    for (u64 at = text.size(); at-- != 0;) {
      if (search_.matching_.matches(*pass.pattern, at, text[at])) continue;
      if (++mismatches > (at >= pass.cut ? pass.most_early : pass.most) ||
          codes_.is_separator(text[at]) || pass.pattern->is_fixed(at))
        return npos;
    }
    return mismatches;
  }

  void finish_rows() {
    positions_.clear();
    reader_.read([&](u64 i, u64 position, std::span<const u32> text) {
      const u64 mismatches = mismatches_with(rows_[i], text);
      if (mismatches == npos) return;
      rows_[positions_.size()] = {rows_[i].pass, {}, 0, mismatches};
      positions_.push_back(position);
    });
    const Structure& structure = *search_.index_.view.structure;
    structure.answer(search_.routines_, Query::isa, {}, positions_, positions_.data());
    for (u64 i = 0; i < positions_.size(); ++i) {
      rows_[i].ranks = {positions_[i], min_of(positions_[i] + 1, structure.size())};
      keep(rows_[i]);
    }
    rows_.clear();
  }

  const MismatchSearch& search_;
  const Codes& codes_;
  u64 few_rows_;
  std::vector<Branch> stack_, hits_;
  std::vector<BackwardTask> tasks_;
  std::vector<Branch> children_;  // what each task leads to
  SuffixReader reader_;
  std::vector<Branch> rows_;  // the branch of each of its requests
  std::vector<u64> positions_;
  ForwardMatcher forward_;
};

MismatchSearch::MismatchSearch(const Search& search, const Patterns& patterns)
    : index_(search.index),
      patterns_(patterns),
      routines_(search.routines),
      matching_(search.index, search.how),
      strands_(search.strands),
      most_(search.how.mismatches.value_or(0)),
      backward_(search.backward()),
      reads_text_(index_.view.only == Only::both) {}

void MismatchSearch::add_passes(const LoosePattern& pattern, u64 list,
                                std::vector<Pass>& passes) const {
  const u64 size = pattern.codes.size();
  if (backward_ == nullptr) return passes.push_back({&pattern, list, 0, 0, 0, 0});
  // A symbol that matches several bases narrows a search little. So passes start at other symbols,
  // and only those count toward a half.
  u64 end = size;
  while (reads_text_ && end != 0 && std::popcount(pattern.others[end - 1]) > 1) --end;
  const auto tells = [&](u64 at) { return u64{std::popcount(pattern.others[at]) <= 1}; };
  u64 telling = 0;
  for (u64 at = 0; at < end; ++at) telling += tells(at);
  u64 cut = 0;
  // With an even number of mismatches the right half may have one more, so it is longer.
  const u64 half = telling == 0 ? 0 : (telling - 1) / 2 + most_ % 2;
  for (u64 left = half; left != 0; ++cut) left -= tells(cut);

  // The second pass pays only if a left half has a few thousand hits at most by chance.
  constexpr double bits_of_chance_hits = 12;
  const bool has_two = reads_text_ && most_ != 0 && cut != 0 && cut != end &&
                       static_cast<double>(half) * index_.codes().entropy() + bits_of_chance_hits >=
                           static_cast<double>(width_of(index_.view.n));
  if (!has_two) return passes.push_back({&pattern, list, end, 0, most_, most_});
  const u64 on_right = most_ / 2, on_left = most_ - on_right - 1;
  passes.push_back({&pattern, list, end, cut, on_right, most_});
  passes.push_back({&pattern, list, cut, 0, on_left, on_left, end - cut, on_right + 1});
}

bool MismatchSearch::run(Interval patterns, const TakeHits& take) const {
  std::vector<LoosePattern> loose;
  loose.reserve(strands_ * patterns.size());  // The passes point to these.
  std::vector<Pass> passes;
  for (u64 list = strands_ * patterns.begin; list < strands_ * patterns.end; ++list) {
    const std::span<const u32> pattern = patterns_[list / strands_];
    // An empty read's one symbol is no letter that could differ.
    if (pattern.size() > index_.view.n || is_empty_read(pattern, index_.view.content())) continue;
    add_passes(loose.emplace_back(matching_.prepare(pattern, list % strands_)), list, passes);
  }
  return Backtracker(*this).run(passes, take);
}

}  // namespace sufsync::detail
