// Queries on the CPU and on the device, over batch sizes.
#include <numeric>

#include "bench/gpu/gather.hpp"
#include "bench/gpu/gpu_race.hpp"
#include "host/access/arrays.hpp"
#include "host/base/memory.hpp"
#include "host/device/device_words.hpp"

namespace sufsync::bench {
namespace {

using detail::DeviceWords;
using detail::Query;

constexpr u64 most_queries = 10'000'000;
constexpr u64 most_patterns = 1'000'000;
constexpr u64 hits_a_pattern = 100;

/// Writes the answers to the first queries, in calls of the row's size. Returns the seconds that
/// those calls took.
using Racer = std::function<double(std::span<u64> answers)>;

/// The racers take turns, and each stops after five or once it has used its time. A GPU's first
/// turn pins memory, so it gets time for more turns. An empty racer has an empty cell.
void print_race(const std::string& query, u64 batch, std::span<const u64> expected,
                const std::vector<Racer>& racers) {
  const double time_for_each = has_gpu() ? 1.0 : 0.2;
  std::vector<std::vector<double>> times(racers.size());
  std::vector<u64> answers(expected.size());
  for (u64 round = 0; round < 5; ++round) {
    for (u64 i = 0; i < racers.size(); ++i) {
      if (!racers[i] || std::reduce(times[i].begin(), times[i].end()) > time_for_each) continue;
      std::ranges::fill(answers, npos);
      times[i].push_back(racers[i](answers));
      const auto [wrong, right] = std::ranges::mismatch(answers, expected);
      if (wrong == answers.end()) continue;
      throw Error("racer " + std::to_string(i + 1) + " gives a wrong answer to " + query +
                  " in calls of " + grouped(batch) + ": answer " +
                  std::to_string(wrong - answers.begin()) + " is " + std::to_string(*wrong) +
                  ", and not " + std::to_string(*right));
    }
  }
  std::vector<std::string> row{query, grouped(batch)};
  for (const std::vector<double>& own : times)
    row.push_back(own.empty() ? ""
                              : rounded(1e9 * median(own) / static_cast<double>(answers.size())));
  print_row(row);
}

/// Calls ask(first query, count) for each call of a turn.
void in_calls(u64 count, u64 batch, const std::function<void(u64, u64)>& ask) {
  for (u64 at = 0; at < count; at += batch) ask(at, std::min(batch, count - at));
}

/// Returns racers for one thread, all threads, and the device from the host's memory.
std::vector<Racer> from_host(const std::function<void(std::span<u64>, const QueryOptions&)>& ask) {
  std::vector<Racer> racers;
  for (const QueryOptions& how : {QueryOptions{1}, QueryOptions{0}, {0, raced_backend()}}) {
    racers.emplace_back(
        [=](std::span<u64> answers) { return seconds_of([&] { ask(answers, how); }); });
  }
  return racers;
}

/// Calls race(batch, queries) for so many batch sizes, a factor of ten apart. All but the largest
/// take a tenth of the queries.
void for_batch_sizes(u64 most, u64 sizes, const std::function<void(u64, u64)>& race) {
  u64 batch = most;
  for (; sizes > 1 && batch % 10 == 0; --sizes) batch /= 10;
  for (; batch <= most; batch *= 10) race(batch, std::max(batch, most / 10));
}

detail::PlainArrayCalls plain_calls() {
#ifdef SUFSYNC_HAS_CUDA
  if (has_gpu()) return detail::on_cuda::plain_array_calls();
#endif
  return detail::on_tbb::plain_array_calls();
}

class ArrayRaces {
 public:
  ArrayRaces(const Index& index, u64 count)
      : index_(index),
        resident_(index, raced_backend()),
        queries_(raced_device(), count),
        answers_(raced_device(), count) {
    const u64 room = has_gpu() ? raced_device().free_bytes() : detail::machine_memory();
    if (index.size() >> 32 == 0 && sizeof(u32) * index.size() < room / 2)
      plain_ = raced_device().allocate(sizeof(u32) * index.size());
  }

  /// The plain array has its true entries only where it is asked, which is all that a gather reads.
  void run(Query query, const std::string& label, std::span<const u64> queries,
           std::span<const u64> expected) {
    auto* const plain = reinterpret_cast<u32*>(plain_.get());
    queries_.put(queries);
    queries_.wait();
    answers_.put(expected);
    answers_.wait();
    if (plain != nullptr)
      plain_calls().scatter(answers_.stream(), plain, queries_.data(), answers_.data(),
                            queries.size());
    answers_.wait();

    for_batch_sizes(queries.size(), 4, [&](u64 batch, u64 count) {
      std::vector<Racer> racers = from_host([&](std::span<u64> answers, const QueryOptions& how) {
        in_calls(count, batch, [&](u64 at, u64 size) {
          detail::answer(index_.data(), query, queries.subspan(at, size), answers.subspan(at, size),
                         how);
        });
      });
      racers.push_back(on_device(batch, [&](const u64* from, u64* to, u64 size) {
        (resident_.*device_query(query))(from, to, size, answers_.stream(), nullptr);
      }));
      const auto gather = [&, calls = plain_calls()](const u64* from, u64* to, u64 size) {
        calls.gather(answers_.stream(), plain, from, to, size);
      };
      racers.push_back(plain != nullptr ? on_device(batch, gather) : Racer());
      print_race(label, batch, expected.first(count), racers);
    });
  }

