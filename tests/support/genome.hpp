// A small genome with its indexes, for testing searches against brute force.
#pragma once

#include "tests/support/oracle.hpp"

namespace sufsync::test {

inline std::string reverse_complement(std::string_view letters) {
  std::string other(letters.rbegin(), letters.rend());
  for (char& letter : other) letter = "TGCANYR"[std::string_view("ACGTNRY").find(letter)];
  return other;
}

/// Whether a pattern's letter matches the text's, in a search that allows differences.
inline bool stands_for(char letter, char base, bool iupac) {
  if (std::string_view("ACGT").find(base) == npos) return false;
  const std::string_view others = letter == 'R'   ? "AG"
                                  : letter == 'Y' ? "CT"
                                  : letter == 'N' ? "ACGT"
                                                  : "";
  return letter == base || (iupac && others.find(base) != npos);
}

/// Records that repeat parts of each other, on either strand. A newline stands between two.
struct Genome {
  std::string text;
  std::vector<Index> indexes;

  Genome(Random& random, u64 size, std::string_view letters)
      : Genome(random_text(random, size, letters)) {}
  explicit Genome(std::string given) : text(std::move(given)) { build(); }

  /// It is one record if the size is odd.
  static std::string random_text(Random& random, u64 size, std::string_view letters) {
    std::string text;
    while (text.size() < size) {
      std::string stretch = text.substr(random() % (text.size() + 1), random() % 700);
      std::erase(stretch, '\n');
      text += random() % 3 == 0 ? reverse_complement(stretch) : stretch;
      for (u64 fresh = random() % 200; fresh != 0; --fresh)
        text += letters[random() % letters.size()];
      if (size % 2 == 0 && random() % 3 == 0) text += '\n';
    }
    return text;
  }

  void build() {
    const Scratch folder;
    std::string fasta = ">\n";
    for (const char letter : text) fasta += letter == '\n' ? "\n>\n" : std::string(1, letter);
    write_file(folder / "g.fa", fasta);
    indexes = on_every_engine([&](const BuildOptions& options) {
      return Index::build_from_files(std::vector{folder / "g.fa"}, options);
    });
  }

  [[nodiscard]] Numbers hits(std::string_view pattern) const {
    Numbers found;
    for (u64 at = 0; (at = text.find(pattern, at)) < text.size(); ++at) found.push_back(at);
    return found;
  }

  /// Pieces of the text, on either strand, with a few changes.
  std::vector<std::string> reads(Random& random, u64 count, u64 longest) const {
    return reads_of(text, random, count, longest);
  }
  static std::vector<std::string> reads_of(const std::string& text, Random& random, u64 count,
                                           u64 longest) {
    std::vector<std::string> all(count);
    for (std::string& read : all) {
      for (u64 stretches = 1 + random() % 2; stretches != 0; --stretches)
        read += text.substr(random() % text.size(), random() % longest);
      std::erase(read, '\n');
      for (u64 changes = read.empty() ? 0 : random() % 4; changes != 0; --changes)
        read[random() % read.size()] = "ACGTACGTNR"[random() % 10];
      if (random() % 2 == 0) read = reverse_complement(read);
    }
    return all;
  }
};

/// Runs of a few roots, of up to `longest` letters and on either strand, between scraps. One root
/// has a run inside it.
inline std::string tandem_repeats(Random& random, u64 runs, u64 longest) {
  const std::vector<std::string> roots{"A",       "T", "AT", "CAG",
                                       "AACAAAC", "N", "AR", std::string(30, 'A') + "C"};
  std::string letters;
  for (; runs != 0; --runs) {
    const std::string& root = roots[random() % roots.size()];
    std::string run(random() % longest, ' ');
    for (u64 i = 0, phase = random() % 31; i < run.size(); ++i)
      run[i] = root[(phase + i) % root.size()];
    letters += random() % 4 == 0 ? reverse_complement(run) : run;
    for (u64 scrap = random() % 3; scrap != 0; --scrap) letters += "ACGT"[random() % 4];
  }
  return letters;
}

}  // namespace sufsync::test
