// A manifest is refused in one line, or else is written and read again unchanged.
#include "host/file/manifest.hpp"
#include "tests/fuzz/targets.hpp"

namespace sufsync::test {
namespace {

void fuzz_manifest(std::string_view input) {
  detail::Manifest manifest;
  if (!accepted([&] { manifest = detail::parse_manifest(input, "shards"); })) {
    manifest.shards = {{"a.sfx", 1}};
    manifest.paths = {{std::string(input), ""}};  // Any bytes can be a path.
  }
  const std::string text = manifest_text(manifest);
  const detail::Manifest again = detail::parse_manifest(text, "shards");
  require(again.shards == manifest.shards && again.paths == manifest.paths,
          "a manifest keeps its shards and paths");
  require(manifest_text(again) == text, "a manifest is written as it was read");
}

std::vector<std::string> manifest_seeds() {
  detail::Manifest whole{{{"00000-2-0123456789abcdef.sfx", 7, 99}, {"b\xff", 0}},
                         {{"/a\n\"", "\xc3\xa9"}}};
  detail::Manifest::Summary& summary = whole.summary.emplace(detail::Manifest::Summary());
  summary = {{}, Content::tokens, {"a", "", "\\"}, 3};
  std::tie(summary.flags.separator, summary.flags.max_bits, summary.flags.fast_search) =
      std::tuple(7, 2.5, true);
  return {
      manifest_text(whole),
      R"({"version": 1, "shards": [{"file": "\udc80\ud83d\udc00\u0000", "n": 5}]})",
      R"({"version": 1, "shards": [{"file": "a", "n": 5}], "files": {"\udcff\\udc": "\ud83d\udc00"}})"};
}

}  // namespace

const FuzzTarget manifest_target{"manifest", fuzz_manifest, manifest_seeds};

}  // namespace sufsync::test
