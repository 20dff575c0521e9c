// Index::build: checks the options, plans, and runs a layout's builder.
#include <cmath>

#include <sufsync/error.hpp>

#include "host/build/sync_builder.hpp"
#include "host/build/sync_estimate.hpp"
#include "host/index/backends.hpp"
#include "host/index/index_data.hpp"
#include "host/text/input.hpp"

namespace sufsync {
namespace detail {
namespace {

void check_options(const BuildOptions& options) {
  if (options.tau > max_tau) {
    throw UsageError("tau is " + std::to_string(options.tau) + ", and must be from 1 to " +
                     std::to_string(max_tau));
  }
  if (options.layout == Layout::walk) throw UsageError("this build has no walk layout");
}

TextTables describe(const PackedText& text, Store& store) {
  const auto pack = [&](const auto& values, u64 most) {
    return store.pack(values.size(), width_of(most), [&](u64 i) { return u64{values[i]}; });
  };
  const Records& records = text.records;
  TextTables tables;
  tables.symbol_bytes = text.symbol_bytes;
  tables.checksum = text.checksum();
  tables.sigma = text.alphabet.size();
  tables.alphabet = pack(text.alphabet, low_mask(8 * text.symbol_bytes));
  tables.records = records.starts.size();
  tables.record_starts = pack(records.starts, text.view.size);
  tables.name_ends = pack(records.name_ends, records.names.size());
  tables.names =
      pack(std::span(reinterpret_cast<const u8*>(records.names.data()), records.names.size()), 255)
          .bytes;
  return tables;
}

Index build_index(const BuildOptions& options, const std::function<PackedText(Reporter&)>& load) {
  check_options(options);
  const Sorter sorter(routines_for(options.backend));
  Reporter reporter(options.progress);
  auto data = std::make_shared<IndexData>();
  data->force = options.force;
  try {
    with_threads(options.threads, [&] {
      const PackedText text = load(reporter);
      const Context context{text.view, sorter, reporter};
      data->view.n = text.view.size;
      data->view.text = describe(text, data->store);
      reporter.start("planning");
      const u64 tau =
          options.tau != 0 ? options.tau : SyncEstimator(context, {}).smallest(INFINITY);
      data->view.sync = build_sync(context, tau, {}, data->store);
    });
  } catch (const std::bad_alloc&) {
    throw Error("out of memory while " + std::string(reporter.stage()));
  }
  data->bytes = file_size(data->view);
  return Index(std::move(data));
}

template <class Symbol>
Index build_from(std::span<const Symbol> text, const BuildOptions& options) {
  return build_index(options, [&](Reporter& reporter) {
    reporter.start("packing");
    return pack_text(text);
  });
}

}  // namespace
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
  return detail::build_index(
      options, [&](detail::Reporter& reporter) { return detail::read_inputs(inputs, reporter); });
}

}  // namespace sufsync
