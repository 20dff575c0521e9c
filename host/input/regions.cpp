#include "host/input/regions.hpp"

#include <charconv>

#include "host/base/message.hpp"
#include "host/input/numbers.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool is_whole_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == nowhere;
}

/// Undoes `printable`.
std::string unescaped(std::string_view shown) {
  std::string name;
  for (u64 at = 0; at < shown.size(); ++at) {
    const std::string_view escape = shown.substr(at, 4);
    u8 byte = 0;
    if (escape.size() == 4 && escape.starts_with("\\x"))
      std::from_chars(&escape[2], &escape[2] + 2, byte, 16);
    const auto meant = static_cast<char>(byte);
    const bool is_escape = escape.size() == 4 && escape.front() == '\\' &&
                           (printable({&meant, 1}) == escape || (meant == '#' && at == 0));
    name += is_escape ? meant : shown[at];
    at += is_escape ? 3 : 0;
  }
  return name;
}

/// A name as the first column of BED, where it cannot be empty or start a comment.
std::string bed_label(std::string_view name) {
  if (name.empty()) return "_";
  return name.front() == '#' ? "\\x23" + printable(name.substr(1), npos) : printable(name, npos);
}

[[noreturn]] void no_record(std::string_view name) {
  throw Error("there is no record named " + detail::quoted(name));
}

Interval within(Interval record, Interval range) {
  return {record.begin + range.begin, record.begin + range.end};
}

/// FROM-TO, FROM-, -TO or FROM, in which commas may group the digits.
bool is_samtools_range(std::string_view word) {
  return word.find_first_of("0123456789") != nowhere &&
         word.find_first_not_of("0123456789,-") == nowhere && std::ranges::count(word, '-') <= 1;
}

Interval parse_samtools_range(std::string_view word, u64 size) {
  std::string plain(word);
  std::erase(plain, ',');
  const std::string from = plain.substr(0, plain.find('-'));
  const std::string to = plain.substr(min_of(from.size() + 1, plain.size()));
  const u64 first = from.empty() ? 1 : parse_number(from, {"range bound", npos});
  const u64 last = to.empty() ? size : parse_number(to, {"range bound", npos});
  if (first == 0 || first > last || last > size) {
    throw RangeError(
        "range " + printable(word) +
        " is out of range: FROM-TO counts from 1, and needs FROM <= TO <= " + std::to_string(size));
  }
  return {first - 1, last};
}

/// RECORD:A:B, or RECORD:FROM-TO. A name may hold colons, and samtools puts such a one in braces.
Interval parse_part_of_record(const RecordTable& records, std::string_view word, Notes& notes) {
  const auto before = [&](u64 colon) {
    const std::string_view name = word.substr(0, colon);
    const u64 record = record_called(records, name);
    const bool has_braces = name.starts_with('{') && name.ends_with('}');
    return record == npos && has_braces ? record_called(records, name.substr(1, name.size() - 2))
                                        : record;
  };
  const u64 last = word.rfind(':');
  const u64 second_last = word.substr(0, last).rfind(':');
  const bool has_range = second_last != nowhere && is_range(word.substr(second_last + 1));
  const bool has_samtools = last != nowhere && is_samtools_range(word.substr(last + 1));
  if (const u64 number = has_range ? before(second_last) : npos; number != npos) {
    if (has_samtools && records.names().find(word.substr(0, last)).number != npos) {
      notes.add("ambiguous regions", detail::quoted(word) + " is taken as RECORD:A:B, though " +
                                         detail::quoted(word.substr(0, last)) + " is a record too");
    }
    const Interval record = records[number].positions;
    return within(record, parse_range(word.substr(second_last + 1), record.size()));
  }
  if (const u64 number = has_samtools ? before(last) : npos; number != npos) {
    const Interval record = records[number].positions;
    return within(record, parse_samtools_range(word.substr(last + 1), record.size()));
  }
  if (const u64 number = before(nowhere); number != npos) return records[number].positions;
  const bool has_only_numbers = last != nowhere &&
                                word.find_first_not_of("0123456789:+-") == nowhere &&
                                word.find_first_of("+-") < last;
  if (has_only_numbers || (last != nowhere && !has_range && before(last) != npos) ||
      (second_last != nowhere && before(second_last) != npos))
    throw Error("the range in " + detail::quoted(word) +
                " must be FROM-TO or A:B, with whole numbers that are not negative");
  no_record(word.substr(0, has_range ? second_last : (has_samtools ? last : nowhere)));
}

/// Splits a line at its tabs or, if it has none, at its spaces.
std::vector<std::string_view> bed_fields(std::string_view line) {
  const char apart = line.find('\t') != nowhere ? '\t' : ' ';
  std::vector<std::string_view> fields;
  while (!line.empty() && fields.size() < 6) {
    const std::string_view field = line.substr(0, line.find(apart));
    if (apart == '\t' || !field.empty()) fields.push_back(field);
    line.remove_prefix(min_of(line.size(), field.size() + 1));
  }
  return fields;
}

bool has_bed_columns(std::span<const std::string_view> fields) {
  return fields.size() >= 3 && is_whole_number(trimmed(fields[1])) &&
         is_whole_number(trimmed(fields[2]));
}

