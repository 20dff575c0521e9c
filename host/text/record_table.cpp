#include "host/text/record_table.hpp"

#include "host/base/message.hpp"

namespace sufsync::detail {

Record RecordTable::operator[](u64 number) const {
  if (number >= count()) throw RangeError(out_of_range("record", std::to_string(number), count()));
  const u64 end = number + 1 == count() ? n_ : min_of(n_, text_.record_starts.get(number + 1) - 1);
  return {text_.record_name(number), {min_of(end, text_.record_starts.get(number)), end}};
}

u64 RecordTable::find(std::string_view name) const {
  const auto [first, repeated] = names().find(name);
  if (!repeated) return first;
  u64 second = first + 1;
  while (text_.record_name(second) != name) ++second;
  throw Error("the name " + detail::quoted(name) + " is ambiguous: records " +
              std::to_string(first) + " and " + std::to_string(second) + " both have it; " +
              printable(name) + "#" + std::to_string(first) + " asks for the first");
}

const NameIndex& RecordTable::names() const {
  std::call_once(names_made_, [&] {
    names_ = std::make_unique<NameIndex>(count(),
                                         [this](u64 record) { return text_.record_name(record); });
  });
  return *names_;
}

}  // namespace sufsync::detail
