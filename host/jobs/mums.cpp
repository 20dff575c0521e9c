// Index::mums. A MUM of N holders is a stretch of the first that occurs N times, and would occur
// less often if it were extended. So the time follows that one holder, and not the collection.
#include "host/access/needs.hpp"
#include "host/base/message.hpp"
#include "host/index/holders.hpp"
#include "host/jobs/mum_plot.hpp"
#include "host/jobs/record_batches.hpp"
#include "host/search/frequent_stretches.hpp"

namespace sufsync {
namespace detail {
namespace {

std::vector<u64> holder_sizes(const Index& index, const Holders& holders) {
  std::vector<u64> sizes(holders.count());
  for (u64 record = 0; record < index.records(); ++record)
    sizes[holders.of_record(record)] += index.record(record).positions.size();
  return sizes;
}

class MumSearch {
 public:
  MumSearch(const Index& index, const Holders& holders, u64 least, u64 first_size,
            const QueryOptions& how, const Index::Mums& receive)
      : index_(index), holders_(holders), how_(how), receive_(receive), places_(holders.count()) {
    const double bits = std::max(1.0, index.data().codes().entropy());
    const auto chance = 2 + static_cast<u64>(static_cast<double>(width_of(first_size)) / bits);
    const auto count = [this](const Patterns& probes, std::span<u64> counts) {
      index_.count(probes, counts,
                   {index_.data().folder ? how_.threads : 0, how_.backend, how_.strand});
    };
    search_ = {least, holders.count(), chance, !index.data().folder, count};
  }

  /// Takes the next symbols of the first holder.
  void add(std::span<const u32> symbols, bool starts_record) {
    const bool hides_n = index_.has_strands();
    if (starts_record) end_segment(held_.size(), held_.size());
    held_.insert(held_.end(), symbols.begin(), symbols.end());
    for (u64 at = held_.size() - symbols.size(); hides_n && at < held_.size(); ++at) {
      if ((held_[at] | 32) == 'n') end_segment(at, at + 1);
    }
  }

  /// Gives the MUMs that are complete, and keeps the symbols that later ones may start in.
  void search(bool is_last) {
    // A stretch that goes on is searched again, so that waits until it may have doubled.
    if (!is_last && held_.size() < 2 * kept_) return;
    const u64 open = begin_, size = held_.size();
    end_segment(size, size);
    std::vector<CountedStretch> found;
    const auto find = [&] { found = search_.find(held_, segments_); };
    search_.shares ? with_threads(how_.threads, find) : find();
    u64 done = std::max(open, size + 1 - min_of(size + 1, search_.least));
    if (!is_last && !found.empty() && found.back().symbols.end == size) {
      done = found.back().symbols.begin;
      found.pop_back();
    }
    give(found);
    held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(min_of(done, size)));
    segments_.clear();
    begin_ = 0;
    kept_ = held_.size();
  }

 private:
  void end_segment(u64 end, u64 next) {
    if (end - begin_ >= search_.least) segments_.push_back({begin_, end});
    begin_ = next;
  }

  void give(std::span<const CountedStretch> found) {
    Patterns strings;
    for (const auto [symbols, count] : found) {
      if (count == places_.size())
        strings.add(std::span(held_).subspan(symbols.begin, symbols.size()));
    }
    std::vector<u64> owners;
    const auto take = [&](u64 string, std::span<const u64> forward, std::span<const u64> reverse) {
      std::ranges::fill(places_, MumPlace{npos});
      for (const bool is_reversed : {false, true}) {
        const std::span<const u64> positions = is_reversed ? reverse : forward;
        owners.assign(positions.begin(), positions.end());
        holders_.find(owners);
        for (u64 i = 0; i < owners.size(); ++i) places_[owners[i]] = {positions[i], is_reversed};
      }
      if (std::ranges::count(places_, npos, &MumPlace::position) == 0)
        receive_(strings[string].size(), places_);
    };
    index_.locate_by_strand(strings, take, npos, how_);
  }

  const Index& index_;
  const Holders& holders_;
  QueryOptions how_;
  const Index::Mums& receive_;
  StretchSearch search_;
  std::vector<u32> held_;
  std::vector<Interval> segments_;  // of held_. No match leaves its record, or has an N.
  u64 begin_ = 0;                   // of the segment that is open
  u64 kept_ = 0;                    // symbols, by the last search
  std::vector<MumPlace> places_;
};

std::string why_no_mums(const Holders& holders, Holder by, std::span<const u64> sizes, u64 least) {
  const auto shortest = std::ranges::min_element(sizes);
  const std::string kind(name(by));
  return "no string of " + std::to_string(least) + " symbols occurs exactly once in each of the " +
         std::to_string(sizes.size()) + " " + kind + "s. The shortest, " +
         quoted(holders.name(static_cast<u64>(shortest - sizes.begin()))) + ", has " +
         std::to_string(*shortest) + " symbols. One " + kind +
         " that is unrelated to the rest, or that has its sequence twice, leaves no MUM. " +
         (by == Holder::record
              ? "If the records are chromosomes, plasmids or contigs, " + option_name("by") +
                    " joins them into genomes"
              : "Otherwise a smaller " + flag_or("--min-length", "min_length") + " may find some");
}

}  // namespace
}  // namespace detail

void Index::mums(const Mums& receive, const MumOptions& options, const QueryOptions& how) const {
  using detail::u64;
  detail::check_least_length(options.min_length, "match");
  const bool has_both =
      check_query(*data_, how, {"mums", {true, true}, detail::StrandRule::as_in_mems});
  const Holder by = options.by ? *options.by : default_holder();
  const detail::Holders holders(*data_, by);
  if (holders.count() < 2) {
    throw Error("a MUM is shared by two holders or more, and this index has one " +
                std::string(name(by)) + "; " + detail::option_name("by") +
                " says what a holder is");
  }
  const std::vector<u64> sizes = detail::holder_sizes(*this, holders);
  std::optional<detail::MumPlot> plot;
  if (!options.plot.empty()) plot.emplace(*this, holders, options.plot);
  bool has_any = false;
  const Mums take = [&](u64 length, std::span<const MumPlace> places) {
    has_any = true;
    if (plot) plot->add(length, places);
    receive(length, places);
  };
  detail::MumSearch search(
      *this, holders, detail::min_of(options.min_length, max_text_size), sizes[0],
      {how.threads, how.backend, has_both ? Strand::both : Strand::forward}, take);
  const auto add = [&](const Patterns& patterns, std::span<const detail::RecordPiece> pieces) {
    for (u64 i = 0; i < pieces.size(); ++i) search.add(patterns[i], pieces[i].offset == 0);
    search.search(false);
  };
  detail::for_record_batches(*this, {by, 0}, how, "finding MUMs", options.progress, add);
  search.search(true);
  if (plot) plot->save();
  if (!has_any && options.notice)
    options.notice(detail::why_no_mums(holders, by, sizes, options.min_length));
}

}  // namespace sufsync
