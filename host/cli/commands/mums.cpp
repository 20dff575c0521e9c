// `sufsync mums`.
#include "host/cli/holder_names.hpp"
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

enum class MumFormat { text, paf, mumemto };

class MumPrinter {
 public:
  MumPrinter(const Index& index, Holder by, MumFormat format, Output& output)
      : index_(index), format_(format), output_(output) {
    std::vector<u64> sizes;
    for (u64 record = 0; format == MumFormat::mumemto && record < index.records(); ++record) {
      const u64 holder = index.holder_of(record, by);
      sizes.resize(std::max(sizes.size(), holder + 1));
      before_.push_back(sizes[holder]);
      sizes[holder] += index.record(record).positions.size();
    }
  }

  void operator()(u64 length, std::span<const MumPlace> places) {
    current_.resize(places.size());
    for (u64 holder = 0; holder < places.size(); ++holder) move(current_[holder], places[holder]);
    if (format_ == MumFormat::paf) return add_paf(length);
    output_.column(length);
    if (format_ == MumFormat::text) {
      for (const Place& place : current_) {
        (output_.text() += place.name) += {':', place.strand, ':'};
        output_.column(place.offset);
      }
    } else {
      for (const Place& place : current_)
        output_.append_number(before_[place.record] + place.offset, ',');
      output_.text().back() = '\t';
      for (const Place& place : current_) output_.text() += {place.strand, ','};
    }
    output_.end_row();
  }

 private:
  struct Place {
    u64 record = 0, offset = 0;
    Interval positions;  // of the record
    std::string name;
    char strand = '+';
  };

  /// A holder's next MUM mostly lies in the same record.
  void move(Place& place, MumPlace to) const {
    if (to.position < place.positions.begin || to.position >= place.positions.end) {
      place.record = index_.record_at(to.position);
      const Record record = index_.record(place.record);
      place.positions = record.positions;
      place.name = format_ == MumFormat::paf ? index_.record_label(place.record)
                                             : detail::printable(record.name, npos);
    }
    place.offset = to.position - place.positions.begin;
    place.strand = to.is_reversed ? '-' : '+';
  }

  /// Each other holder is a query, and the first is the target.
  void add_paf(u64 length) {
    const auto add_place = [&](const Place& place) {
      output_.column(place.name).column(place.positions.size());
      output_.column(place.offset).column(place.offset + length);
    };
    for (const Place& query : std::span(current_).subspan(1)) {
      add_place(query);
      output_.column({&query.strand, 1});
      add_place(current_[0]);
      output_.column(length).column(length).column(255).column("NM:i:0");
      output_.column("cg:Z:" + std::to_string(length) + '=').end_row();
    }
  }

  const Index& index_;
  MumFormat format_;
  Output& output_;
  std::vector<u64> before_;  // for each record, the symbols of its holder's earlier ones
  std::vector<Place> current_;
};

struct MumsCommand : Command {
  IndexArguments from;
  MumOptions options;
  MumFormat format = MumFormat::text;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.number("--min-length", options.min_length, 1, max_text_size,
                 "Leave out shorter ones (default: 20)");
    declare_holder(flags, options.by, "file if there are several, and otherwise record");
    from.declare_output(flags);
    flags.choice(
        "--out-format", format,
        {{"text", MumFormat::text}, {"paf", MumFormat::paf}, {"mumemto", MumFormat::mumemto}},
        "text is the length, and then record:strand:offset for each holder");
    flags.path("--plot", options.plot, "Also draw them, as SVG");
    from.declare_strands_as_in_mems(flags);
    from.declare_backend(flags);
  }

  void run() override {
    if (!options.plot.empty()) {
      check_spares({from.path, false, {}, options.plot}, {});
      if (absolute(options.plot).lexically_normal() == absolute(from.output).lexically_normal() ||
          detail::same_file(from.output, options.plot))
        throw UsageError("the plot and the MUMs would go to the same file");
    }
    Output output(from);
    const Index index = from.open();
    ProgressLine line(from.leaves_terminal_free());
    options.progress = line.callback();
    options.notice = line.notice();
    MumPrinter printer(index, options.by ? *options.by : index.default_holder(), format, output);
    index.mums(std::ref(printer), options, from.how);
    output.commit();
  }
};

const bool mums_is_listed = list_command<MumsCommand>(
    {Group::sharing,
     "mums",
     "Print the maximal unique matches (MUMs), which occur once in each genome",
     {"strains.sfx --plot synteny.svg -o strains.mums",
      "pangenome.sfx --by haplotype --out-format paf"}});

}  // namespace
}  // namespace sufsync::cli
