// Builder, and the builds of Index that take files.
#include <sufsync/builder.hpp>

#include "host/base/message.hpp"
#include "host/construct/as_built.hpp"
#include "host/construct/build.hpp"
#include "host/construct/planner.hpp"
#include "host/construct/replay.hpp"
#include "host/construct/shard_cutter.hpp"
#include "host/device/backends.hpp"

namespace sufsync {
namespace detail {
namespace {

template <class Token>
void append_tokens(std::span<const Token> tokens, RecordSink& sink) {
  std::vector<u64> wide;
  do {
    const auto some = tokens.first(min_of(tokens.size(), u64{1} << 12));
    wide.assign(some.begin(), some.end());
    sink.append(std::span<const u64>(wide));
    tokens = tokens.subspan(some.size());
  } while (!tokens.empty());
}

void append_bytes(std::span<const u8> bytes, RecordSink& sink) {
  constexpr u64 most = u64{1} << 17;  // so that the bound on memory is checked on the way
  for (u64 at = 0; at < bytes.size(); at += most)
    sink.append(bytes.subspan(at, min_of(most, bytes.size() - at)));
}

/// A backend that is missing stops the build before it starts.
BuildOptions checked(BuildOptions options, bool has_shards) {
  check_options(options);
  engine_for(options.backend);
  if (options.shard_size != 0 && !has_shards)
    throw UsageError(option_name("shard_size") + " is for a folder of shards");
  return options;
}

/// Returns an index's flags, with how the caller wants its build to run. More JSON Lines are known
/// by their content, under any name or down a pipe.
BuildOptions to_add_with(BuildOptions flags, bool has_jsonl, const BuildOptions& given) {
  flags.field_is_given = flags.field_is_given || has_jsonl;
  if (given.memory != 0) flags.memory = given.memory;
  if (given.shard_size != 0) flags.shard_size = given.shard_size;
  std::tie(flags.threads, flags.backend, flags.progress, flags.notice) =
      std::tie(given.threads, given.backend, given.progress, given.notice);
  return flags;
}

/// Returns about what a list of inputs takes, with the tables of their names. A path holds each of
/// its parts again.
u64 bytes_of_list(std::span<const InputPart> files) {
  u64 bytes = 0;
  for (const InputPart& file : files) {
    const std::string& path = file.path.native();
    bytes += 400 + 3 * (path.size() + file.name.size()) +
             48 * static_cast<u64>(std::ranges::count(path, '/'));
  }
  return bytes;
}

}  // namespace
}  // namespace detail

struct Builder::State {
  /// `index` is where it saves, if it does.
  explicit State(BuildOptions given, std::filesystem::path index = {},
                 std::unique_ptr<detail::PathLock> own_lock = {},
                 std::unique_ptr<detail::FolderWriter> shards = {})
      : options(std::move(given)),
        path(std::move(index)),
        lock(std::move(own_lock)),
        folder(std::move(shards)) {
    if (folder) cutter = std::make_unique<detail::ShardCutter>(text, memory, options, *folder);
  }

  Index build_file() {
    try {
      return build_index(options, reporter, memory, [&] { return text.finish(); });
    } catch (const detail::MemoryRefused& refusal) {
      throw Error(refusal.what() + ("; " + detail::flag_or("build --sharded", "build_sharded")) +
                  " would cut the text between its records, into shards that fit");
    }
  }

