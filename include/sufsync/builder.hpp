/// @file
/// Builds an index from records that come one at a time.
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
/// Only one thread may use a Builder at a time. Once it has built its index or has thrown, every
/// call throws UsageError.
class Builder {
 public:
  /// The name of a record. A record without a name is named by its number.
  using Name = std::optional<std::string_view>;

  /// Starts an empty text. Throws UsageError for bad options.
  explicit Builder(const BuildOptions& options = {});
  /// Takes over another builder's records.
  Builder(Builder&& other) noexcept;
  /// Takes over another builder's records, and drops its own.
  Builder& operator=(Builder&& other) noexcept;
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder();

  /// Adds one record of bytes. One index cannot hold both bytes and tokens. `add` and `add_text`
  /// throw UsageError if BuildOptions::separator is set, since that is for texts that have no
  /// records of their own.
  void add(std::string_view bytes, Name name = {});
  /// @overload
  void add(std::span<const std::uint8_t> bytes, Name name = {});
  /// Adds one record of 16-bit tokens.
  void add(std::span<const std::uint16_t> tokens, Name name = {});
  /// Adds one record of 32-bit tokens.
  void add(std::span<const std::uint32_t> tokens, Name name = {});
  /// Adds one record of UTF-8. If all records are added so, Index::repeats never cuts a letter.
  void add_text(std::string_view text, Name name = {});

  /// Says which file the records that follow came from, for Index::record_file.
  void start_file(std::string_view name);

  /// Adds the records of files, as Index::build_from_files reads them.
  ///
  /// An index among them keeps its files' names, and a file whose name is taken gets one that is
  /// free. The fields that the first index was read by hold for later files too, unless the options
  /// give others.
  void add_files(std::span<const InputPart> files);

  /// Settles those names and fields, and adds nothing. It is for a program that reads some of the
  /// files itself, and gives the rest to `add_files`.
  [[nodiscard]] FilePlan plan_files(std::span<const InputPart> files);

  /// Builds the index of all the records. Throws as Index::build does.
  [[nodiscard]] Index build();

 private:
  struct State;
  /// Runs `work` on the state, which is dropped if that throws.
  void use(const std::function<void(State&)>& work);

  std::unique_ptr<State> state_;
};

}  // namespace sufsync
