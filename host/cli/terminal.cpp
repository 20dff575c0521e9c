#include "host/cli/terminal.hpp"

#include <unistd.h>

#include <iomanip>
#include <iostream>
#include <sstream>

#include "host/cli/signals.hpp"
#include "host/file/files.hpp"

namespace sufsync::cli {

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(std::string_view stage, double done) {
  if (!enabled_ || Clock::now() - last_ < std::chrono::milliseconds(100)) return;
  last_ = Clock::now();
  visible_ = true;
  std::cerr << "\r[" + fixed(seconds(), 0) + " s] " + std::string(stage) +
                   (done > 0 ? " " + fixed(100 * done, 0) + "%" : "") + "\x1b[K";
}

Progress ProgressLine::callback() {
  return [this](std::string_view stage, double done) {
    note_stage(stage);
    show(stage, done);
  };
}

Notice ProgressLine::notice() {
  return [this](std::string_view text) {
    erase();
    print_note(text);
  };
}

void ProgressLine::erase() {
  if (visible_) std::cerr << "\r\x1b[K";
  visible_ = false;
}

std::string describe_layout(const Info& info) {
  // The shards of a folder may differ in each of these.
  return (info.layout == Layout::automatic ? "both layouts"
                                           : std::string(name(info.layout)) + " layout") +
         (info.tau != 0 ? ", tau " + std::to_string(info.tau) : "") +
         (info.stride != 0 ? ", stride " + std::to_string(info.stride) : "") +
         (info.levels > 1 ? ", " + std::to_string(info.levels) + " levels" : "") +
         (info.prefix == PrefixStructure::wavelet ? ", wavelet" : "") +
         (info.lcp ? ", with LCP" : "") + (info.fast_search ? ", fast search" : "") +
         (info.only == Only::both ? ""
                                  : ", only " + std::string(name(info.only)) +
                                        (info.searchable ? ", can search" : ", cannot search"));
}

std::string padded(std::string_view text, int width) {
  std::ostringstream out;
  out << (width < 0 ? std::right : std::left) << std::setw(std::abs(width)) << text;
  return out.str();
}

void print(std::string_view text) { detail::OutputFile("-").write(text); }

void print_note(std::string_view text) {
  std::cerr << "sufsync: note: " + std::string(text) + '\n';
}

}  // namespace sufsync::cli
