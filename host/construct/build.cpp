#include "host/construct/build.hpp"

#include <cmath>

#include <sufsync/error.hpp>

#include "host/base/assertions.hpp"
#include "host/base/message.hpp"
#include "host/construct/lcp_build.hpp"
#include "host/construct/planner.hpp"
#include "host/device/backends.hpp"
#include "host/device/device_sorter.hpp"
#include "host/index/contents.hpp"
#include "host/layouts/common/footprint.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {
namespace {

/// Returns the plan's memory, plus what every build holds.
MemoryNeed need_of(const Context& context, const PackedText& text, const BuildOptions& options,
                   const Plan& plan) {
  // The alphabet and the records are held as read, and again packed.
  const MemoryNeed need = plan.memory + 2 * (text.records.bytes() + text.alphabet.size() * 12) +
                          thread_count() * context.sorter.thread_bytes(text.view.size);
  return options.lcp && plan.layout == Layout::walk ? LcpBuild::added_to(need, text.view.size)
                                                    : need;
}

std::shared_ptr<IndexData> run_plan(Context context, const PackedText& text,
                                    const BuildOptions& options, const Plan& plan, LcpBuild* lcp) {
  auto data = std::make_shared<IndexData>();
  IndexView& view = data->view;
  view.n = text.view.size;
  view.only = options.only;
  view.origin = text.origin;
  view.given = LayoutFlags::of(options);
  view.text = TextTables::of(text, data->store);
  if (lcp != nullptr && plan.layout == Layout::walk) context.neighbours = lcp->neighbours();
  view.structure = plan.build(context, data->store);
  if (lcp != nullptr) lcp->add_to(*data, context);
  if (view.structure->search_tables) {
    context.reporter.start("finding the runs of the BWT");
    give_back_memory();
    const u64 kept = text.bytes() + text.records.bytes() + data->store.bytes() +
                     (lcp != nullptr ? data->lcp_store->bytes() : 0);
    const u64 held = footprint(static_cast<double>(kept), 0, 0, 0).otherwise;
    const u64 room = context.memory.left_beside(held);
    const u64 more = view.structure->complete_search_tables(data->codes(), data->store, room);
    if (more > room) context.memory.refuse(held + more);
  }
  view.structure->keep_only(arrays_of(options.only));
  SUFSYNC_ASSERT(view.structure->size() == view.n);
  SUFSYNC_ASSERT(view.structure->unbacked_field() == nullptr);  // Its file will open.
  data->bytes = file_size(view);
  data->force = options.force;
  return data;
}

/// Returns the bits of the index that the bound counts. The LCP array counts only against a bound
/// that the user gave.
double counted_bits(const IndexData& data, const BuildOptions& options, bool with_search_tables) {
  IndexView counted = data.view;
  if (options.max_bits == 0) counted.lcp.reset();
  if (!with_search_tables) {
    counted.structure = counted.structure->copy();
    counted.structure->search_tables.reset();
  }
  return 8 * static_cast<double>(file_size(counted) - counted.text.bytes());
}

/// Drops the tables of fast search, with a notice, if they were made by default and do not fit.
void settle_search_tables(IndexData& data, const BuildOptions& options, const Bound& bound) {
  std::optional<SearchTables>& tables = data.view.structure->search_tables;
  if (options.fast_search || layout_of(*data.view.structure).layout != Layout::sync) return;
  if (tables && (options.max_bits == 0 || counted_bits(data, options, true) <= bound.bits)) return;
  if (options.notice) {
    options.notice(std::string("the tables of fast searches are left out, since ") +
                   (tables ? option_name("max_bits") + " leaves no room" : "one array is kept") +
                   "; " + option_name("fast_search") + " keeps them");
  }
  tables.reset();
  data.bytes = file_size(data.view);
}

/// Builds the best plan, and checks the bound on its real size. If the estimate was too low, it
/// builds another.
std::shared_ptr<IndexData> build_within_bound(Context context, PackedText& text,
                                              const BuildOptions& options, PlanWatch* watch) {
  context.reporter.start("planning");
  Planner planner(context, options, text, watch != nullptr && watch->doubts_chains);
  const auto lcp = options.lcp ? std::make_unique<LcpBuild>(text) : nullptr;
  for (;;) {
    const Plan& plan = planner.best();
    const MemoryNeed need = need_of(context, text, options, plan);
    if (watch != nullptr && watch->judge && !plan.is_rough) std::exchange(watch->judge, {})(need);
    context.memory.require(text.view.size, need);
    if (plan.is_rough) {
      text.unpack();
      context.text = text.view;
      context.reporter.start("planning");
      planner.plan();
      continue;
    }
    // A chain that is refused while it is built has misled too.
    const bool is_watched = watch != nullptr && plan.layout == Layout::sync && !watch->has_misled;
    if (is_watched) watch->has_misled = true;
    std::shared_ptr<IndexData> data = run_plan(context, text, options, plan, lcp.get());
    const bool was_far_off = planner.correct(
        counted_bits(*data, options, counts_search_tables(options)), watch != nullptr);
    if (is_watched) watch->has_misled = was_far_off;
    if (planner.fits(plan) && !planner.is_outdone(plan)) {
      settle_search_tables(*data, options, planner.bound());
      return data;
    }
    if (&planner.best() != &plan) {
      data.reset();
      give_back_memory();
      continue;
    }

    const double bits = (plan.bits - Bound::free_bits) / static_cast<double>(text.view.size);
    const std::string least = fixed(std::ceil(bits * 100 + 1e-6) / 100, 2) + " bits a symbol";
    if (options.max_bits != 0)
      throw Error("no index fits " + option_name("max_bits", fixed(options.max_bits, 2)) +
                  ": the least that can be met is " + least);
    if (options.notice)
      options.notice("nothing fits the default of " + fixed(planner.bound().per_symbol, 0) +
                     " bits a symbol, so this is the smallest index, at " + least);
    return data;
  }
}

}  // namespace

