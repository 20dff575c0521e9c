// Flags of each kind. Every value reaches its command exactly as it was typed.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "host/base/message.hpp"

namespace sufsync::cli {

using detail::u32;
using detail::u64;
using detail::u8;

template <class Value>
using Names = std::vector<std::pair<std::string, Value>>;

template <class Value>
Names<Value> names_of(std::initializer_list<Value> values) {
  Names<Value> names;
  for (const Value value : values) names.emplace_back(name(value), value);
  return names;
}

template <class Value>
std::string joined(const Names<Value>& names) {
  std::string list;
  for (const auto& [word, value] : names) list += (list.empty() ? "" : "|") + word;
  return list;
}

template <class Value>
Value choose(const std::string& flag, const Names<Value>& names, const std::string& given) {
  for (const auto& [word, value] : names) {
    if (word == given) return value;
  }
  throw UsageError(flag + " is " + detail::quoted(given) + ", and must be one of " + joined(names));
}

u64 parse_between(const std::string& flag, const std::string& given, u64 least, u64 most);
double parse_share(const std::string& flag, const std::string& given);

/// Declares a command's flags. A name without a dash is that of an argument. Only command_line.cpp
/// includes the parser, which is slow to compile.
class Flags {
 public:
  using Take = std::function<void(const std::string&)>;

  Flags() = default;
  Flags(const Flags&) = delete;
  Flags& operator=(const Flags&) = delete;
  virtual ~Flags() = default;

  /// A flag without a value. It takes true, unless it is written as --flag=false.
  virtual void toggle(const std::string& flag, const std::function<void(bool)>& take,
                      const std::string& help) = 0;
  /// A flag with one value. `type` stands for that in the help.
  virtual Flags& parsed(const std::string& flag, const std::string& type, const std::string& help,
                        const Take& take) = 0;
  /// A flag that takes one value each time that it is given, or an argument that takes any number.
  virtual void repeated(const std::string& flag, const std::string& type, const std::string& help,
                        const Take& take) = 0;
  /// Says that the flag that was declared last must be given.
  virtual void required() = 0;

  void on(const std::string& flag, bool& value, const std::string& help) {
    toggle(
        flag, [&](bool given) { value = given; }, help);
  }
  /// A flag without a value, which sets something to a constant.
  template <class Value>
  void sets(const std::string& flag, Value& value, bool to, const std::string& help) {
    toggle(
        flag,
        [&value, to](bool given) {
          if (given) value = to;
        },
        help);
  }

  /// Number may be optional.
  template <class Number>
  Flags& number(const std::string& flag, Number& value, u64 least, u64 most,
                const std::string& help, const std::string& type = "N") {
    return parsed(flag, type, help, [=, &value](const std::string& given) {
      const u64 number = parse_between(flag, given, least, most);
      if constexpr (std::is_integral_v<Number>) {
        value = static_cast<Number>(number);
      } else {
        value = static_cast<typename Number::value_type>(number);
      }
    });
  }

  /// Share may be optional.
  template <class Share>
  void share(const std::string& flag, Share& value, const std::string& help) {
    parsed(flag, "F", help,
           [=, &value](const std::string& given) { value = parse_share(flag, given); });
  }

  /// Target is Value, or an optional one.
  template <class Target, class Value = Target>
  void choice(const std::string& flag, Target& value, const Names<Value>& names,
              const std::string& help) {
    parsed(flag, joined(names), help,
           [=, &value](const std::string& given) { value = choose(flag, names, given); });
  }

  Flags& path(const std::string& flag, std::filesystem::path& value, const std::string& help);
  void paths(const std::string& flag, std::vector<std::filesystem::path>& values,
             const std::string& help);
  /// Word is a string or a path.
  template <class Word>
  void words(const std::string& flag, const std::string& type, std::vector<Word>& values,
             const std::string& help) {
    repeated(flag, type, help, [&](const std::string& given) { values.emplace_back(given); });
  }
};

}  // namespace sufsync::cli
