/// @file
/// The files that a build reads, for programs that choose among them or cut them into shards.
#pragma once

#include <filesystem>
#include <span>

#include <sufsync/options.hpp>

namespace sufsync {

/// A file, or some whole records of one.
struct InputPart {
  std::filesystem::path path;  ///< "-" is standard input
  std::string name;            ///< the name that its records are named after
  /// Where the part begins. This and the next two fields come from cut_input.
  std::uint64_t begin = 0;
  /// How many lines or records come before it.
  std::uint64_t before = 0;
  /// Where it ends.
  std::uint64_t end = ~std::uint64_t{0};
};

/// The result of Builder::plan_files.
struct FilePlan {
  std::vector<InputPart> files;  ///< the files, each under the name that it gets
  std::string field;             ///< the field that has a record's text
  std::string name_field;        ///< the field that has its name
};

/// Returns the files that these paths stand for. A folder gives its regular files at any depth, in
/// byte order of their paths. A folder of shards is one input, as any index is. Throws Error if a
/// folder cannot be listed.
std::vector<InputPart> list_inputs(std::span<const std::filesystem::path> paths,
                                   const Notice& notice = {});

/// As list_inputs, for the inputs of this index. If the index itself lies in one of the folders, it
/// is left out.
std::vector<InputPart> list_inputs_for(const std::filesystem::path& index,
                                       std::span<const std::filesystem::path> paths,
                                       const Notice& notice = {});

/// Returns the paths that a file lists, as `sufsync build --files-from` reads them.
std::vector<std::filesystem::path> read_input_list(const std::filesystem::path& list,
                                                   const Notice& notice = {});

/// The result of cut_input.
struct InputCuts {
  Content content = Content::text;   ///< what kind of symbols the file has
  std::vector<InputPart> parts;      ///< the parts in order; none if the file has no record
  std::vector<std::uint64_t> sizes;  ///< each part's symbols, with one more for each record
};

/// Reads a whole file as a build with these options would, and cuts it at the first record's end
/// after every `size` symbols.
InputCuts cut_input(const InputPart& file, std::uint64_t size, const BuildOptions& options = {});

}  // namespace sufsync
