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
  std::filesystem::path list;  // of more inputs
  std::filesystem::path output;
  BuildOptions options;
  bool quiet = false;
};

/// What every command that reads an index takes.
struct IndexArguments {
  std::filesystem::path path;
  bool no_check = false;
  QueryOptions how;
  std::filesystem::path output = "-";

  [[nodiscard]] Index open() const { return Index::open(path, {no_check, !no_check, how.threads}); }
};

struct QueryArguments {
  std::vector<std::string> numbers;
  std::string range;
  std::vector<std::filesystem::path> inputs;
  detail::NumberFormat in_format = detail::NumberFormat::text;
  detail::NumberFormat out_format = detail::NumberFormat::text;
};

struct SearchArguments {
  std::vector<std::string> words;
  std::vector<std::filesystem::path> inputs;
  PatternOptions reading;
  u64 limit = npos;
  bool names = false, bed = false;
  u64 min_length = 19, positions = 0;
  NextOptions next;
};

struct ExtractArguments {
  std::vector<std::string> words;
  std::vector<std::filesystem::path> inputs;
  bool fasta = false, keep_going = false;
};

struct RepeatArguments {
  u64 min_length = 0;
  bool keep_first = false;
};

struct BenchArguments {
  u64 queries = 10'000'000;
  std::vector<Backend> backends;
  bool json = false;
};

/// A command has printed its errors and gone on, and now fails.
struct AlreadyReported : std::exception {};

void run_build(const BuildArguments& arguments);
void run_queries(const IndexArguments& from, detail::Query query, const QueryArguments& arguments);
void run_count(const IndexArguments& from, const SearchArguments& arguments);
void run_locate(const IndexArguments& from, const SearchArguments& arguments);
void run_mems(const IndexArguments& from, const SearchArguments& arguments);
void run_next(const IndexArguments& from, const SearchArguments& arguments);
void run_extract(const IndexArguments& from, const ExtractArguments& arguments);
void run_repeats(const IndexArguments& from, const RepeatArguments& arguments);
void run_records(const IndexArguments& from, bool with_files);
void run_info(const IndexArguments& from, bool json);
void run_verify(const IndexArguments& from, const BuildArguments& arguments);
void run_bench(const IndexArguments& from, const BenchArguments& arguments);

/// Parses the arguments, runs the command, and returns the exit status.
int run(int argc, const char* const* argv);

}  // namespace sufsync::cli
