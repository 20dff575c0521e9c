// The parsers of inputs, queries, patterns, lists and regions. What they make of a file must not
// depend on the fragments that it comes in.
#include "host/index/index_data.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/file_list.hpp"
#include "host/input/formats/folding_sink.hpp"
#include "host/input/formats/primer_table.hpp"
#include "host/input/formats/token_tables.hpp"
#include "host/input/numbers.hpp"
#include "host/input/pattern_file.hpp"
#include "host/input/regions.hpp"
#include "tests/fuzz/targets.hpp"

namespace sufsync::test {
namespace {

using namespace std::string_literals;
using SourcePointer = std::unique_ptr<detail::Source>;

class Fragments : public detail::Source {
 public:
  Fragments(std::string_view bytes, u64 size) : Source("input"), rest_(bytes), size_(size) {}

 private:
  std::span<const u8> produce() override {
    const std::string_view fragment = rest_.substr(0, size_);
    rest_.remove_prefix(fragment.size());
    held_ = text_of(fragment);  // A copy, so that a read past its end is seen.
    return held_;
  }

  std::string_view rest_;
  u64 size_;
  Text held_;
};

/// The input's first byte is the size of the fragments.
void parse_both_ways(std::string_view input, const std::function<Numbers(SourcePointer)>& parse) {
  const auto result = [&](u64 fragment) {
    std::optional<Numbers> parsed;
    accepted([&] { parsed = parse(std::make_unique<Fragments>(input, fragment)); });
    return parsed;
  };
  const u64 fragment = 1 + take(input, 1) % 40;
  require(result(fragment) == result(input.size()), "pieces give what the whole gives");
}

/// Lists all that a format reads. It stops a file that unpacks to very much.
class Facts : public detail::RecordSink {
 public:
  void start_record(std::string_view name, detail::Bookmark start) override {
    all.insert(all.end(), {npos, start.offset, start.count});
    append(detail::as_bytes(name));
  }
  void append(std::span<const u8> bytes) override { add(bytes); }
  void append(std::span<const u64> tokens) override {
    for (const u64 token : tokens) require(token >> 32 == 0, "a token has 32 bits");
    add(tokens);
  }

  Numbers all;

