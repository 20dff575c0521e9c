// The commands, and their parsed arguments. Each throws on failure.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sufsync/sufsync.hpp>

#include "host/base/message.hpp"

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

/// One of the three arrays.
struct Lookup {
  const char* name;
  const char* noun;  // what a query is
  void (Index::*answer)(std::span<const u64>, std::span<u64>, const QueryOptions&) const;
};

struct QueryArguments {
  std::vector<std::string> numbers;
  std::string range;
  std::vector<std::filesystem::path> inputs;
  NumberFormat in_format = NumberFormat::text;
  NumberFormat out_format = NumberFormat::text;
};

struct SearchArguments {
  std::vector<std::filesystem::path> inputs;
  PatternOptions reading;
  u64 limit = npos;
  bool names = false, bed = false;
  u64 min_length = 19, positions = 0;
  NextOptions next;
  bool ends = false;
  Holder by = Holder::record;
  bool summary = false, matrix = false;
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

struct FilterArguments {
  std::vector<std::filesystem::path> inputs, outputs;
  FilterOptions options;
  bool quiet = false;
};

struct BenchArguments {
  u64 queries = 10'000'000;
  std::vector<Backend> backends;
  bool json = false;
};

/// Lists the input files of these arguments. It leaves out the index itself, if that lies in a
/// folder of inputs.
std::vector<InputPart> inputs_of(const BuildArguments& arguments,
                                 const std::filesystem::path& index, const Notice& notice);

/// A command has printed its errors and gone on, and now fails.
struct AlreadyReported : std::exception {};

void run_build(const BuildArguments& arguments);
void run_queries(const IndexArguments& from, const Lookup& lookup, const QueryArguments& arguments);
void run_count(const IndexArguments& from, const SearchArguments& arguments);
void run_locate(const IndexArguments& from, const SearchArguments& arguments);
void run_mems(const IndexArguments& from, const SearchArguments& arguments);
void run_next(const IndexArguments& from, const SearchArguments& arguments);
void run_score(const IndexArguments& from, const SearchArguments& arguments);
void run_tally(const IndexArguments& from, const SearchArguments& arguments);
void run_filter(const IndexArguments& from, const FilterArguments& arguments);
void run_dedup(const IndexArguments& from, const BuildArguments& arguments, DedupOptions options);
void run_extract(const IndexArguments& from, const ExtractArguments& arguments);
void run_repeats(const IndexArguments& from, const RepeatArguments& arguments);
void run_records(const IndexArguments& from, bool with_files);
void run_info(const IndexArguments& from, bool json);
void run_verify(const IndexArguments& from, const BuildArguments& arguments);
void run_bench(const IndexArguments& from, const BenchArguments& arguments);

/// Parses the arguments, runs the command, and returns the exit status.
int run(int argc, const char* const* argv);

}  // namespace sufsync::cli
