// Builder, and Index::build_from_files.
#include <sufsync/builder.hpp>

#include "host/construct/build.hpp"
#include "host/construct/planner.hpp"
#include "host/construct/replay.hpp"
#include "host/device/backends.hpp"
#include "host/input/input.hpp"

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

}  // namespace
}  // namespace detail

struct Builder::State {
  explicit State(BuildOptions given) : options(std::move(given)) {}

  BuildOptions options;
  detail::Reporter reporter{options.progress};
  detail::MemoryBudget memory{options.memory};
  detail::Notes notes{options.notice};
  detail::TextReader text{detail::InputRules::of(options), notes,      reporter, memory,
                          detail::index_reading,           options.lcp};
};

Builder::Builder(const BuildOptions& options) {
  detail::check_options(options);
  detail::engine_for(options.backend);  // One that is missing stops it now.
  state_ = std::make_unique<State>(options);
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
  use([&](State& state) { detail::append_bytes(bytes, state.text.start_record(name, false)); });
}

void Builder::add(std::span<const std::uint16_t> tokens, Name name) {
  use([&](State& state) { detail::append_tokens(tokens, state.text.start_record(name, false)); });
}

void Builder::add(std::span<const std::uint32_t> tokens, Name name) {
  use([&](State& state) { detail::append_tokens(tokens, state.text.start_record(name, false)); });
}

void Builder::add_text(std::string_view text, Name name) {
  use([&](State& state) {
    detail::append_bytes(detail::as_bytes(text), state.text.start_record(name, true));
  });
}

void Builder::start_file(std::string_view name) {
  use([&](State& state) { state.text.start_file(std::string(name)); });
}

void Builder::add_files(std::span<const InputPart> files) {
  use([&](State& state) {
    detail::with_threads(state.options.threads, [&] { state.text.read(files); });
  });
}

FilePlan Builder::plan_files(std::span<const InputPart> files) {
  FilePlan plan;
  use([&](State& state) { plan = state.text.plan(files); });
  return plan;
}

Index Builder::build() {
  Index index(nullptr);
  use([&](State& state) {
    index = build_index(state.options, state.reporter, state.memory,
                        [&] { return state.text.finish(); });
  });
  state_.reset();
  return index;
}

Index Index::build_from_files(std::span<const std::filesystem::path> inputs,
                              const BuildOptions& options) {
  const std::vector<InputPart> files = list_inputs(inputs, options.notice);
  Builder builder(options);
  builder.add_files(files);
  return builder.build();
}

}  // namespace sufsync
