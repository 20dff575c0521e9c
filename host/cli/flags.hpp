// Flags of each kind, on top of CLI11. Every value reaches its command exactly as it was typed.
#pragma once

#include <CLI/CLI.hpp>
#include <charconv>

#include "host/base/message.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {

/// CLI11 rewrites some words: it splits "[a,b]", and acts on "++". So this byte is put before each
/// value that it sees.
inline constexpr char shield = '\1';

inline std::string unshielded(const std::string& word) {
  return word.substr(word.starts_with(shield) ? 1 : 0);
}

/// Whether a search reads this argument as a file of patterns. An argument is a pattern even if it
/// names a file, unless it follows `-i FILE`, as the files of a shell's wildcard do.
inline bool is_file_of_patterns(const std::string& word, bool follows_input) {
  std::error_code unknown;
  if (!std::filesystem::exists(word, unknown) || std::filesystem::is_directory(word, unknown))
    return false;
  print_note(detail::quoted(word) +
             (follows_input
                  ? " is read as a file of patterns, since it follows -i; after -- it is a pattern"
                  : " is taken as a pattern; -i reads the patterns of the file of that name"));
  return follows_input;
}

/// The arguments as CLI::App::parse takes them: the last comes first.
inline std::vector<std::string> shielded(CLI::App& app, std::span<const char* const> arguments) {
  std::vector<std::string> words;
  CLI::App* command = nullptr;
  bool has_flags = true;
  bool is_value = false;
  bool has_index = false, follows_input = false;
  const auto takes_value = [&](const std::string& flag) {
    const CLI::Option* option = command->get_option_no_throw(flag);
    return option != nullptr && option->get_items_expected_max() > 0;
  };
  for (std::string word : arguments) {
    if (command == nullptr) {
      for (CLI::App* known :
           app.get_subcommands([&](CLI::App* one) { return one->get_name() == word; }))
        command = known;
    } else if (std::exchange(is_value, false) || !has_flags) {
      word.insert(0, 1, shield);
    } else if (word.size() < 2 || word[0] != '-') {
      const bool is_pattern =
          std::exchange(has_index, true) && (command->get_option_no_throw("PATTERN") != nullptr ||
                                             (command->get_name() == "filter" && follows_input));
      follows_input = is_pattern && is_file_of_patterns(word, follows_input);
      if (follows_input) words.emplace_back("-i");
      word.insert(0, 1, shield);
    } else if (word == "--") {
      has_flags = false;
      continue;
    } else if (word[1] == '-') {
      const std::string flag = word.substr(0, word.find('='));
      follows_input = flag == "--input";
      is_value = flag == word && takes_value(flag);
      if (flag != word && takes_value(flag)) word.insert(flag.size() + 1, 1, shield);
    } else {  // Letters may be joined, and the last may have its value joined too.
      u64 at = 1;
      while (at < word.size() && !takes_value({'-', word[at]})) ++at;
      follows_input = at < word.size() && word[at] == 'i';
      is_value = at + 1 == word.size();
      if (at + 1 < word.size()) word.insert(at + 1, 1, shield);
    }
    words.push_back(word);
  }
  return {words.rbegin(), words.rend()};
}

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

inline CLI::Option* add_parsed(CLI::App& command, const std::string& flag, const std::string& type,
                               const std::string& help,
                               const std::function<void(const std::string&)>& parse) {
  const auto take = [parse](const std::string& given) { parse(unshielded(given)); };
  return command.add_option_function<std::string>(flag, take, help)->type_name(type);
}

template <class Value>
void add_choice(CLI::App& command, const std::string& flag, Value& value, const Names<Value>& names,
                const std::string& help) {
  add_parsed(command, flag, joined(names), help,
             [=, &value](const std::string& given) { value = choose(flag, names, given); });
}

/// CLI11's own conversion would take -1 for a huge number, and 010 for 8.
inline u64 parse_between(const std::string& flag, const std::string& given, u64 least, u64 most) {
  const char* end = given.data() + given.size();
  u64 number = 0;
  const auto [stop, failure] = std::from_chars(given.data(), end, number);
  if (failure == std::errc() && stop == end && number >= least && number <= most) return number;
  throw UsageError(flag + " is " + detail::quoted(given) + ", and must be a whole number from " +
                   std::to_string(least) + " to " + std::to_string(most));
}

inline double parse_share(const std::string& flag, const std::string& given) {
  const char* end = given.data() + given.size();
  double share = 0;
  const auto [stop, failure] = std::from_chars(given.data(), end, share);
  if (failure == std::errc() && stop == end && share >= 0 && share <= 1) return share;
  throw UsageError(flag + " is " + detail::quoted(given) + ", and must be a number from 0 to 1");
}

template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& flag, Number& value, u64 least,
                        u64 most, const std::string& help) {
  return add_parsed(command, flag, "N", help, [=, &value](const std::string& given) {
    value = static_cast<Number>(parse_between(flag, given, least, most));
  });
}

inline CLI::Option* add_path(CLI::App& command, const std::string& flag,
                             std::filesystem::path& path, const std::string& help) {
  return add_parsed(command, flag, "FILE", help, [=, &path](const std::string& given) {
    if (given.empty()) throw UsageError(flag + " is empty, and must name a file");
    path = given;
  });
}

/// For an argument or a flag that may be repeated. Word is a string or a path.
template <class Word>
CLI::Option* add_words(CLI::App& command, const std::string& flag, const std::string& type,
                       std::vector<Word>& words, const std::string& help) {
  const auto take = [&](const std::vector<std::string>& given) {
    for (const std::string& word : given) words.emplace_back(unshielded(word));
  };
  return command.add_option_function<std::vector<std::string>>(flag, take, help)->type_name(type);
}

/// For a flag that takes one file each time that it is given.
inline CLI::Option* add_paths(CLI::App& command, const std::string& flag,
                              std::vector<std::filesystem::path>& paths, const std::string& help) {
  const auto take = [=, &paths](const std::vector<std::string>& given) {
    for (const std::string& word : given) {
      if (paths.emplace_back(unshielded(word)).empty())
        throw UsageError(flag + " is empty, and must name a file");
    }
  };
  return command.add_option_function<std::vector<std::string>>(flag, take, help)
      ->type_name("FILE")
      ->allow_extra_args(false);
}

inline void add_text(CLI::App& command, const std::string& flag, std::string& text,
                     const std::string& help) {
  add_parsed(command, flag, "NAME", help, [&](const std::string& given) { text = given; });
}

}  // namespace sufsync::cli