Index build_index(const BuildOptions& options, Reporter& reporter, MemoryBudget& memory,
                  const std::function<PackedText()>& load, PlanWatch* watch) {
  const Engine engine = engine_for(options.backend);
  std::shared_ptr<IndexData> data;
  with_threads(options.threads, [&] {
    try {
      const auto sorter =
          engine.device != nullptr
              ? std::make_unique<DeviceSorter>(engine.routines, *engine.device, thread_count())
              : std::make_unique<Sorter>(engine.routines);
      PackedText text = load();
      SUFSYNC_ASSERT(is_increasing(text.alphabet) && is_increasing(text.records.starts));
      SUFSYNC_ASSERT(width_below(text.code_count()) <= text.view.width);
      data = build_within_bound({text.view, *sorter, reporter, memory, nullptr, &text}, text,
                                options, watch);
    } catch (const TextNotHeld& counted) {
      if (counted.is_repetitive && layout_asked_for(options) != Layout::walk)
        memory.require(1, {0, counted.bytes});
      const Bound bound(options, u64{1} << counted.text.width, counted.text.size);
      MemoryNeed need = unplanned_footprint(counted.text, options, bound.bits);
      if (options.lcp) need = LcpBuild::added_to(need, counted.text.size);
      need.otherwise = std::max(need.otherwise, counted.bytes);
      memory.require(counted.text.size, need);
      throw Error(counted.what());
    } catch (const std::bad_alloc&) {
      throw Error("out of memory while " + std::string(reporter.stage()));
    }
  });
  if (options.notice && layout_asked_for(options) == Layout::automatic && !data->view.can_search())
    options.notice(
        "the sync layout was chosen, and with one array it cannot search for patterns; " +
        option_name("layout", "walk") + " can");
  return Index(std::move(data));
}

}  // namespace sufsync::detail
