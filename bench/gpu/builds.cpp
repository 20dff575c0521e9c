// Builds on 1, 2, 4 ... threads, and with the device's sorts.
#include "bench/gpu/gpu_race.hpp"

namespace sufsync::bench {
namespace {

/// Times the builds of one text. Each must have the size and the answers of the first.
class TimedBuilds {
 public:
  explicit TimedBuilds(std::vector<u8> text)
      : text_(std::move(text)), ranks_(random_places(text_.size(), 100'000)) {}

  [[nodiscard]] u64 size() const { return text_.size(); }

  /// Adds the seconds of one more build to the row, and how many times as fast as the first it is.
  void add_to(std::vector<std::string>& row, unsigned threads, Backend backend) {
    BuildOptions options;
    options.threads = threads;
    options.backend = backend;
    std::optional<Index> index;
    const double seconds = seconds_of([&] { index = Index::build(text_, options); });
    std::vector<u64> positions(ranks_.size()), ranks(ranks_.size());
    index.value().sa(ranks_, positions);
    index.value().isa(positions, ranks);
    if (positions_.empty())
      std::tie(positions_, bytes_, seconds_) = std::tuple(positions, index->info().bytes, seconds);
    if (ranks != ranks_ || positions != positions_ || index->info().bytes != bytes_) {
      throw Error("the build on " + threads_label(threads) + " with the backend " +
                  std::string(name(backend)) + " gives a wrong index");
    }
    row.insert(row.end(), {detail::fixed(seconds, 2), detail::fixed(seconds_ / seconds, 2)});
  }

 private:
  std::vector<u8> text_;
  std::vector<u64> ranks_, positions_;
  u64 bytes_ = 0;
  double seconds_ = 0;
};

}  // namespace

void race_device_builds(const std::filesystem::path& pangenome) {
  TimedBuilds repetitive(start_of(pangenome, 192'000'000));
  TimedBuilds ordinary(ordinary_text(repetitive.size()));
  BuildOptions on_device;
  on_device.backend = raced_backend();
  Index::build(ordinary_text(100'000), on_device);  // The driver starts before anything is timed.

  std::cout << "The repetitive text is the first " << grouped(repetitive.size())
            << " bytes of the haplotypes, and the ordinary one is " << grouped(ordinary.size())
            << " letters of random DNA.\nEach is built once for each row, from memory, with no "
               "flags. A gain is over the first row.\n\n";
  print_header({"Build", "Repetitive, s", "Gain", "Ordinary, s", "Gain"});
  const auto time = [&](const std::string& label, unsigned threads, Backend backend) {
    std::vector<std::string> row{label};
    repetitive.add_to(row, threads, backend);
    ordinary.add_to(row, threads, backend);
    print_row(row);
  };
  const unsigned all = detail::thread_count();
  for (unsigned threads = 1; threads < 2 * all; threads *= 2)
    time(threads_label(std::min(threads, all)), std::min(threads, all), Backend::automatic);
  time("`" + std::string(name(raced_backend())) + "`, " + threads_label(all), all, raced_backend());
}

}  // namespace sufsync::bench
