// What an index tells of the build that made it, for a build that goes on from it.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Inputs with no record give an index with one that has no symbols and no name.
bool has_no_record(const IndexData& index);

/// Returns the names of the files that its records came from. Where it does not know them, that is
/// `unknown`.
std::vector<std::string> file_names(const IndexData& index, const std::string& unknown);

/// Whether any of its files has BuildOptions::name_by_file.
bool is_named_by_file(const IndexData& index);

/// Returns the options that shaped it. Before format version 4, the planner is left to choose the
/// layout.
BuildOptions flags_of(const IndexData& index);

}  // namespace sufsync::detail
