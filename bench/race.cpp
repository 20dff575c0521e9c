// Takes the measurements that need C++, and prints each as a line of JSON. bench/run.py drives it.
#include "bench/race.hpp"

namespace sufsync::bench {
namespace {

constexpr const char* usage = R"(usage: race MODE TEXT [KEY=VALUE | INDEX]...
  queries TEXT INDEX...   each backend, the plain arrays and, with cache=FOLDER, sdsl-lite
  divsufsort TEXT         reads the text and sorts it, for the caller to time
  stages TEXT             each stage of a build
  reading FILE            its first stage alone
  scans TEXT              the builder's scans on each backend
  open TEXT INDEX         each way to open it
  prefixes -              PrefixIndex on random strings, and sdsl-lite
  search TEXT INDEX       count and locate, and sdsl-lite; it needs cache=FOLDER
  dna_count TEXT INDEX    count, and a plain FM-index; the text is A, C, G and T
  mums INDEX              finds its MUMs, and prints none
  lcp TEXT INDEX          LCP and SA queries, checked against the text
  sampled TEXT INDEX      SA queries, and sdsl-lite at the same stride; it needs cache=FOLDER
keys: rounds=5 queries=10000000 peer_queries=100000 batches=1,1000 threads=1 backends=all|auto
      also_threads=2 mapped=1 shapes=sorted,consecutive,equal,periodic tau=63 stride=8
      length=20|150 width=1|2 (the bytes in a symbol)
)";

int run(std::span<char*> words) {
  const std::map<std::string, std::function<void(const Arguments&)>> modes{
      {"queries", race_queries},
      {"divsufsort",
       [](const Arguments& arguments) {
         suffix_array(read_file(arguments.text).span(), arguments.width());
       }},
      {"mums",
       [](const Arguments& arguments) {
         const Index index = Index::open(arguments.text, {.threads = 1});
         report("mums", {{"seconds", seconds_of([&] { index.mums([](u64, auto) {}, {}, {1}); })}});
       }},
      {"prefixes", race_prefixes},
      {"search", race_search},
      {"dna_count", race_dna_count},
      {"lcp", race_lcp},
      {"sampled", race_sampled},
      {"stages", time_stages},
      {"reading", time_reading},
      {"open", time_opening},
      {"scans", time_scans}};
  if (words.size() < 3 || !modes.contains(words[1])) {
    std::cerr << usage;
    return 2;
  }
  Arguments arguments{words[2], {}, {}};
  for (const std::string word : words.subspan(3)) {
    const auto equals = word.find_first_of("=/");
    if (equals == std::string::npos || word[equals] == '/') {
      arguments.indexes.push_back(word);
    } else {
      arguments.keys[word.substr(0, equals)] = word.substr(equals + 1);
    }
  }
  modes.at(words[1])(arguments);
  return 0;
}

}  // namespace
}  // namespace sufsync::bench

int main(int argc, char** argv) {
  try {
    return sufsync::bench::run({argv, static_cast<std::size_t>(argc)});
  } catch (const std::exception& error) {
    std::cerr << "race: " << error.what() << '\n';
    return 1;
  }
}
