#include <sufsync/synchronizing_set.hpp>

#include "host/device/backends.hpp"
#include "host/paper/arguments.hpp"
#include "host/sort/suffix_sort.hpp"
#include "host/sync_set/sync_set.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync {
namespace detail {
namespace {

using Fault = std::optional<std::string>;

template <class Symbol>
void with_context(std::span<const Symbol> symbols, u64 tau, const QueryOptions& how,
                  const std::function<void(const Context&)>& work) {
  if (tau == 0 || tau > min_of(symbols.size() / 2, max_tau)) {
    throw UsageError("tau is " + std::to_string(tau) + ", and must be from 1 to half the text's " +
                     std::to_string(symbols.size()) + " symbols, and at most " +
                     std::to_string(max_tau));
  }
  const Sorter sorter(engine_for(how.backend).routines);
  Reporter reporter;
  MemoryBudget memory;
  with_threads(how.threads, [&] {
    const PackedText text = pack_text(symbols);
    memory.require(symbols.size(), {});
    work({text.view, sorter, reporter, memory});
  });
}

template <class Symbol>
std::vector<u64> find_set(std::span<const Symbol> text, u64 tau, const QueryOptions& how) {
  std::vector<u64> positions;
  with_context(text, tau, how, [&](const Context& context) {
    const BitBuffer chosen = scan_sync_set(context, tau);
    positions = collect_chunks(chosen.word_count(), u64{1} << 12, [&](u64 begin, u64 end) {
      std::vector<u64> found;
      chosen.for_ones(begin, end, [&](u64 position) {
        if (position + 2 * tau <= text.size()) found.push_back(position);
      });
      return found;
    });
  });
  return positions;
}

/// Sorts every window of 2 * tau symbols, and looks for equal ones that are treated differently.
Fault consistency_fault(const Context& context, u64 tau, const BitBuffer& set) {
  const u64 count = context.text.size - 2 * tau + 1;
  BitBuffer all(context.text.size);
  for (u64 at = 0; at < count; at += 32) all.put(at, low_mask(min_of(32, count - at)));
  std::mutex mutex;
  std::pair<u64, u64> first{npos, npos};
  const SuffixSort sort{{context.text, 2 * tau, {}}, all, count};
  sort.run(context, [&](const SortedBucket& bucket) {
    for (const Range tie : bucket.ties) {
      std::pair<u64, u64> least{npos, npos};  // in the set, and out of it
      for (const Keyed& item : bucket.items.subspan(tie.begin, tie.end - tie.begin)) {
        u64& side = set[position_of(item)] ? least.first : least.second;
        side = min_of(side, position_of(item));
      }
      if (least.first == npos || least.second == npos) continue;
      const std::lock_guard lock(mutex);
      first = std::min(first, least);
    }
  });
  if (first.first == npos) return std::nullopt;
  return "consistency: " + std::to_string(first.first) + " is in the set and " +
         std::to_string(first.second) + " is not, but the same 2 * tau symbols start at both";
}

/// By the definition, period by period, so that it shares nothing with the scan.
Fault density_fault(const TextView& text, u64 tau, const BitBuffer& set) {
  const u64 window = 3 * tau - 1;
  for (const Fault& fault : map_chunks(
           text.size + 1 - min_of(window, text.size + 1), u64{1} << 16,
           [&](u64 begin, u64 end) -> Fault {
             std::vector<bool> periodic(end - begin);
             for (u64 period = 1; period <= tau / 3; ++period) {
               for (u64 at = begin, streak = 0; at + period < end - 1 + window; ++at) {
                 streak = text[at] == text[at + period] ? streak + 1 : 0;
                 if (streak + period >= window) periodic[at + period + 1 - window - begin] = true;
               }
             }
             for (u64 at = begin, next = begin; at < end; ++at) {
               for (next = std::max(next, at); next < at + tau && !set[next];) ++next;
               if ((next == at + tau) == periodic[at - begin]) continue;
               return "density: position " + std::to_string(at) +
                      (next == at + tau ? " is not periodic, but no" : " is periodic, but a") +
                      " position of the set lies in the tau from there";
             }
             return std::nullopt;
           })) {
    if (fault) return fault;
  }
  return std::nullopt;
}

template <class Symbol>
Fault find_fault(std::span<const Symbol> text, u64 tau, std::span<const u64> positions) {
  Fault fault;
  with_context(text, tau, {}, [&](const Context& context) {
    BitBuffer set(text.size());
    for (const u64 position : positions) {
      if (position > text.size() - 2 * tau) {
        fault = "range: " +
                out_of_range("position", std::to_string(position), text.size() - 2 * tau + 1);
        return;
      }
      set.put(position, 1);
    }
    fault = consistency_fault(context, tau, set);
    if (!fault) fault = density_fault(context.text, tau, set);
  });
  return fault;
}

}  // namespace
}  // namespace detail

using detail::Fault;
using detail::u64;

std::vector<u64> synchronizing_set(std::span<const detail::u8> text, unsigned tau,
                                   const QueryOptions& how) {
  return detail::find_set(text, tau, how);
}
std::vector<u64> synchronizing_set(std::span<const detail::u16> text, unsigned tau,
                                   const QueryOptions& how) {
  return detail::find_set(text, tau, how);
}
std::vector<u64> synchronizing_set(std::span<const detail::u32> text, unsigned tau,
                                   const QueryOptions& how) {
  return detail::find_set(text, tau, how);
}

Fault synchronizing_set_fault(std::span<const detail::u8> text, unsigned tau,
                              std::span<const u64> positions) {
  return detail::find_fault(text, tau, positions);
}
Fault synchronizing_set_fault(std::span<const detail::u16> text, unsigned tau,
                              std::span<const u64> positions) {
  return detail::find_fault(text, tau, positions);
}
Fault synchronizing_set_fault(std::span<const detail::u32> text, unsigned tau,
                              std::span<const u64> positions) {
  return detail::find_fault(text, tau, positions);
}

}  // namespace sufsync
