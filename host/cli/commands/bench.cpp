// `sufsync bench`.
#include <nlohmann/json.hpp>

#include "host/base/parallel.hpp"
#include "host/cli/arguments.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct BenchCommand : Command {
  IndexArguments from;
  u64 queries = 10'000'000;
  std::vector<Backend> backends;
  bool as_json = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.number("--queries", queries, 1, u64{1} << 32, "How many (default: ten million)");
    flags.repeated("--backend", joined(backend_names()), "May be repeated (default: all)",
                   [this](const std::string& given) {
                     backends.push_back(choose("--backend", backend_names(), given));
                   });
    flags.on("--json", as_json, "Print JSON");
  }

  void run() override {
    const Index index = from.open();
    if (index.size() == 0)
      throw Error(detail::shown(from.path) + ": the text is empty, so there is nothing to ask");
    std::vector<Lap> laps;
    unsigned threads = 0;
    detail::with_threads(from.how.threads, [&] {
      ProgressLine line(true);
      threads = detail::thread_count();
      laps = race_backends(index, backends.empty() ? available_backends() : backends, queries, 0,
                           line.callback());
    });

    nlohmann::ordered_json json;
    std::string table =
        "query  backend  threads       batch  ns a query    transfer      kernel   upload, ms"
        "    resident\n";
    for (const Lap& lap : laps) {
      json.push_back({{"backend", name(lap.backend)},
                      {"query", lap.query},
                      {"threads", threads},
                      {"queries", lap.queries},
                      {"batch", lap.batch},
                      {"ns_per_query", lap.total_ns},
                      {"transfer_ns_per_query", lap.transfer_ns},
                      {"kernel_ns_per_query", lap.kernel_ns},
                      {"upload_ms", lap.upload_ms},
                      {"resident_ns_per_query", lap.resident_ns}});
      table += padded(lap.query, 7) + padded(name(lap.backend), 7) +
               padded(std::to_string(threads), -9) + padded(std::to_string(lap.batch), -12) +
               padded(fixed(lap.total_ns, 1), -12);
      if (lap.upload_ms != 0) {
        table += padded(fixed(lap.transfer_ns, 1), -12) + padded(fixed(lap.kernel_ns, 1), -12) +
                 padded(fixed(lap.upload_ms, 1), -13);
      }
      if (lap.resident_ns != 0) table += padded(fixed(lap.resident_ns, 2), -12);
      table += '\n';
    }
    print(as_json ? json.dump(2) + "\n" : table);
  }
};

const bool bench_is_listed =
    list_command<BenchCommand>({Group::indexes,
                                "bench",
                                "Time random queries on each backend, and check that they agree",
                                {"text.sfx --threads 1 --backend scalar --backend auto"}});

}  // namespace
}  // namespace sufsync::cli
