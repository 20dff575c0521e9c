#include "host/index/whole_view.hpp"

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

/// A symbol, and how often it occurs.
using Frequency = std::pair<u64, u64>;

/// `all` is in the order of its symbols, and stays so.
void add_frequencies(const TextTables& text, std::vector<Frequency>& all) {
  std::vector<Frequency> joined;
  auto next = all.begin();
  for (u64 i = 0, code = u64{text.records > 1}; i < text.sigma; ++i, ++code) {
    const u64 symbol = text.alphabet.get(i);
    for (; next != all.end() && next->first < symbol; ++next) joined.push_back(*next);
    const u64 before = next != all.end() && next->first == symbol ? (next++)->second : 0;
    joined.emplace_back(symbol,
                        before + text.first_ranks.get(code + 1) - text.first_ranks.get(code));
  }
  joined.insert(joined.end(), next, all.end());
  all = std::move(joined);
}

/// The rules are the last shard's, but for a format that not all have.
void add_origin(const Origin& own, Origin& all) {
  const Format asked = all.rules.format == own.rules.format ? own.rules.format : Format::automatic;
  all = {own.rules, all.found == own.found ? own.found : Format::automatic,
         all.is_sequence && own.is_sequence, all.is_utf8 && own.is_utf8, own.unicode};
  all.rules.format = asked;
}

}  // namespace

IndexView whole_view(const Folder& folder, Store& store) {
  const Folder::Shard& last = folder[folder.size() - 1];
  IndexView whole;
  whole.n = last.end();
  whole.origin = last.data->view.origin;
  whole.given = last.data->view.given;
  whole.lcp.emplace();
  TextTables& text = whole.text;
  text.records = last.first_record + last.data->view.text.records;
  text.symbol_bytes = last.data->view.text.symbol_bytes;
  std::vector<Frequency> frequencies;
  const Folder::Shard* first = nullptr;  // that has symbols
  for (u64 number = 0; number < folder.size(); ++number) {
    const Folder::Shard& shard = folder[number];
    const IndexView& own = shard.data->view;
    whole.version = std::min(whole.version, own.version);
    if (own.only != Only::both) whole.only = own.only;
    if (!own.lcp) whole.lcp.reset();
    if (own.text.sigma == 0) continue;
    if (first == nullptr) {
      first = &shard;
      std::tie(whole.origin, text.symbol_bytes) = std::tie(own.origin, own.text.symbol_bytes);
    }
    if ((own.text.symbol_bytes == 1) != (text.symbol_bytes == 1)) {
      throw Error(shown(shard.path) + " and " + shown(first->path) +
                  " cannot be shards of one index, since only one of them has tokens");
    }
    if (own.origin.rules.fold != whole.origin.rules.fold) {
      throw Error(shown(shard.path) + " and " + shown(first->path) +
                  " cannot be shards of one index, since only one of them is folded");
    }
    text.symbol_bytes = std::max(text.symbol_bytes, own.text.symbol_bytes);
    add_origin(own.origin, whole.origin);
    add_frequencies(own.text, frequencies);
  }
  std::vector<u64> first_ranks{0};
  if (text.records > 1) first_ranks.push_back(text.records - 1);
  for (const auto& [symbol, count] : frequencies) first_ranks.push_back(first_ranks.back() + count);
  text.sigma = frequencies.size();
  text.alphabet = store.pack(text.sigma, 32, [&](u64 i) { return frequencies[i].first; });
  text.first_ranks =
      store.pack(first_ranks.size(), width_of(whole.n), [&](u64 i) { return first_ranks[i]; });
  return whole;
}

}  // namespace sufsync::detail
