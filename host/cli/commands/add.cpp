// `sufsync add`.
#include <iostream>

#include "host/cli/arguments.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct AddCommand : Command {
  std::filesystem::path index;
  InputArguments inputs;
  BuildOptions options;
  bool quiet = false;

  void declare(Flags& flags) override {
    flags
        .path("INDEX", index,
              "A folder of shards, which gains more; or a file, which is built again")
        .required();
    inputs.declare(flags, "Files, folders or indexes; - is standard input");
    declare_shard_size(flags, options.shard_size,
                       "About so many symbols a new shard (default: as the folder was built)");
    declare_memory(flags, options.memory,
                   "Bound the memory, such as 8G (default: as a folder was built)");
    declare_threads(flags, options.threads);
    flags.choice("--backend", options.backend, backend_names(),
                 "What scans and sorts (cuda compiles, but has not run on a GPU)");
    flags.on("-q,--quiet", quiet, "Print errors only");
  }

  void run() override {
    inputs.require();
    ProgressLine line(!quiet);
    options.progress = line.callback();
    if (!quiet) options.notice = line.notice();
    const std::vector<InputPart> files = inputs.files(index, options.notice);
    Builder builder = Builder::adding_to(index, options);
    builder.add_files(files);
    const Saved saved = builder.save();
    line.erase();
    if (quiet) return;
    std::cerr << detail::shown(index) << ": added " << counted(saved.records, "record")
              << ", and it now has " << saved.n << " symbols"
              << (saved.shards != 0 ? " in " + counted(saved.shards, "shard") : "") << ", "
              << fixed(line.seconds(), 1) << " s\n";
  }
};

const bool add_is_listed =
    list_command<AddCommand>({Group::indexes,
                              "add",
                              "Add records to an index, with the flags that it was built with",
                              {"shards today.jsonl.gz", "genomes.sfx new.fa"}});

}  // namespace
}  // namespace sufsync::cli
