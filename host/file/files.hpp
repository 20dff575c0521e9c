// Files whose failures throw an Error that names them.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

class HeldSignals;

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(-1); }

  void reset(int number);
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// Fills `to` from this offset of a file. `name` is for errors.
void read_fully(const Descriptor& file, const std::string& name, u64 offset, std::span<u8> to);

class InputFile {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::filesystem::path& path);

  /// Returns how many bytes came: at least one, but for the end of the file.
  u64 read(std::span<u8> to);
  void read_at(u64 offset, std::span<u8> to) const { read_fully(file_, name_, offset, to); }

  /// Whether this is a regular file whose first bytes are these.
  [[nodiscard]] bool starts_with(std::string_view signature) const;

  /// Passes over bytes of a regular file, and says whether it could.
  bool skip(u64 count);

  /// Returns the size, if this is a regular file.
  [[nodiscard]] std::optional<u64> size() const { return size_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int descriptor() const { return file_.get(); }

 private:
  std::string name_;
  Descriptor file_;
  std::optional<u64> size_;
};

/// A file that appears whole or not at all. Until commit() it has no name where the file system
/// allows that, so not even a kill leaves anything behind. "-", a device, a pipe or a name of an
/// open descriptor, such as /dev/stdout, is a stream: it is written as it comes.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::span<const u8> bytes);
  void write(std::string_view text) {
    write({reinterpret_cast<const u8*>(text.data()), text.size()});
  }
  [[nodiscard]] bool is_stream() const { return target_.empty(); }
  /// Overwrites the first bytes. Not for a stream.
  void rewrite_start(std::string_view text);
  /// Closes the file under a temporary name, so that any number can wait for their commit().
  void park();
  void commit() { commit_together(std::array{this}); }
  /// Syncs all the files, and then renames them with signals held. So all appear or none does,
  /// unless the process is killed or a rename fails.
  static void commit_together(std::span<OutputFile* const> files);

 private:
  template <class Create>
  void take_temporary_name(const Create& create, const HeldSignals& held);

  void sync();
  void close_named(const HeldSignals& held);
  void open_stream(int descriptor);

  std::string name_;
  std::filesystem::path target_;  // empty for a stream
  std::filesystem::path temporary_;
  Descriptor file_;
  u64 written_ = 0;
};

/// For files that are read in turn: throws now if one is missing, or two are standard input.
void check_readable(std::span<const std::filesystem::path> paths);

/// Whether an OutputFile of this path would replace a regular file.
bool would_replace(const std::filesystem::path& path);

/// These return what a message calls an input, and an output.
std::string input_name(const std::filesystem::path& path);
std::string output_name(const std::filesystem::path& path);

/// Whether both exist and are one regular file. "-" is standard output, or standard input.
bool same_file(const std::filesystem::path& output, const std::filesystem::path& input);

}  // namespace sufsync::detail
