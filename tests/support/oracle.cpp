#include "tests/support/oracle.hpp"

#ifdef SUFSYNC_WITH_DIVSUFSORT
#include <divsufsort.h>
#endif

#include <fstream>

#include "host/search/engine.hpp"

namespace sufsync::test {

Numbers doubling_suffix_array(const std::vector<u32>& text) {
  Numbers sa = iota(text.size());
  Numbers rank(text.begin(), text.end());
  for (u64 depth = 1; depth < 2 * text.size(); depth *= 2) {
    const auto key = [&](u64 i) {
      return std::pair(rank[i], i + depth < text.size() ? rank[i + depth] + 1 : 0);
    };
    std::ranges::sort(sa, {}, key);
    Numbers next(text.size());
    for (u64 i = 1; i < sa.size(); ++i)
      next[sa[i]] = next[sa[i - 1]] + (key(sa[i]) != key(sa[i - 1]) ? 1 : 0);
    rank = next;
    if (rank[sa.back()] + 1 == sa.size()) break;
  }
  return sa;
}

Numbers reference_suffix_array(const Text& text) {
#ifdef SUFSYNC_WITH_DIVSUFSORT
  std::vector<saidx_t> sa(text.size());
  if (!text.empty()) divsufsort(text.data(), sa.data(), static_cast<saidx_t>(text.size()));
  return {sa.begin(), sa.end()};
#else
  return doubling_suffix_array({text.begin(), text.end()});  // A cross build lacks the library.
#endif
}

Numbers iota(u64 count) {
  Numbers numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

u64 scaled(u64 amount) {
  const char* shrink = std::getenv("SUFSYNC_TEST_SHRINK");
  return shrink == nullptr ? amount : detail::ceil_div(amount, std::stoull(shrink));
}

u64 scaled_unless_slow(u64 amount) {
  return std::getenv("SUFSYNC_TEST_SLOW") != nullptr ? scaled(amount)
                                                     : std::min(scaled(amount), amount / 8);
}

Backend device_backend() { return available_backends().back(); }

/// It has made none of what an index makes on first use.
static Index copy_of(const Index& index, u64 bytes) {
  const auto copy = std::make_shared<detail::IndexData>();
  copy->view = index.data().view;
  copy->bytes = bytes;
  return Index({copy.get(), [copy, index](const void* /*data*/) {}});
}

Index as_if_large(const Index& index) { return copy_of(index, u64{8} << 20); }

namespace {

testing::AssertionResult compare(const Numbers& sa, const Numbers& got_sa, const Numbers& got_isa) {
  for (u64 i = 0; i < sa.size(); ++i) {
    if (got_sa[i] != sa[i])
      return testing::AssertionFailure() << "sa(" << i << ") is " << got_sa[i] << ", not " << sa[i];
    if (got_isa[sa[i]] != i)
      return testing::AssertionFailure()
             << "isa(" << sa[i] << ") is " << got_isa[sa[i]] << ", not " << i;
  }
  return testing::AssertionSuccess();
}

}  // namespace

testing::AssertionResult answers_match(const Index& index, const Numbers& sa,
                                       const QueryOptions& how) {
  if (index.size() != sa.size())
    return testing::AssertionFailure() << "the size is " << index.size();
  const Numbers all = iota(sa.size());
  Numbers positions(sa.size());
  Numbers ranks(sa.size());
  index.sa(all, positions, how);
  index.isa(all, ranks, how);
  return compare(sa, positions, ranks) << " on " << name(how.backend);
}

testing::AssertionResult single_answers_match(const Index& index, const Numbers& sa) {
  Numbers positions;
  Numbers ranks;
  for (u64 i = 0; i < sa.size(); ++i) {
    positions.push_back(index.sa(i));
    ranks.push_back(index.isa(i));
  }
  return compare(sa, positions, ranks);
}

Text text_of(std::string_view letters) { return {letters.begin(), letters.end()}; }

Text random_text(Random& random, u64 size, unsigned sigma) {
  Text text(size);
  for (u8& symbol : text) symbol = static_cast<u8>(random() % sigma);
  return text;
}

Text fibonacci_text(u64 size) {
  Text text{0, 1};
  for (u64 previous = 1; text.size() < size;) {
    const Text prefix(text.data(), text.data() + std::exchange(previous, text.size()));
    text.insert(text.end(), prefix.begin(), prefix.end());
  }
  text.resize(size);
  return text;
}

Text text_of_runs(Random& random, u64 size, unsigned tau, unsigned longest) {
  const auto sigma = static_cast<unsigned>(2 + random() % 3);
  std::vector<Text> roots(1 + random() % 3);
  for (Text& root : roots) root = random_text(random, 1 + random() % (tau / 3 + 1), sigma);
  Text text;
  while (text.size() < size) {
    const Text& root = roots[random() % roots.size()];
    const u64 phase = random() % tau;
    const u64 length = u64{2} * tau + random() % (u64{longest - 2} * tau + 1);
    for (u64 i = 0; i < length; ++i) text.push_back(root[(phase + i) % root.size()]);
    const std::array<u64, 5> scraps{0, 0, 1, 2, tau};
    for (const u8 symbol : random_text(random, scraps[random() % 5], sigma)) text.push_back(symbol);
  }
  text.resize(size);
  return text;
}

Text repetitive_text(Random& random, u64 size, unsigned copies, unsigned sigma) {
  Text copy = random_text(random, size / copies + 1, sigma);
  Text text;
  while (text.size() < size) {
    text.insert(text.end(), copy.begin(), copy.end());
    for (u64 i = 0; i <= copy.size() / 5000; ++i)
      copy[random() % copy.size()] = static_cast<u8>(random() % sigma);
  }
  text.resize(size);
  return text;
}

BuildOptions sync_options(unsigned tau, unsigned levels) {
  BuildOptions options;
  options.layout = Layout::sync;
  options.tau = tau;
  options.levels = levels;
  return options;
}

BuildOptions wavelet_options(unsigned tau) {
  BuildOptions options = sync_options(tau);
  options.prefix = PrefixStructure::wavelet;
  return options;
}

BuildOptions walk_options(unsigned stride) {
  BuildOptions options;
  options.layout = Layout::walk;
  options.stride = stride;
  return options;
}

BuildOptions with_fast_search(BuildOptions options, bool fast_search) {
  options.fast_search = fast_search;
  return options;
}

std::vector<Index> on_every_engine(const std::function<Index(BuildOptions)>& build) {
  std::vector<Index> indexes;
  for (const BuildOptions& options : {sync_options(6), sync_options(30), wavelet_options(3),
                                      walk_options(3), with_fast_search(walk_options(3), true)})
    indexes.push_back(build(options));
  const Index arrays = build(with_fast_search(sync_options(6), false));
  for (const auto engine : {detail::SearchEngine::steps_in_memory, detail::SearchEngine::bisection})
    force_engine(indexes.emplace_back(copy_of(arrays, arrays.data().bytes)).data(), engine);
  return indexes;
}

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "sufsync-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

u64 Scratch::file_count() const {
  return static_cast<u64>(std::distance(std::filesystem::directory_iterator(path_), {}));
}

std::filesystem::path saved_path(std::string_view name) {
  const char* moved = std::getenv("SUFSYNC_TEST_SAVED");
  return std::filesystem::path(moved != nullptr ? moved : SUFSYNC_SAVED) / name;
}

std::string read_file(const std::filesystem::path& path) {
  std::string bytes(std::filesystem::file_size(path), '\0');
  std::ifstream(path, std::ios::binary)
      .read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  std::filesystem::remove(path);  // Truncating would make some file systems flush.
  std::ofstream(path, std::ios::binary) << bytes;
}

std::string saved_bytes(const Index& index) {
  const Scratch scratch;
  index.save(scratch / "index");
  return read_file(scratch / "index");
}

bool takes(detail::FastPath path, const std::function<void()>& work) {
  was_taken(path) = false;
  work();
  return was_taken(path);
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace sufsync::test
