// Opens forged indexes, and asks them everything. Answers may be wrong, but no read may leave the
// file, and no loop or allocation may be out of proportion to it.
#include <sys/mman.h>
#include <unistd.h>

#include "tests/fuzz/targets.hpp"
#include "tests/support/forgery.hpp"

namespace sufsync::test {
namespace {

const std::vector<IndexFile>& genuine_files() {
  static const std::vector<IndexFile> files = [] {
    Random random(1);
    const Text text = text_of_runs(random, 400, 6);
    std::vector<u16> tokens(600);
    for (u16& token : tokens) token = static_cast<u16>(random() % 3 == 0 ? 1 : random() % 2000);
    const Scratch scratch;
    write_file(scratch / "a.fa",
               ">one\nGATTACANNNNNNNNNNNNNNNNNNNNRY\n>\n>three\nACACACACACAGATTACA");
    const std::vector inputs{scratch / "a.fa"};
    std::vector<IndexFile> made;
    for (const BuildOptions& options :
         {sync_options(6), wavelet_options(3), with_fast_search(walk_options(5), true)}) {
      made.emplace_back(saved_bytes(Index::build(text, options)));
      made.emplace_back(saved_bytes(Index::build_from_files(inputs, options)));
    }
    made.emplace_back(saved_bytes(Index::build(tokens, walk_options(3))));
    const Text copies = repetitive_text(random, 3000, 20);
    for (const unsigned levels : {1U, 4U})
      made.emplace_back(saved_bytes(Index::build(copies, sync_options(7, levels))));
    for (BuildOptions options : {walk_options(50), sync_options(7)}) {
      options.lcp = true;
      made.emplace_back(
          saved_bytes(Index::build(options.stride != 0 ? text : fibonacci_text(3000), options)));
    }
    for (const char* name : {"v1_sync.sfx", "v1_u16_sync.sfx"})
      made.emplace_back(read_file(saved_path(name)));
    return made;
  }();
  return files;
}

/// The input picks a genuine file, and then edits it.
std::string forge(std::string_view input) {
  IndexFile file = genuine_files()[take(input, 1) % genuine_files().size()];
  while (!input.empty()) {
    const u64 kind = take(input, 1);
    const u64 which = take(input, 1);
    const u64 place = take(input, 2);
    const u64 value = take(input, 1 + kind / 8 % 8);
    std::string& part = std::next(file.parts.begin(), which % file.parts.size())->second;
    if (kind % 8 < 2) {
      std::next(file.numbers.begin(), which % file.numbers.size())->second = value;
    } else if (kind % 8 == 2) {
      file.n = value;
      if (file.numbers.contains("last")) file.numbers["last"] = value - 1;
    } else if (kind % 8 == 3) {
      part.resize(place % 2048, static_cast<char>(value));
    } else if (!part.empty()) {
      const u64 at = place % part.size();
      std::memcpy(&part[at], &value, std::min<u64>(1 + kind / 8 % 8, part.size() - at));
    }
  }
  return file.bytes();
}

void ask_everything(const Index& index) {
  const u64 n = index.size();
  (void)index.info();
  Numbers queries;
  for (u64 i = 0; n != 0 && i < 70; ++i) queries.push_back(i * (n - 1) / 69);
  Numbers answers(queries.size());
  const Patterns patterns{"A", "GATTACA", {"\0\1\0", 3}, "\1\1", ""};
  for (const Backend backend : {Backend::scalar, Backend::automatic, device_backend()}) {
    const QueryOptions how{0, backend};
    accepted([&] { index.sa(queries, answers, how); });
    accepted([&] { index.isa(queries, answers, how); });
    accepted([&] { index.lcp(queries, answers, how); });
    accepted([&] {
      index.count(patterns,
                  std::span(answers).first(std::min<u64>(answers.size(), patterns.size())), how);
    });
    if (backend == device_backend()) break;
    accepted([&] { (void)index.mems(patterns, 2, how); });
    const auto ignore = [](const auto&... /*answer*/) {};
    if (n < 5000) accepted([&] { index.next(patterns, ignore, {3, true}, how); });
    if (n < 5000)
      accepted([&] { index.tally(patterns, ignore, Holder::sample, {0, backend, {}, 2}); });
    accepted([&] { (void)index.shares(patterns, 3, how); });
    accepted([&] {
      const Patterns documents{"ACACACACACAGATTACANNNNNNNNNNNNNNNNNNNNRY", std::string(40, '\1')};
      std::vector<Score> scores(documents.total_symbols());
      index.score(documents, scores, how);
    });
    if (n < 5000) accepted([&] { index.repeats(3, ignore, true, how); });
    Numbers consecutive = iota(std::min<u64>(n, 300));
    accepted([&] { index.sa(consecutive, consecutive, how); });
    accepted([&] {
      const auto check = [&](u64 /*pattern*/, std::span<const u64> hits) {
        require(hits.size() <= n, "a pattern has at most n hits");
      };
      index.locate(patterns, check, n < 2000 ? npos : 100, how);
    });
    accepted([&] {
      const Interval end{n - std::min<u64>(n, 70), n};
      std::vector<u32> symbols(end.size());
      index.extract({&end, 1}, symbols, how);
    });
  }
  accepted([&] { (void)index.sa(n / 2); });
  accepted([&] { (void)index.isa(n / 2); });
  accepted([&] { (void)index.find_record(index.record(index.record_at(n - 1)).name); });
}

void open_forgery(std::string_view input) {
  static const int file = memfd_create("index", 0);
  const bool is_raw = input.starts_with("\x89SUFSYNC");
  const std::string bytes = is_raw ? resealed(std::string(input)) : forge(input);
  require(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) >= 0,
          "the file is written");
  accepted([&] {
    ask_everything(Index::open("/proc/self/fd/" + std::to_string(file), {false, !is_raw, 0}));
  });
}

std::vector<std::string> forgery_seeds() {
  std::vector<std::string> seeds{genuine_files()[1].bytes(), genuine_files()[5].bytes()};
  for (u64 i = 0; i < genuine_files().size(); ++i)
    seeds.push_back(static_cast<char>(i) + std::string("\4\2\1\1\1\74\7\1\1abcdefgh\4\11\2\2\2"));
  return seeds;
}

}  // namespace

const FuzzTarget index_target{"index", open_forgery, forgery_seeds};

}  // namespace sufsync::test
