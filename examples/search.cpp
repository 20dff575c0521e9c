// Indexes a FASTA file, and runs each kind of search on it.
#include <fstream>
#include <iostream>
#include <sufsync/sufsync.hpp>

int main() {
  std::ofstream("genome.fa") << ">chr1\nGATTACAGATT\n>chr2\nCCTGTAATC\n";
  const std::vector<std::filesystem::path> inputs{"genome.fa"};
  sufsync::BuildOptions options;
  options.lcp = true;  // for repeats
  const auto index = sufsync::Index::build_from_files(inputs, options);

  sufsync::QueryOptions both;
  both.strand = sufsync::Strand::both;
  std::vector<std::uint64_t> counts(2);
  index.count({"GATTACA", "CC"}, counts, both);
  std::cout << counts[0] << ' ' << counts[1] << '\n';  // prints: 2 1

  for (const std::uint64_t position : index.locate("TAA")) {
    const sufsync::Record record = index.record(index.record_at(position));
    std::cout << record.name << ' ' << position - record.positions.begin << '\n';  // prints: chr2 4
  }

  const sufsync::Interval region = index.region("chr1:5-7");
  std::cout << index.extract(region.begin, region.end) << '\n';  // prints: ACA

  for (const sufsync::Mem& mem : index.mems({"AATTACAGT"}, 6))
    std::cout << mem.begin << ' ' << mem.end << ' ' << mem.count << '\n';  // prints: 1 8 2

  index.next({"GAT"}, [](std::uint64_t /*pattern*/, std::uint64_t /*length*/, auto followers) {
    for (const auto [symbol, count] : followers)
      std::cout << static_cast<char>(symbol) << ' ' << count << '\n';  // prints: T 2
  });

  index.repeats(4, [](const sufsync::Repeat& span) {
    std::cout << span.begin << ' ' << span.end << '\n';  // prints: 0 4 7 11
  });
}
