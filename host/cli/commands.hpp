// The commands, and their parsed arguments. Each throws on failure.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/input/numbers.hpp"
#include "host/queries/query.hpp"

namespace sufsync::cli {

using detail::u32;
using detail::u64;
using detail::u8;

struct BuildArguments {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  BuildOptions options;
  bool quiet = false;
};

/// What every command that reads an index takes.
struct IndexArguments {
  std::filesystem::path path;
  bool no_check = false;
  QueryOptions how;

  [[nodiscard]] Index open() const { return Index::open(path, {no_check, !no_check, how.threads}); }
};

struct QueryArguments {
  std::vector<std::string> numbers;
  std::string range;
  std::filesystem::path input;
  std::filesystem::path output = "-";
  detail::NumberFormat in_format = detail::NumberFormat::text;
  detail::NumberFormat out_format = detail::NumberFormat::text;
};

struct SearchArguments {
  std::vector<std::string> words;
  std::filesystem::path input;
  u64 limit = npos;
};

struct BenchArguments {
  u64 queries = 10'000'000;
  std::vector<Backend> backends;
  bool json = false;
};

/// Whether it has the form A:B. Either end may be left out.
bool is_range(std::string_view word);
/// Throws unless it is a range within 0..size.
Interval parse_range(const std::string& word, u64 size);

void run_build(const BuildArguments& arguments);
void run_queries(const IndexArguments& from, detail::Query query, const QueryArguments& arguments);
void run_count(const IndexArguments& from, const SearchArguments& arguments);
void run_locate(const IndexArguments& from, const SearchArguments& arguments);
void run_extract(const IndexArguments& from, const SearchArguments& arguments);
void run_info(const IndexArguments& from, bool json);
void run_verify(const IndexArguments& from, const std::vector<std::filesystem::path>& inputs);
void run_bench(const IndexArguments& from, const BenchArguments& arguments);

/// Parses the arguments, runs the command, and returns the exit status.
int run(int argc, const char* const* argv);

}  // namespace sufsync::cli
