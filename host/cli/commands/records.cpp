// `sufsync records`.
#include "host/cli/output.hpp"

namespace sufsync::cli {
namespace {

struct RecordsCommand : Command {
  IndexArguments from;
  bool with_files = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.on("--files", with_files, "Add the file that it came from");
    from.declare_output(flags);
  }

  void run() override {
    Output output(from);
    const Index index = from.open();
    for (u64 number = 0; number < index.records(); ++number) {
      const Record record = index.record(number);
      output.column(detail::printable(record.name, npos)).column(record.positions.size());
      if (with_files) output.column(detail::printable(index.record_file(number), npos));
      output.end_row();
    }
    output.commit();
  }
};

const bool records_is_listed = list_command<RecordsCommand>(
    {Group::text, "records", "Print each record's name and length", {"genome.sfx"}});

}  // namespace
}  // namespace sufsync::cli
