/// @file
/// Builds an index from records that come one at a time.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// What Builder::save has written.
struct Saved {
  std::uint64_t n = 0;        ///< the symbols that the index now has
  std::uint64_t shards = 0;   ///< its shards; 0 for a file
  std::uint64_t records = 0;  ///< the records that this builder gave it
};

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
  /// Starts a folder of shards, which are built and written as the records come. Each is as large
  /// as BuildOptions::memory allows, or has about BuildOptions::shard_size symbols.
  ///
  /// An index that the folder has stays whole until the new one is saved. A shard that an earlier
  /// build finished is not built again. Throws Error for a folder that has other files, unless
  /// BuildOptions::force is set.
  static Builder for_folder(const std::filesystem::path& folder, const BuildOptions& options = {});
  /// Starts to add records to a saved index, with the options that it was built with. A folder
  /// gains shards, and a file is built again. Of `options` it takes only memory, shard_size,
  /// threads, backend, progress and notice.
  ///
  /// It waits for any other builder that changes the same index.
  static Builder adding_to(const std::filesystem::path& index, const BuildOptions& options = {});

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

  /// Builds the index of all the records. Throws as Index::build does. A builder from `for_folder`
  /// or `adding_to` saves the index, and maps it.
  [[nodiscard]] Index build();
  /// For a builder from `for_folder` or `adding_to`: builds what is left, and puts the new index in
  /// place of the old one in one step.
  Saved save();

 private:
  struct State;
  explicit Builder(std::unique_ptr<State> state);
  /// Runs `work` on the state, which is dropped if that throws.
  void use(const std::function<void(State&)>& work);

  std::unique_ptr<State> state_;
};

}  // namespace sufsync
