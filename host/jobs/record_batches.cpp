#include "host/jobs/record_batches.hpp"

#include "host/access/needs.hpp"
#include "host/access/text.hpp"
#include "host/index/holders.hpp"
#include "host/index/pattern_files.hpp"

namespace sufsync::detail {

void for_record_batches(const Index& index, const RecordChoice& choice, const QueryOptions& how,
                        std::string_view stage, const Progress& progress, const TakePieces& take) {
  const Holders holders(index.data(), choice.by);
  const auto for_chosen = [&](const auto& visit) {
    for (u64 record = 0; record < index.records(); ++record) {
      if (choice.holder != npos && holders.of_record(record) != choice.holder) continue;
      if (const Interval own = index.record(record).positions; own.size() > choice.overlap)
        visit(record, own);
    }
  };
  u64 total = 0;
  for_chosen([&](u64 /*record*/, Interval own) { total += own.size() - choice.overlap; });
  Reporter reporter(progress);
  reporter.start(stage, total);

  const u64 special = searched_of(index.data()).batch_symbols;
  const u64 most = std::max(special != 0 ? special : u64{1} << 22, 4 * choice.overlap + 1);
  std::vector<Interval> ranges;
  std::vector<RecordPiece> pieces;
  u64 held = 0;
  const auto flush = [&] {
    take(texts_of(index, how_to_run(how), ranges), pieces);
    reporter.advance(std::exchange(held, 0) - ranges.size() * choice.overlap);
    ranges.clear();
    pieces.clear();
  };
  for_chosen([&](u64 record, Interval own) {
    for (u64 at = own.begin; at + choice.overlap < own.end;) {
      const u64 end = min_of(own.end, at + choice.overlap + (most - held));
      ranges.push_back({at, end});
      pieces.push_back({record, at - own.begin});
      held += end - at;
      at = end - choice.overlap;
      if (held >= most || 16 * ranges.size() >= most) flush();
    }
  });
  flush();
}

}  // namespace sufsync::detail