  BuildOptions options;
  std::filesystem::path path;
  std::unique_ptr<detail::PathLock> lock;
  std::unique_ptr<detail::FolderWriter> folder;
  std::unique_ptr<detail::ShardCutter> cutter;
  std::uint64_t old_records = 0;  // of a file that is built again
  detail::Reporter reporter{!folder ? options.progress
                                    : [this](std::string_view stage, double /*done*/) {
                                        if (cutter) cutter->report(stage);
                                      }};
  detail::MemoryBudget memory{folder && options.memory == 0 ? detail::machine_memory() / 2 + 1
                                                            : options.memory};
  detail::Notes notes{options.notice};
  detail::TextReader text{detail::InputRules::of(options), notes,      reporter, memory,
                          detail::index_reading,           options.lcp};
};

Builder::Builder(std::unique_ptr<State> state) : state_(std::move(state)) {}

Builder::Builder(const BuildOptions& options)
    : state_(std::make_unique<State>(detail::checked(options, false))) {}

Builder Builder::for_folder(const std::filesystem::path& folder, const BuildOptions& options) {
  auto writer = std::make_unique<detail::FolderWriter>(folder, detail::checked(options, true));
  return Builder(std::make_unique<State>(options, folder, nullptr, std::move(writer)));
}

Builder Builder::adding_to(const std::filesystem::path& index, const BuildOptions& options) {
  auto lock = std::make_unique<detail::PathLock>(index, options.notice, options.progress);
  if (std::error_code unknown; is_directory(index, unknown)) {
    auto writer =
        std::make_unique<detail::FolderWriter>(index, detail::manifest_with_summary(index));
    const detail::Manifest::Summary& old = writer->manifest().summary.value();
    auto state = std::make_unique<State>(
        detail::checked(detail::to_add_with(old.flags, old.has_jsonl, options), true), index,
        std::move(lock), std::move(writer));
    state->text.follow(detail::shown(index), old);
    for (const std::string& name : old.names) state->memory.hold_beside(100 + 3 * name.size());
    return Builder(std::move(state));
  }
  const BuildOptions flags = [&] {
    const Index old = Index::open(index, {.map = true, .checksums = false});
    return detail::to_add_with(detail::flags_of(old.data()),
                               old.data().view.origin.found == Format::jsonl, options);
  }();
  Builder builder(std::make_unique<State>(detail::checked(flags, false), index, std::move(lock)));
  builder.use([&](State& state) {
    detail::with_threads(options.threads, [&] {
      state.text.read_index({index, index.filename()});
    });
    state.old_records = state.text.text().records().size();
  });
  return builder;
}

Builder::Builder(Builder&&) noexcept = default;
Builder& Builder::operator=(Builder&&) noexcept = default;
Builder::~Builder() = default;

void Builder::use(const std::function<void(State&)>& work) {
  std::unique_ptr<State> state = std::move(state_);
  if (!state) throw UsageError("this Builder has built its index, or has failed");
  try {
    work(*state);
  } catch (const std::bad_alloc&) {
    throw Error("out of memory while " + std::string(state->reporter.stage()));
  }
  state_ = std::move(state);
}

void Builder::add(std::string_view bytes, Name name) { add(detail::as_bytes(bytes), name); }

void Builder::add(std::span<const std::uint8_t> bytes, Name name) {
  use([&](State& state) {
    state.text.add_record(name, false, [&](auto& sink) { detail::append_bytes(bytes, sink); });
  });
}

void Builder::add(std::span<const std::uint16_t> tokens, Name name) {
  use([&](State& state) {
    state.text.add_record(name, false, [&](auto& sink) { detail::append_tokens(tokens, sink); });
  });
}

void Builder::add(std::span<const std::uint32_t> tokens, Name name) {
  use([&](State& state) {
    state.text.add_record(name, false, [&](auto& sink) { detail::append_tokens(tokens, sink); });
  });
}

void Builder::add_text(std::string_view text, Name name) {
  use([&](State& state) {
    state.text.add_record(name, true,
                          [&](auto& sink) { detail::append_bytes(detail::as_bytes(text), sink); });
  });
}

void Builder::start_file(std::string_view name) {
  use([&](State& state) { state.text.start_file(std::string(name)); });
}

void Builder::add_files(std::span<const InputPart> files) {
  use([&](State& state) {
    if (state.folder) state.memory.hold_beside(detail::bytes_of_list(files));
    detail::with_threads(state.options.threads, [&] { state.text.read(files); });
  });
}

FilePlan Builder::plan_files(std::span<const InputPart> files) {
  FilePlan plan;
  use([&](State& state) { plan = state.text.plan(files); });
  return plan;
}

Index Builder::build() {
  if (state_ && !state_->path.empty()) {
    const std::filesystem::path path = state_->path;
    const OpenOptions mapped{true, false, state_->options.threads};
    save();
    return Index::open(path, mapped);
  }
  Index index(nullptr);
  use([&](State& state) { index = state.build_file(); });
  state_.reset();
  return index;
}

Saved Builder::save() {
  Saved saved;
  use([&](State& state) {
    if (state.path.empty())
      throw UsageError("this Builder has no path; build its index, and save that");
    if (!state.folder) {
      const Index index = state.build_file();
      state.reporter.start("saving");
      detail::with_threads(state.options.threads, [&] { index.save(state.path); });
      saved = {index.size(), 0, index.records() - state.old_records};
      return;
    }
    state.cutter->finish();
    state.text.finish_parts();
    state.folder->commit(state.options.notice);
    saved = {state.folder->next() - 1, state.folder->next(), state.cutter->records_built()};
    for (const detail::Manifest::Shard& shard : state.folder->manifest().shards) saved.n += shard.n;
  });
  state_.reset();
  return saved;
}

Index Index::build_sharded(std::span<const std::filesystem::path> inputs,
                           const std::filesystem::path& folder, const BuildOptions& options) {
  const std::vector<InputPart> files = list_inputs_for(folder, inputs, options.notice);
  Builder builder = Builder::for_folder(folder, options);
  builder.add_files(files);
  return builder.build();
}

void Index::add(const std::filesystem::path& index, std::span<const std::filesystem::path> inputs,
                const BuildOptions& options) {
  const std::vector<InputPart> files = list_inputs_for(index, inputs, options.notice);
  Builder builder = Builder::adding_to(index, options);
  builder.add_files(files);
  builder.save();
}

Index Index::build_from_files(std::span<const std::filesystem::path> inputs,
                              const BuildOptions& options) {
  const std::vector<InputPart> files = list_inputs(inputs, options.notice);
  Builder builder(options);
  builder.add_files(files);
  return builder.build();
}

}  // namespace sufsync