/// #K names a record in a line that has BED's columns, and in a list of regions.
bool is_comment(std::string_view line, bool has_columns, bool in_bed) {
  const std::string_view word = line.substr(0, line.find_first_of(blanks));
  if (!line.starts_with('#')) return word == "track" || word == "browser";
  if (has_columns) return !is_whole_number(word.substr(1));
  return in_bed || word != line || !is_whole_number(word.substr(1, word.find(':') - 1));
}

Region parse_bed(const RecordTable& records, std::span<const std::string_view> fields) {
  u64 number = record_called(records, fields[0]);
  if (number == npos) number = record_called(records, trimmed(fields[0]));
  if (number == npos) no_record(fields[0]);
  const Interval record = records[number].positions;
  const std::string begin(trimmed(fields[1]));
  const std::string end(trimmed(fields[2]));
  const bool is_reversed = fields.size() == 6 && trimmed(fields[5]) == "-";
  return {within(record, parse_range(begin + ':' + end, record.size())), is_reversed,
          std::string(fields[0]) + ':' + begin + '-' + end + (is_reversed ? "(-)" : "")};
}

}  // namespace

u64 record_called(const RecordTable& records, std::string_view word) {
  const u64 hash_sign = word.rfind('#');
  const bool has_number = hash_sign != nowhere && is_whole_number(word.substr(hash_sign + 1));
  u64 record = records.find(word);
  if (record == npos && word.find('\\') != nowhere) record = records.find(unescaped(word));
  if (record != npos || !has_number) return record;
  if (hash_sign == 0) return parse_number(word.substr(1), {"record", records.count()});
  std::from_chars(&word[hash_sign + 1], word.data() + word.size(), record);
  if (record >= records.count()) return npos;
  const std::string_view name = records[record].name;
  return word.substr(0, hash_sign) == name || word.substr(0, hash_sign) == bed_label(name) ? record
                                                                                           : npos;
}

bool is_range(std::string_view word) {
  return std::ranges::count(word, ':') == 1 && word.find_first_not_of("0123456789:") == nowhere;
}

Interval parse_range(std::string_view word, u64 size) {
  if (!is_range(word))
    throw UsageError("the range is " + detail::quoted(word) +
                     ", and must be A:B with whole numbers");
  const auto bound = [&](std::string_view number, u64 otherwise) {
    return number.empty() ? otherwise : parse_number(number, {"range bound", size + 1});
  };
  const u64 colon = word.find(':');
  const Interval range{bound(word.substr(0, colon), 0), bound(word.substr(colon + 1), size)};
  if (range.begin > range.end)
    throw UsageError("the range " + std::string(word) + " ends before it starts");
  return range;
}

Interval parse_region(const RecordTable& records, std::string_view word, Notes& notes) {
  if (const u64 whole = record_called(records, word); whole != npos) {
    if (is_range(word))
      notes.add("ambiguous regions",
                detail::quoted(word) + " is taken as the record of that name, not as a range");
    return records[whole].positions;
  }
  if (!is_range(word)) return parse_part_of_record(records, word, notes);
  const std::string name(word.substr(0, word.find(':')));
  if (!name.empty() && records.names().find(name).number != npos) {
    notes.add("ambiguous regions", detail::quoted(word) +
                                       " is taken as a range of the whole text; a part of record " +
                                       name + " is " + name + ":FROM-TO or " + name + ":A:B");
  }
  return parse_range(word, records.symbols());
}

bool is_bed_line(std::string_view line) { return has_bed_columns(bed_fields(line)); }

std::optional<Region> parse_region_line(const RecordTable& records, std::string_view line,
                                        bool in_bed, Notes& notes) {
  const auto is_name = [&](std::string_view word) {
    return records.names().find(word).number != npos;
  };
  if (trimmed(line).empty()) return std::nullopt;
  if (!is_name(line)) {
    const std::vector<std::string_view> fields = bed_fields(line);
    const bool is_bed = has_bed_columns(fields);
    line = trimmed(line);
    const bool names_record =
        is_bed ? is_name(fields[0]) : is_name(line) || is_name(line.substr(0, line.find(':')));
    if (is_comment(line, is_bed, in_bed) && !names_record) return std::nullopt;
    if (is_bed) return parse_bed(records, fields);
    if (line.find('\t') != nowhere)
      throw Error("a line of BED starts with a record and two whole numbers, and this is " +
                  detail::quoted(line));
  }
  return Region{parse_region(records, line, notes), false, std::string(line)};
}

std::string bed_name(const RecordTable& records, u64 record) {
  const std::string_view name = records[record].name;
  const NameIndex& names = records.names();
  std::string label = bed_label(name);
  const auto is_taken = [&](const std::string& word) {
    return names.find(word).number != npos || names.find(unescaped(word)).number != npos;
  };
  const bool is_own =
      label == name || (names.find(label).number == npos && unescaped(label) == name);
  if (is_own && !names.find(name).repeated) return label;
  const u64 digits = label.size() + 1;
  label += '#' + std::to_string(record);
  while (is_taken(label)) label.insert(digits, "0");  // A record may be named so.
  return label;
}

}  // namespace sufsync::detail
