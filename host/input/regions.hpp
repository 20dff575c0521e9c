// Regions of the text as users write them, and lines of BED.
#pragma once

#include "host/base/notes.hpp"
#include "host/text/record_table.hpp"

namespace sufsync::detail {

/// Whether it has the form A:B. Either end may be left out.
bool is_range(std::string_view word);
/// Throws unless it is a range within 0..size.
Interval parse_range(std::string_view word, u64 size);

/// Finds a record by its name, as it is or as it is shown, or by #K or NAME#K. Returns npos if
/// there is none.
u64 record_called(const RecordTable& records, std::string_view word);

/// Index::region.
Interval parse_region(const RecordTable& records, std::string_view word, Notes& notes);

/// Whether it has the three columns of BED.
bool is_bed_line(std::string_view line);
/// A line of a file: a region, or BED. Nothing for a blank line, or a comment or header of BED. In
/// a file of BED, #K alone is a comment.
std::optional<Region> parse_region_line(const RecordTable& records, std::string_view line,
                                        bool in_bed, Notes& notes);

/// Index::read_regions. `check` throws for a region that cannot be used.
void read_regions(const RecordTable& records, std::span<const std::filesystem::path> paths,
                  const RegionOptions& options, const std::function<void(const Region&)>& check,
                  const std::function<void(const Region&)>& receive);

/// What names this record alone in a line of BED: its name as it is shown, or else NAME#K.
std::string bed_name(const RecordTable& records, u64 record);

}  // namespace sufsync::detail
