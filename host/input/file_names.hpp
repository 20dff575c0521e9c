// Gives each input file a name of its own, since files of one name are one holder.
#pragma once

#include <map>

#include <sufsync/inputs.hpp>

#include "host/text/name_index.hpp"

namespace sufsync::detail {

class FileNames {
 public:
  /// Says that these names are taken. It keeps the reference, and takes no notice of names that are
  /// appended.
  void reserve(const std::vector<std::string>& names) {
    reserved_.emplace(names.size(),
                      [&names](u64 number) { return std::string_view(names[number]); });
  }

  /// Returns the name of a file. That is its own if it is free, or else its path.
  const std::string& of_file(const InputPart& input) { return take(input, input.name, input.path); }

  /// Returns the name of a file that an index was built from. That is the one that it had, unless
  /// an earlier index has it. Records that came from no file keep their empty name.
  const std::string& of_indexed(const InputPart& index, const std::string& name) {
    return name.empty() ? name : take(index, name, index.name + '/' + name);
  }

 private:
  /// An input that asks again, by either name, gets the same answer.
  const std::string& take(const InputPart& owner, const std::string& name,
                          const std::string& second) {
    for (unsigned turn = 0;; ++turn) {
      const std::string tried =
          turn == 0 ? name : (turn == 1 ? second : name + '~' + std::to_string(turn));
      if (reserved_ && reserved_->find(tried).number != HashIndex::missing) continue;
      const auto entry = owners_.emplace(tried, owner.path.native()).first;
      if (entry->second == owner.path.native()) return entry->first;
    }
  }

  std::map<std::string, std::string> owners_;  // the path of the input that has each name
  std::optional<NameIndex> reserved_;
};

}  // namespace sufsync::detail
