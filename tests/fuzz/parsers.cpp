// The parsers of FASTA, .npy, queries and patterns. What they make of a file must not depend on the
// pieces that it comes in.
#include "host/input/compression/table.hpp"
#include "host/input/formats/fasta.hpp"
#include "host/input/formats/npy.hpp"
#include "host/input/numbers.hpp"
#include "host/input/pattern_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace sufsync::test {
namespace {

using namespace std::string_literals;
using SourcePointer = std::unique_ptr<detail::Source>;

class Pieces : public detail::Source {
 public:
  Pieces(std::string_view bytes, u64 size) : Source("input"), rest_(bytes), size_(size) {}

 private:
  std::span<const u8> produce() override {
    const std::string_view piece = rest_.substr(0, size_);
    rest_.remove_prefix(piece.size());
    held_ = text_of(piece);  // A copy, so that a read past its end is seen.
    return held_;
  }

  std::string_view rest_;
  u64 size_;
  Text held_;
};

/// The input's first byte is the size of the pieces.
void parse_both_ways(std::string_view input, const std::function<Numbers(SourcePointer)>& parse) {
  const auto result = [&](u64 piece) {
    std::optional<Numbers> parsed;
    accepted([&] { parsed = parse(std::make_unique<Pieces>(input, piece)); });
    return parsed;
  };
  const u64 piece = 1 + take(input, 1) % 40;
  require(result(piece) == result(input.size()), "pieces give what the whole gives");
}

Numbers parse_fasta(SourcePointer source) {
  detail::MemoryBudget memory;
  detail::Reporter reporter;
  detail::RawText raw(1, memory);
  detail::read_fasta(detail::decompressed(std::move(source)), {raw, reporter, "input"});
  const detail::PackedText text = std::move(raw).pack();
  for (const u32 symbol : text.alphabet) {
    require(symbol > ' ' && symbol != '>' && (symbol < 'a' || symbol > 'z'),
            "only upper-case letters and signs are kept");
  }
  Numbers facts = text.records.starts;
  facts.insert(facts.end(), text.records.names.begin(), text.records.names.end());
  facts.push_back(text.checksum());
  return facts;
}

Numbers parse_npy(u64 symbol_bytes, SourcePointer source) {
  Numbers facts{detail::read_npy_header(*source, symbol_bytes).value_or(0)};
  require(facts[0] <= max_text_size, "the count is within the limit");
  for (std::span<const u8> bytes; !(bytes = source->next()).empty();)
    facts.insert(facts.end(), bytes.begin(), bytes.end());
  return facts;
}

Numbers parse_queries(u64 kind, SourcePointer source) {
  constexpr u64 limit = 5'000'000'000;
  Numbers numbers;
  if (kind < 3) {
    detail::NumberReader reader(std::move(source), static_cast<detail::NumberFormat>(kind),
                                {"rank", limit});
    while (reader.read(numbers)) {
    }
    for (const u64 number : numbers) require(number < limit, "a query is in range");
    return numbers;
  }
  detail::PatternReader reader(std::move(source), static_cast<detail::PatternSyntax>(kind - 3));
  for (Patterns patterns; reader.read(patterns); numbers.push_back(npos))
    std::ranges::copy(patterns[patterns.size() - 1], std::back_inserter(numbers));
  return numbers;
}

}  // namespace

const FuzzTarget fasta_target{
    "fasta", [](std::string_view input) { parse_both_ways(input, parse_fasta); },
    [] {
      return std::vector{"\3>chr1 first\nGATTACA\nnnry\n\n>chr2\n>chr3\nAC GT"s,
                         "\1\xef\xbb\xbf>a\r\nAC\r\n>b\rGT\r"s, "\0\xff\xfe>\0a\0\n\0C\0"s,
                         "\5\x1f\x8b\x08\0\0\0\0\0\0\3\xb3\x4b\xe4\x72\x74\xe6\x02\0"
                         "\xc8\x6b\x84\x0e\6\0\0\0"s};
    }};

const FuzzTarget npy_target{
    "npy",
    [](std::string_view input) {
      for (const u64 bytes : {2U, 4U}) parse_both_ways(input, std::bind_front(parse_npy, bytes));
    },
    [] {
      const std::string rest = "', 'fortran_order': False, 'shape': (2,), }\n"s;
      return std::vector{"\2\x93NUMPY\1\0\x3a\0{'descr': '<u2"s + rest + "abcd",
                         "\7\x93NUMPY\2\0\x3a\0\0\0{'descr': '<u4"s + rest + "abcdefgh"};
    }};

const FuzzTarget queries_target{"queries",
                                [](std::string_view input) {
                                  const u64 kind = take(input, 1) % 6;
                                  parse_both_ways(input, std::bind_front(parse_queries, kind));
                                },
                                [] {
                                  return std::vector{
                                      "\0\2"
                                      "0, 17\r\n+4999999999\t3"s,
                                      "\0\0\xfe\xff\0"
                                      "1\0 \0"
                                      "2"s,
                                      "\1\2\1\0\0\0\2\0\0\0"s,
                                      "\2\4\1\0\0\0\1\0\0\0"s,
                                      "\3\3one\n\ntwo words\r\n"s,
                                      "\4\3>a\nAC\nGT\n>b\n"s,
                                      "\4\6@r\nACGT\n+\n@III\n"s,
                                      "\5\1"
                                      "1 2,3\n70000\n"s};
                                }};

}  // namespace sufsync::test
