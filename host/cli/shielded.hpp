// Keeps CLI11 from rewriting the values on the command line.
#pragma once

#include <CLI/CLI.hpp>

#include "host/cli/flags.hpp"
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

}  // namespace sufsync::cli
