#include <sufsync/range_counter.hpp>

#include "host/base/message.hpp"
#include "host/bits/bit_vector_builder.hpp"
#include "host/bits/staircase.hpp"
#include "host/paper/arguments.hpp"
#include "kernels/bits/range_count.hpp"

namespace sufsync {

using detail::u64;

struct RangeCounter::Data {
  detail::RangeCountView view;
  detail::Store store;

  void build(std::span<const u64> values) {
    const u64 bands = detail::width_of(view.largest);
    detail::BitBuffer members(bands * values.size());
    std::vector<std::vector<u64>> heights(bands);
    u64 member_count = 0;
    u64 bit_count = 0;
    const auto rows_of = [&](u64 band) {
      return detail::min_of(u64{1} << band, view.largest - detail::low_mask(band));
    };
    for (u64 band = 0; band < bands; ++band) {
      heights[band] = detail::collect_chunks(values.size(), u64{1} << 16, [&](u64 begin, u64 end) {
        std::vector<u64> found;
        detail::BitWriter writer(members, band * values.size() + begin);
        for (const u64 value : values.subspan(begin, end - begin)) {
          writer.append(value >> band != 0 ? 1 : 0, 1);
          if (value >> band != 0) found.push_back(value - detail::low_mask(band));
        }
        return found;
      });
      view.bands[band] = {member_count, heights[band].size(), bit_count};
      member_count += heights[band].size();
      bit_count += heights[band].size() * rows_of(band);
    }
    detail::BitBuffer rows(bit_count);
    detail::for_each_index(bands, [&](u64 band) {
      write_staircase(rows, view.bands[band].first_bit, heights[band], rows_of(band), false);
    });
    view.members = build_bit_vector(members, store);
    view.member_ones = build_selector(view.members, members.size(), store);
    view.rows = build_bit_vector(rows, store);
    view.row_ones = build_selector(view.rows, rows.size(), store);
  }

  /// `outside(value, threshold)` answers for a threshold that all values reach, or none does.
  template <class Kernel, class Outside>
  void answer(std::span<const u64> values, std::span<const u64> thresholds, std::span<u64> answers,
              unsigned threads, const Outside& outside) const {
    detail::for_queries(values.size(), threads, [&](u64 begin, u64 end) {
      std::array<detail::RangeState, 64> states;
      std::array<u64, 64> places;
      while (begin < end) {
        u64 count = 0;
        for (; begin < end && count < states.size(); ++begin) {
          if (thresholds[begin] == 0 || thresholds[begin] > view.largest) {
            answers[begin] = outside(values[begin], thresholds[begin]);
            continue;
          }
          states[count].value = values[begin];
          states[count].threshold = thresholds[begin];
          places[count++] = begin;
        }
        detail::run_steps<Kernel>(view, states.data(), count);
        for (u64 i = 0; i < count; ++i) answers[places[i]] = states[i].value;
      }
    });
  }
};

RangeCounter::RangeCounter(std::span<const u64> values, unsigned threads) {
  auto data = std::make_shared<Data>();
  data->view.size = values.size();
  u64 sum = 0;
  for (const u64 value : values) {
    if (value > max_text_size - sum)
      throw UsageError("the values sum to more than the limit of " + detail::shown_size_limit());
    sum += value;
    data->view.largest = std::max(data->view.largest, value);
  }
  try {
    detail::with_threads(threads, [&] { data->build(values); });
  } catch (const std::bad_alloc&) {
    throw Error("out of memory for values that sum to " + std::to_string(sum));
  }
  data_ = std::move(data);
}

u64 RangeCounter::size() const { return data_->view.size; }
u64 RangeCounter::bytes() const { return sizeof(Data) + data_->store.bytes(); }

u64 RangeCounter::count(u64 end, u64 threshold) const {
  count({&end, 1}, {&threshold, 1}, {&end, 1});
  return end;
}
u64 RangeCounter::select(u64 r, u64 threshold) const {
  select({&r, 1}, {&threshold, 1}, {&r, 1});
  return r;
}

void RangeCounter::count(std::span<const u64> ends, std::span<const u64> thresholds,
                         std::span<u64> counts, unsigned threads) const {
  detail::check_sizes(ends.size(), thresholds.size(), counts.size());
  for (const u64 end : ends) detail::check_below("end", end, size() + 1);
  data_->answer<detail::RangeCount>(ends, thresholds, counts, threads, [](u64 end, u64 threshold) {
    return threshold == 0 ? end : 0;
  });
}

void RangeCounter::select(std::span<const u64> ranks, std::span<const u64> thresholds,
                          std::span<u64> indexes, unsigned threads) const {
  detail::check_sizes(ranks.size(), thresholds.size(), indexes.size());
  data_->answer<detail::RangeSelect>(
      ranks, thresholds, indexes, threads,
      [&](u64 r, u64 threshold) { return threshold == 0 && r < size() ? r : npos; });
}

}  // namespace sufsync