 private:
  void add(auto symbols) {
    if (all.size() + symbols.size() > 1 << 20) throw Error("it is too long");
    all.insert(all.end(), symbols.begin(), symbols.end());
  }
};

Numbers parse_input(Format format, SourcePointer source) {
  Facts facts;
  detail::Notes notes(
      [](std::string_view note) { require(note.find('\n') == npos, "a note is one line"); });
  detail::MemoryBudget memory(u64{100} << 20);
  detail::InputRules rules{format};
  if (format == Format::u16) rules.separator = 7;
  if (format == Format::jsonl && source->starts_with(" ")) {
    rules.field = "m.text";
    rules.skip_bad_lines = true;
  }
  rules.fold = format == Format::lines;
  source = decompressed(std::move(source), {&memory});
  const detail::InputFormat& found = detect_format(*source, rules, notes);
  read_into(facts, rules, [&](detail::RecordSink& sink) {
    found.read(std::move(source), {sink, rules, notes, memory, "input"});
  });
  return facts.all;
}

template <Format... Formats>
void fuzz_formats(std::string_view input) {
  (parse_both_ways(input, std::bind_front(parse_input, Formats)), ...);
}

/// The tokens are the input's last 12 bytes. What comes before is read as each kind of table.
void fuzz_token_tables(std::string_view input) {
  const std::string_view tokens = input.substr(input.size() - std::min<u64>(input.size(), 12));
  input.remove_suffix(tokens.size());
  for (const bool is_megatron : {true, false}) {
    parse_both_ways(input, [&](SourcePointer source) {
      Facts facts;
      detail::Notes notes;
      detail::MemoryBudget memory;
      const detail::InputRules rules;
      const detail::TokenTable table =
          is_megatron ? read_megatron_table(*source, input.size() - 1, memory)
                      : read_datatrove_table(std::move(source), tokens.size(), memory);
      read_documents(std::make_unique<Fragments>(tokens, 5), table,
                     {facts, rules, notes, memory, "input"});
      return facts.all;
    });
  }
}

std::string megatron_seed(char type, const Numbers& lengths, u64 token_bytes,
                          const Numbers& documents) {
  std::string seed = "\3"s + std::string(detail::megatron_signature);
  const auto add = [&](u64 value, u64 bytes) {
    seed.append(reinterpret_cast<const char*>(&value), bytes);
  };
  add(1, 8);
  seed += type;
  for (const u64 count : {lengths.size(), documents.size()}) add(count, 8);
  for (const u64 length : lengths) add(length, 4);
  for (u64 at = 0; const u64 length : lengths) add(std::exchange(at, at + length) * token_bytes, 8);
  for (const u64 first : documents) add(first, 8);
  return seed + "abc\0def\0ghi\0"s;
}

/// The input is JSON Lines. Its cleaned copy must read as its records without their repeats.
void fuzz_dedup(std::string_view input) {
  const Scratch folder;
  write_file(folder / "a", input);
  BuildOptions options = walk_options(4);
  options.threads = 1;
  options.format = Format::jsonl;
  options.lcp = options.skip_bad_lines = true;
  std::optional<Index> index;
  const std::vector inputs{folder / "a"};
  if (!accepted([&] { index = Index::build_from_files(inputs, options); })) return;
  std::vector<bool> is_cut(index->size());
  const auto cut = [&](const Repeat& span) {
    for (u64 at = span.begin; at < span.end; ++at)
      is_cut[index->record(span.record).positions.begin + at] = true;
  };
  index->repeats(3, cut, true, {1});
  dedup_files(*index, list_inputs(inputs), folder / "b.jsonl",
              {.min_length = 3, .how = {1}, .notice = [](std::string_view /*note*/) {}});
  options.skip_bad_lines = false;
  const auto kept_symbols = [](const Index& of, const std::vector<bool>& without) {
    std::vector<u32> all;
    for (u64 number = 0; number < of.records(); ++number) {
      const Interval positions = of.record(number).positions;
      std::vector<u32> symbols(positions.size());
      of.extract({&positions, 1}, symbols, {1});
      for (u64 i = 0; i < symbols.size(); ++i) {
        if (without.empty() || !without[positions.begin + i]) all.push_back(symbols[i]);
      }
    }
    return all;
  };
  require(kept_symbols(Index::build_from_files(std::vector{folder / "b.jsonl"}, options), {}) ==
              kept_symbols(*index, is_cut),
          "the copy has all but the repeats");
}

Numbers parse_queries(u64 kind, SourcePointer source) {
  constexpr u64 limit = 5'000'000'000;
  Numbers numbers;
  detail::Notes notes;
  if (kind < 3) {
    detail::NumberReader reader(std::move(source), static_cast<NumberFormat>(kind), {"rank", limit},
                                notes);
    while (numbers.size() < 1 << 20 && reader.read(numbers)) {
    }
    for (const u64 number : numbers) require(number < limit, "a query is in range");
  } else if (kind < 6) {
    const auto keep = [&](const PatternBatch& batch) {
      for (u64 i = 0; i < batch.patterns.size(); ++i) {
        std::ranges::copy(batch.patterns[i], std::back_inserter(numbers));
        numbers.push_back(npos - batch.name(i).size());
      }
    };
    detail::PatternReader reader({static_cast<Content>(kind - 3), {}, true},
                                 {.field_is_given = true}, keep);
    reader.read(std::move(source));
    reader.finish();
  } else {
    for (const auto& path : detail::read_path_list(std::move(source), notes))
      numbers.push_back(hash_value(path));
  }
  return numbers;
}

/// The input is a FASTA file, a zero byte, and a line of regions.
void fuzz_regions(std::string_view input) {
  const std::string_view fasta = input.substr(0, input.find('\0'));
  const std::string_view line = input.substr(std::min(input.size(), fasta.size() + 1));
  const Scratch folder;
  write_file(folder / "a", fasta);
  BuildOptions options = walk_options(4);
  options.threads = 1;
  std::optional<Index> index;
  if (!accepted([&] { index = Index::build_from_files(std::vector{folder / "a"}, options); }))
    return;
  detail::Notes notes;
  accepted([&] {
    const auto region =
        detail::parse_region_line(index->data().records, line, false, notes).value_or(Region{});
    require(region.positions.begin <= region.positions.end && region.positions.end <= index->size(),
            "a region is in the text");
  });
  for (u64 number = 0; number < index->records(); ++number) {
    const Interval record = index->record(number).positions;
    const std::string bed =
        detail::bed_name(index->data().records, number) + "\t0\t" + std::to_string(record.size());
    require(detail::parse_region_line(index->data().records, bed, true, notes)
                    .value_or(Region{{1, 0}, false, ""})
                    .positions == record,
            "a record's name in BED leads back to it");
    require(index->find_label(index->record_label(number)) == number,
            "a record's label leads back to it");
  }
}

}  // namespace

const FuzzTarget sequences_target{
    "sequences", fuzz_formats<Format::automatic, Format::fasta, Format::fastq>, [] {
      return std::vector{"\3;old\n>chr1 first\nGATTACA\nnnry\n\n>chr2\n>chr3\nAC GT1"s,
                         "\1\xef\xbb\xbf>a\r\nAC\r\n>b\rGT\r"s, "\0\xff\xfe>\0a\0\n\0C\0"s,
                         "\2@r1 x\nACGT\nAC\n+r1\n@II\n+II\n@r2\n\n+\n\n"s};
    }};

const FuzzTarget jsonl_target{
    "jsonl", fuzz_formats<Format::jsonl, Format::lines>, [] {
      return std::vector{
          "\3{\"id\": -1.5e3, \"text\": \"a\\u00e9\\n\"}\r\n\n{\"text\":\"\"}"s,
          "\7{\"m\": [1, {\"text\": NaN}, null], \"id\": \"x\", \"text\": \"\\ud83d\\ude00\"}\n"s,
          "\5 {\"m\": [{\"text\": [\"a\", null]}, 3, [{\"text\": \"b\"}]]}\n{\"m\": []}"s,
          "\5 {\"m\": {\"text\": [1, 70000]}, \"id\": 3}\n{\"m\n{\"m.text\": [], \"m\": {}}"s};
    }};

const FuzzTarget compression_target{
    "compression", fuzz_formats<Format::bytes>, [] {
      return std::vector{
          "\5\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\xb3\x4b\xe4\x72\x74\xe6\x02\x00\xc8\x6b\x84\x0e\x06\x00\x00\x00"s,
          "\5\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x16\x00\x00\x00\x74\x2f\xe5\xa3\x01\x00\x05\x3e\x61\x0a\x41\x43\x0a\x00\x00\x00\xba\xc8\x94\x40\x65\xe3\xb7\x2e\x00\x01\x1e\x06\xc1\x2f\xa4\x1d\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a"s,
          "\5\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xfa\xb0\xf9\x12\x00\x00\x01\x4d\x00\x00\x10\x00\x01\x28\x00\x20\x00\x20\x00\x21\x83\x41\x9a\x0c\x54\x1c\x5d\xc9\x14\xe1\x42\x43\xea\xc3\xe4\x48"s,
          "\5\x28\xb5\x2f\xfd\x04\x58\x31\x00\x00\x3e\x61\x0a\x41\x43\x0a\x2c\x33\x6b\x4d"s};
    }};

const FuzzTarget npy_target{
    "npy", fuzz_formats<Format::npy, Format::u16>, [] {
      return std::vector{
          "\2\x93NUMPY\1\0\x3a\0{'descr': '<u2', 'fortran_order': False, 'shape': (2,), }\nabcd"s,
          "\7\x93NUMPY\2\0\x3a\0\0\0{'descr': '>i2', 'fortran_order': True, 'shape': (2,2), }\na\0\0\7efgh"s};
    }};

const FuzzTarget megatron_target{
    "megatron", fuzz_token_tables, [] {
      return std::vector{megatron_seed(8, {2, 1, 3}, 2, {0, 2, 2, 3}),
                         megatron_seed(4, {3}, 4, {0, 1}), megatron_seed(8, {2, 4}, 2, {0}),
                         "\3\2\0\0\0\0\0\0\0\6\0\0\0\0\0\0\0abcdefghijkl"s};
    }};

const FuzzTarget dedup_target{"dedup", fuzz_dedup, [] {
                                return std::vector{
                                    R"({"text": "ab\n\u00e9\ud83d\ude00cd", "id": 1})"
                                    "\r\n\n"
                                    R"( {"a": [], "text":"xb\né\ud83d\ude01cd\ud83dab\né\ude00"})"s,
                                    R"({"text": [1, 2, 3, 4, 9 ,1,2,3 ], "n": [5]})"
                                    "\n"
                                    R"({"text":[2,3,4,70000]})"s};
                              }};

const FuzzTarget queries_target{"queries",
                                [](std::string_view input) {
                                  const u64 kind = take(input, 1) % 7;
                                  parse_both_ways(input, std::bind_front(parse_queries, kind));
                                },
                                [] {
                                  return std::vector{
                                      "\0\0020, 17\r\n+4999999999\t3"s,
                                      "\0\0\xfe\xff\0001\0 \0002"s,
                                      "\1\2\1\0\0\0\2\0\0\0"s,
                                      "\2\4\1\0\0\0\1\0\0\0"s,
                                      "\3\3one\n\ntwo words\r\n"s,
                                      "\4\3>a\nAC\nGT\n>b\n"s,
                                      "\4\6@r\nACGT\n+\n@III\n"s,
                                      "\5\0011 2,3\n[70000]\n"s,
                                      "\6\2a b\r\nc\0d\n"s,
                                      "\4\2title\nname;Seq;x\n\"a;\"\"b\";ACGT;1\n;;\nc;;\n"s,
                                      "\4\5#x\nA\tGATT\nC\tMKF\n"s};
                                }};

const FuzzTarget primers_target{
    "primers",
    [](std::string_view input) {
      parse_both_ways(input, [](SourcePointer source) {
        const PrimerPairs pairs = detail::read_primer_table(std::move(source));
        Facts facts;
        for (u64 i = 0; i < pairs.names.size(); ++i) {
          facts.start_record(pairs.names[i], {});
          for (const auto primer : {pairs.forward[i], pairs.reverse[i]}) {
            require(!primer.empty(), "a primer has letters");
            facts.all.insert(facts.all.end(), primer.begin(), primer.end());
          }
        }
        return facts.all;
      });
    },
    [] {
      return std::vector{"\3a\tACGT\tgg rc\n#x\n\nb\t5'-AC-3'\tT\t1\r\n"s, "\1a AC  GT\n"s,
                         "\5Rev;Forward Tm;ID;Forward\nAC;60;\"a;b\";GT\n"s};
    }};

const FuzzTarget regions_target{
    "regions", fuzz_regions, [] {
      const std::string fasta = ">1\nACGTAC\n>1:2\nGG\n>#0\nT\n>track\nA\n>a\\x09\nC\n\0"s;
      return std::vector{fasta + "1:2-4", fasta + "{1:2}:1,", fasta + "#1:0:1",
                         fasta + "1\t2\t5\tx\t0\t-", fasta + "3:9"};
    }};

}  // namespace sufsync::test
