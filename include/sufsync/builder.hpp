#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// Builds an index from records that come one at a time. It keeps no pointer to them, and holds
/// repeated text only once.
///
///     sufsync::Builder builder;
///     builder.add_text("the cat sat", "first");
///     builder.add_text("the dog sat", "second");
///     const sufsync::Index index = builder.build();
///
/// It is for one thread at a time. Once it has built or thrown, every call throws UsageError.
class Builder {
 public:
  /// A record without one is named by its number.
  using Name = std::optional<std::string_view>;

  /// Throws UsageError for bad options.
  explicit Builder(const BuildOptions& options = {});
  Builder(Builder&& other) noexcept;
  Builder& operator=(Builder&& other) noexcept;
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder();

  /// Each adds one record, of bytes or of tokens. One index cannot hold both. They throw UsageError
  /// with BuildOptions::separator, which is for texts that have no records of their own.
  void add(std::string_view bytes, Name name = {});
  void add(std::span<const std::uint8_t> bytes, Name name = {});
  void add(std::span<const std::uint16_t> tokens, Name name = {});
  void add(std::span<const std::uint32_t> tokens, Name name = {});
  /// The same for UTF-8. If all records are, Index::repeats never cuts a letter.
  void add_text(std::string_view text, Name name = {});

  /// Says which file the records that follow came from, for Index::record_file.
  void start_file(std::string_view name);

  /// Adds the records of files, as Index::build_from_files reads them.
  void add_files(std::span<const InputPart> files);

  /// Throws as Index::build does.
  [[nodiscard]] Index build();

 private:
  struct State;
  /// Runs `work` on the state, which is dropped if that throws.
  void use(const std::function<void(State&)>& work);

  std::unique_ptr<State> state_;
};

}  // namespace sufsync
