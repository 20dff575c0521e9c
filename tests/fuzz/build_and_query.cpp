// Builds an index of a text that the input describes, and compares it with brute force.
#include "tests/fuzz/targets.hpp"

namespace sufsync::test {
namespace {

/// A byte under 192 is a symbol. Any other starts a copy of earlier ones, which may overlap itself,
/// so that short inputs make runs and repeats.
std::vector<u32> described_text(std::string_view input, u32 spread) {
  std::vector<u32> text;
  while (!input.empty() && text.size() < 1500) {
    const u64 byte = take(input, 1);
    if (byte < 192 || text.empty()) {
      text.push_back(static_cast<u32>(byte) * spread);
      continue;
    }
    const u64 distance = 1 + (byte < 240 ? byte - 192 : take(input, 2)) % text.size();
    for (u64 left = take(input, 1) * 2; left != 0; --left)
      text.push_back(text[text.size() - distance]);
  }
  return text;
}

BuildOptions described_options(std::string_view& input) {
  const u64 kind = take(input, 1);
  const auto knob = static_cast<unsigned>(take(input, 1));
  BuildOptions options = std::array{sync_options(knob, kind / 8 % 5), wavelet_options(knob % 9),
                                    walk_options(knob % 40), BuildOptions{}}[kind % 4];
  options.backend = kind / 4 % 2 == 0 ? Backend::automatic : Backend::scalar;
  return options;
}

void build_and_compare(std::string_view input) {
  const BuildOptions options = described_options(input);
  const u32 spread = take(input, 1) % 4 == 0 ? 0x01010101 : 1;
  const u64 probe = take(input, 2);
  const std::vector<u32> text = described_text(input, spread);
  const Index index = Index::build(text, options);
  const QueryOptions how{0, options.backend};
  require(answers_match(index, naive_suffix_array(text), how), "SA and ISA are right");

  const Interval all{0, text.size()};
  std::vector<u32> extracted(text.size());
  index.extract({&all, 1}, extracted, how);
  require(extracted == text, "extract gives the text");

  if (text.empty()) return;
  const std::span rest = std::span(text).subspan(probe / 64 % text.size());
  const std::span pattern = rest.first(std::min<u64>(rest.size(), 1 + probe % 64));
  Numbers expected;
  for (u64 at = 0; at + pattern.size() <= text.size(); ++at) {
    if (std::equal(pattern.begin(), pattern.end(), &text[at])) expected.push_back(at);
  }
  Numbers found;
  const auto keep = [&](u64 /*pattern*/, std::span<const u64> hits) {
    found.assign(hits.begin(), hits.end());
  };
  index.locate(std::array{pattern}, keep, npos, how);
  require(found == expected, "locate finds every hit");
}

std::vector<std::string> text_seeds() {
  std::vector<std::string> seeds;
  for (char kind = 0; kind < 40; kind += kind < 8 ? 1 : 8)
    seeds.push_back(kind + std::string("\6\1\3\1abbab\xc1\x20gattaca\xc0\xd0t\xf0\x30\1\x40"));
  return seeds;
}

}  // namespace

const FuzzTarget build_target{"build", build_and_compare, text_seeds};

}  // namespace sufsync::test
