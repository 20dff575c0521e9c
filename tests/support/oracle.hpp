// The naive answers that every test compares with, and the texts that they are asked about.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <numeric>
#include <random>
#include <span>
#include <string>
#include <vector>

#include <sufsync/sufsync.hpp>

#include "host/base/fast_paths.hpp"
#include "kernels/base/words.hpp"

namespace sufsync::test {

using detail::u16;
using detail::u32;
using detail::u64;
using detail::u8;
using Text = std::vector<u8>;
using Numbers = std::vector<u64>;
using Random = std::mt19937_64;

template <class Symbol>
Numbers naive_suffix_array(const std::vector<Symbol>& text) {
  Numbers sa(text.size());
  std::iota(sa.begin(), sa.end(), 0);
  const std::span<const Symbol> all(text);
  std::ranges::sort(sa, [&](u64 a, u64 b) {
    return std::ranges::lexicographical_compare(all.subspan(a), all.subspan(b));
  });
  return sa;
}

/// By prefix doubling, for texts whose repeats are too long for brute force.
Numbers doubling_suffix_array(const std::vector<u32>& text);

/// By libdivsufsort.
Numbers reference_suffix_array(const Text& text);

Numbers iota(u64 count);

/// A size, divided by $SUFSYNC_TEST_SHRINK, which emulators and sanitizers set. It may also count
/// random repetitions, but never rounds that differ in what they test.
u64 scaled(u64 amount);

/// As scaled(), but at most an eighth of the amount unless $SUFSYNC_TEST_SLOW is set, as it is by
/// `./run test --slow`. It is for long repetitions whose later turns add little.
u64 scaled_unless_slow(u64 amount);

/// cuda if there is a GPU, and otherwise thrust.
Backend device_backend();

/// A copy that regroups its batches, as a large index does.
Index as_if_large(const Index& index);

/// Whether every entry of both arrays is right, in one batch each.
testing::AssertionResult answers_match(const Index& index, const Numbers& sa,
                                       const QueryOptions& how = {});

/// The same, one query a call.
testing::AssertionResult single_answers_match(const Index& index, const Numbers& sa);

Text text_of(std::string_view letters);
Text random_text(Random& random, u64 size, unsigned sigma);
Text fibonacci_text(u64 size);
/// Runs of a few roots of period up to about tau / 3, cut at any phase, between scraps of random
/// text.
Text text_of_runs(Random& random, u64 size, unsigned tau, unsigned longest = 6);
/// Copies of one random text, each with a few changes.
Text repetitive_text(Random& random, u64 size, unsigned copies, unsigned sigma = 4);

BuildOptions sync_options(unsigned tau, unsigned levels = 0);
BuildOptions wavelet_options(unsigned tau);
BuildOptions walk_options(unsigned stride);
BuildOptions with_fast_search(BuildOptions options, bool fast_search);
/// Returns indexes that between them take every engine of the search: both layouts, with the
/// tables of fast search and without.
std::vector<Index> on_every_engine(const std::function<Index(BuildOptions)>& build);
template <class Symbol>
std::vector<Index> on_every_engine(const std::vector<Symbol>& text) {
  return on_every_engine([&](const BuildOptions& options) { return Index::build(text, options); });
}

/// A fresh folder, removed at the end.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::filesystem::path operator/(std::string_view name) const {
    return path_ / name;
  }
  [[nodiscard]] u64 file_count() const;

 private:
  std::filesystem::path path_;
};

/// A file of tests/saved, or of $SUFSYNC_TEST_SAVED if the tests have been moved.
std::filesystem::path saved_path(std::string_view name);

std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// The file that save() writes.
std::string saved_bytes(const Index& index);

/// Whether `work` takes the path.
bool takes(detail::FastPath path, const std::function<void()>& work);

/// The message of the Error that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

}  // namespace sufsync::test
