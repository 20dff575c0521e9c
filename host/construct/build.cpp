// Index::build: checks the options, plans, and runs a layout's builder.
#include <cmath>

#include <sufsync/error.hpp>

#include "host/construct/build.hpp"

#include "host/base/message.hpp"
#include "host/construct/lcp_build.hpp"
#include "host/construct/planner.hpp"
#include "host/device/backends.hpp"
#include "host/device/device_sorter.hpp"
#include "host/index/contents.hpp"
#include "host/input/input.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync {
namespace detail {
namespace {

std::shared_ptr<IndexData> run_plan(Context context, const PackedText& text,
                                    const BuildOptions& options, const Plan& plan, LcpBuild* lcp) {
  // The alphabet and the records are held as read, and again packed.
  const u64 more = 2 * (text.records.bytes() + text.alphabet.size() * 12) +
                   thread_count() * context.sorter.thread_bytes(text.view.size) +
                   (lcp != nullptr ? LcpBuild::bytes_for(text.view.size) : 0);
  context.memory.require(text.view.size,
                         {plan.memory.sorting + more, plan.memory.otherwise + more});
  auto data = std::make_shared<IndexData>();
  IndexView& view = data->view;
  view.n = text.view.size;
  view.only = options.only;
  view.origin = text.origin;
  view.text = TextTables::of(text, data->store);
  if (lcp != nullptr) context.neighbours = lcp->neighbours();
  view.structure = plan.build(context, data->store);
  if (lcp != nullptr) lcp->add_to(*data, context.reporter);
  data->bytes = file_size(view);
  data->force = options.force;
  return data;
}

/// What the bound counts. Only a given one counts the LCP array.
double counted_bits(const IndexData& data, const BuildOptions& options) {
  IndexView counted = data.view;
  if (options.max_bits == 0) counted.lcp.reset();
  return 8 * static_cast<double>(file_size(counted) - counted.text.bytes());
}

/// The bound is checked on the real size. An estimate that was too low costs another build.
std::shared_ptr<IndexData> build_within_bound(const Context& context, const PackedText& text,
                                              const BuildOptions& options) {
  context.reporter.start("planning");
  Planner planner(context, options, text);
  const auto lcp = options.lcp ? std::make_unique<LcpBuild>(text) : nullptr;
  for (;;) {
    const Plan& plan = planner.best();
    std::shared_ptr<IndexData> data = run_plan(context, text, options, plan, lcp.get());
    planner.correct(counted_bits(*data, options));
    if (planner.fits(plan) && !planner.is_outdone(plan)) return data;
    if (&planner.best() != &plan) continue;

    const double bits = (plan.bits - Bound::free_bits) / static_cast<double>(text.view.size);
    const std::string least = fixed(std::ceil(bits * 100 + 1e-6) / 100, 2) + " bits a symbol";
    if (options.max_bits != 0)
      throw Error("no index fits --max-bits " + fixed(options.max_bits, 2) +
                  ": the least that can be met is " + least);
    if (options.notice)
      options.notice("nothing fits the default of " + fixed(planner.bound().per_symbol, 0) +
                     " bits a symbol, so this is the smallest index, at " + least);
    return data;
  }
}

Index build_index(const BuildOptions& options,
                  const std::function<PackedText(Reporter&, MemoryBudget&)>& load) {
  check_options(options);
  const Engine engine = engine_for(options.backend);
  Reporter reporter(options.progress);
  MemoryBudget memory(options.memory);
  std::shared_ptr<IndexData> data;
  with_threads(options.threads, [&] {
    try {
      const auto sorter =
          engine.device != nullptr
              ? std::make_unique<DeviceSorter>(engine.routines, *engine.device, thread_count())
              : std::make_unique<Sorter>(engine.routines);
      const PackedText text = load(reporter, memory);
      data = build_within_bound({text.view, *sorter, reporter, memory}, text, options);
    } catch (const TextNotHeld& counted) {
      const Bound bound(options, u64{1} << counted.text.width, counted.text.size);
      MemoryNeed need = unplanned_footprint(counted.text, options, bound.bits);
      const u64 more = options.lcp ? LcpBuild::bytes_for(counted.text.size) : 0;
      need = {need.sorting + more, std::max(need.otherwise + more, counted.bytes)};
      memory.require(counted.text.size, need);
      throw Error(counted.what());
    } catch (const std::bad_alloc&) {
      throw Error("out of memory while " + std::string(reporter.stage()));
    }
  });
  const bool was_chosen = options.layout == Layout::automatic && options.tau == 0 &&
                          options.levels == 0 && options.prefix == PrefixStructure::automatic;
  if (options.notice && was_chosen && !data->view.can_search())
    options.notice(
        "the sync layout was chosen, and with one array it cannot search for patterns; "
        "--layout walk can");
  return Index(std::move(data));
}

/// As a file is cut: a separator ends a record, so one at the end starts no other.
template <class Symbol>
PackedText pack_separated(std::span<const Symbol> text, u32 separator) {
  check_separator(separator, sizeof(Symbol));
  if (!text.empty() && text.back() == separator) text = text.first(text.size() - 1);
  Records records;
  for (auto start = text.begin();; ++start) {
    records.add(static_cast<u64>(start - text.begin()), std::to_string(records.size()));
    start = std::find(start, text.end(), separator);
    if (start == text.end()) break;
  }
  PackedText packed = pack_text(text, std::move(records));
  packed.origin.rules.separator = separator;
  return packed;
}

template <class Symbol>
Index build_from(std::span<const Symbol> text, const BuildOptions& options) {
  return build_index(options, [&](Reporter& reporter, MemoryBudget& /*memory*/) {
    reporter.start("packing");
    return options.separator ? pack_separated(text, *options.separator) : pack_text(text);
  });
}

}  // namespace

Index build_from_inputs(std::span<const Input> inputs, const BuildOptions& options) {
  return build_index(options, [&](Reporter& reporter, MemoryBudget& memory) {
    Notes notes(options.notice);
    return read_inputs(inputs, InputRules::of(options), notes, reporter, memory);
  });
}

}  // namespace detail

Index Index::build(std::span<const std::uint8_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}
Index Index::build(std::span<const std::uint16_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}
Index Index::build(std::span<const std::uint32_t> text, const BuildOptions& options) {
  return detail::build_from(text, options);
}

Index Index::build_from_files(std::span<const std::filesystem::path> inputs,
                              const BuildOptions& options) {
  detail::Notes notes(options.notice);
  const std::vector<detail::Input> listed = detail::list_inputs(inputs, notes);
  notes.finish();
  return detail::build_from_inputs(listed, options);
}

}  // namespace sufsync
