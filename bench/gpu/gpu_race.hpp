// What the races of the GPU kit share. They print Markdown, a row at a time.
#pragma once

#include "bench/race.hpp"
#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/device/backends.hpp"

namespace sufsync::bench {

/// cuda if there is a GPU, and otherwise thrust.
inline Backend raced_backend() { return available_backends().back(); }
inline bool has_gpu() { return raced_backend() == Backend::cuda; }
inline detail::Device& raced_device() { return *detail::engine_for(raced_backend()).device; }

/// Returns the first bytes of a file, once it is decompressed.
std::vector<u8> start_of(const std::filesystem::path& path, u64 most);
/// Returns seeded random DNA. It is as long as the repetitive text beside it, up to 128 M letters.
std::vector<u8> ordinary_text(u64 beside);
/// Returns seeded random numbers below n.
std::vector<u64> random_places(u64 n, u64 count);

/// Writes a number with commas.
std::string grouped(u64 number);
/// Writes three significant digits, or the nearest whole number.
std::string rounded(double value);
std::string threads_label(unsigned threads);
void print_row(const std::vector<std::string>& cells);
/// Prints a table's first two rows.
void print_header(const std::vector<std::string>& cells);

/// Both take a FASTA file of haplotypes, and scale the rest of their work to it.
void race_device_queries(const std::filesystem::path& pangenome);
void race_device_builds(const std::filesystem::path& pangenome);

}  // namespace sufsync::bench