 private:
  /// The calls follow each other on one stream, which is waited for once.
  Racer on_device(u64 batch, const std::function<void(const u64*, u64*, u64)>& ask) {
    return [this, batch, ask](std::span<u64> answers) {
      answers_.put(answers);  // so that no earlier answer is left
      answers_.wait();
      const double seconds = seconds_of([&] {
        in_calls(answers.size(), batch,
                 [&](u64 at, u64 size) { ask(queries_.data() + at, answers_.data() + at, size); });
        answers_.wait();
      });
      answers_.get(answers);
      return seconds;
    };
  }

  const Index& index_;
  cuda::DeviceIndex resident_;
  detail::Device::Memory plain_;
  DeviceWords queries_, answers_;
};

/// Returns the greatest power of ten that is at most both numbers.
u64 power_of_ten_within(u64 most, u64 bound) {
  while (most > std::max<u64>(bound, 1)) most /= 10;
  return most;
}

/// ISA is asked for SA's answers, and must undo them.
void race_arrays(const Index& index) {
  const std::vector<u64> ranks =
      random_places(index.size(), power_of_ten_within(most_queries, index.size() / 10));
  std::vector<u64> positions(ranks.size()), lengths(ranks.size());
  index.sa(ranks, positions, {0, Backend::scalar});
  index.lcp(ranks, lengths, {0, Backend::scalar});
  ArrayRaces races(index, ranks.size());
  races.run(Query::sa, "SA", ranks, positions);
  races.run(Query::isa, "ISA", positions, ranks);
  races.run(Query::lcp, "LCP", ranks, lengths);
}

using Search = std::function<void(const Patterns&, std::span<u64>, const QueryOptions&)>;

/// The patterns are taken from the text, so no answer is 0.
void race_patterns(const Index& index, const std::string& label, u64 length, u64 most,
                   const Search& search) {
  std::vector<Interval> ranges;
  for (const u64 at : random_places(index.size(), most)) {
    const Interval record = index.record(index.record_at(at)).positions;
    if (record.size() < length) throw Error("a record is shorter than the patterns");
    ranges.push_back({std::min(at, record.end - length), std::min(at + length, record.end)});
  }
  std::string letters(most * length, '\0');
  index.extract_bytes(ranges, letters);
  const auto patterns_at = [&](u64 first, u64 count) {
    Patterns patterns;
    patterns.reserve(count, count * length);
    for (u64 i = first; i < first + count; ++i)
      patterns.add(std::string_view(letters).substr(i * length, length));
    return patterns;
  };
  std::vector<u64> expected(most);
  search(patterns_at(0, most), expected, {0, Backend::scalar});
  if (std::ranges::count(expected, 0) != 0) throw Error(label + " misses a part of the text");

  for_batch_sizes(most, 3, [&](u64 batch, u64 count) {
    std::vector<Patterns> calls;
    in_calls(count, batch, [&](u64 at, u64 size) { calls.push_back(patterns_at(at, size)); });
    std::vector<Racer> racers = from_host([&](std::span<u64> answers, const QueryOptions& how) {
      in_calls(count, batch, [&](u64 at, u64 size) {
        search(calls[at / batch], answers.subspan(at, size), how);
      });
    });
    racers.resize(5);
    print_race(label, batch, std::span(expected).first(count), racers);
  });
}

void race_searches(const Index& index) {
  const u64 most = power_of_ten_within(most_patterns, index.size() / 100);
  for (const u64 length : {20U, 150U}) {
    race_patterns(index, "`count`, " + std::to_string(length) + " letters", length, most,
                  [&](const Patterns& patterns, std::span<u64> counts, const QueryOptions& how) {
                    index.count(patterns, counts, how);
                  });
  }
  // A pattern's answer is a hash of its hits. A pangenome has one in nearly each record.
  const u64 hits = std::min(index.records(), hits_a_pattern);
  race_patterns(index, "`locate`, 32 letters", 32, power_of_ten_within(most, 10 * most / hits),
                [&](const Patterns& patterns, std::span<u64> hashes, const QueryOptions& how) {
                  const auto hash = [&](u64 pattern, std::span<const u64> positions) {
                    u64 sum = 0;
                    for (u64 i = 0; i < positions.size(); ++i)
                      sum += (2 * i + 1) * (positions[i] + 1);
                    hashes[pattern] = sum;
                  };
                  index.locate(patterns, hash, hits_a_pattern, how);
                });
}

void race_index(const std::string& text, const Index& index) {
  const Info info = index.info();
  const std::string device = has_gpu() ? "GPU" : "`thrust`";
  std::cout << "\n**" << text << "**, " << grouped(info.n) << " symbols in the "
            << name(info.layout) << " layout, " << rounded(static_cast<double>(info.bytes) / 1e6)
            << " MB:\n\n";
  print_header({"Query", "Batch", "1 thread", "All threads", device + ", from the host",
                device + ", resident", "Plain gather"});
  race_arrays(index);
  race_searches(index);
}

}  // namespace

void race_device_queries(const std::filesystem::path& pangenome) {
  std::cout << "Each figure is ns a query, or ns a pattern. `locate` takes up to " << hits_a_pattern
            << " hits of each." << std::endl;
  BuildOptions options;
  options.lcp = true;
  options.fast_search = true;
  options.layout = Layout::sync;
  u64 size = 0;
  {
    const Index index = Index::build_from_files({&pangenome, 1}, options);
    size = index.size();
    race_index("Haplotypes", index);
  }
  options.layout = Layout::walk;
  race_index("Random DNA", Index::build(ordinary_text(size), options));
}

}  // namespace sufsync::bench
