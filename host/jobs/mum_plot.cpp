#include "host/jobs/mum_plot.hpp"

#include <simdjson.h>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_blocks = 3000;
constexpr double picture_width = 1000, plot_left = 190, plot_width = 780, plot_top = 50;
// These two stay apart for readers who are colour-blind.
constexpr std::array<std::string_view, 2> colours{"#0072b2", "#e69f00"};

/// A user's text, cut to fit its label. Bytes that XML does not allow become question marks.
std::string as_xml(std::string_view name) {
  constexpr u64 most = 26;
  std::string text = printable(name, npos);
  if (!simdjson::validate_utf8(text) || text.find("\xef\xbf") != npos)
    std::ranges::replace_if(
        text, [](char c) { return static_cast<u8>(c) >= 0x80; }, '?');
  if (text.size() > most) {  // Names mostly differ at their ends.
    u64 cut = text.size() - most + 2;
    while ((static_cast<u8>(text[cut]) & 0xc0) == 0x80) ++cut;
    text = "…" + text.substr(cut);
  }
  std::string escaped;
  for (const char c : text)
    escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  return escaped;
}

std::string point(double x, double y) { return fixed(x, 1) + "," + fixed(y, 1) + " "; }

std::string label(double x, double y, const std::string& text, const std::string& more = "") {
  return "<text x='" + fixed(x, 1) + "' y='" + fixed(y, 1) + "' " + more + ">" + text + "</text>\n";
}

std::string lines(const std::string& path, const std::string& colour, double width) {
  return "<path fill='none' stroke='" + colour + "' stroke-width='" + fixed(width, 1) + "' d='" +
         path + "'/>\n";
}

std::string picture(double height, const std::string& content) {
  const std::string width = fixed(picture_width, 0), tall = fixed(height, 0);
  return "<svg xmlns='http://www.w3.org/2000/svg' width='" + width + "' height='" + tall +
         "' viewBox='0 0 " + width + " " + tall + "' font-family='sans-serif' font-size='12'>\n" +
         "<rect width='100%' height='100%' fill='white'/>\n" + content + "</svg>\n";
}

/// Calls visit(offset, its label) for a few round offsets.
void for_ticks(u64 size, const std::function<void(u64, const std::string&)>& visit) {
  u64 step = 1;
  for (u64 turn = 0; size / step > 8; ++turn) step = turn % 3 == 1 ? step * 5 / 2 : step * 2;
  const u64 unit = step % 1'000'000 == 0 ? 1'000'000 : step % 1000 == 0 ? 1000 : 1;
  for (u64 at = 0; at <= size; at += step)
    visit(at, std::to_string(at / unit) + (at == 0 || unit == 1 ? "" : unit == 1000 ? "k" : "M"));
}

double scaled(u64 offset, u64 size) {
  return plot_width * static_cast<double>(offset) / static_cast<double>(std::max<u64>(size, 1));
}

}  // namespace

MumPlot::MumPlot(const Index& index, const Holders& holders, const std::filesystem::path& path)
    : index_(index), holders_(holders), file_(path), sizes_(holders.count()), open_(sizes_.size()) {
  for (u64 record = 0; record < index.records(); ++record) {
    u64& size = sizes_[holders.of_record(record)];
    offsets_.push_back(std::exchange(size, size + index.record(record).positions.size()));
    longest_ = std::max(longest_, size);
  }
}

/// The next block joins if it goes on in both holders, after a gap of two pixels at most.
bool MumPlot::join(Block& block, const Block& next) const {
  const auto is_near = [reach = longest_ / 400](u64 a, u64 b) {
    return std::max(a, b) - min_of(a, b) <= reach;
  };
  const auto follows = [&](const Block& first, const Block& second) {
    return is_near(first.from.end, second.from.begin) &&
           (first.is_inverted ? is_near(first.to.begin, second.to.end)
                              : is_near(first.to.end, second.to.begin));
  };
  if (block.is_inverted != next.is_inverted || !(follows(block, next) || follows(next, block)))
    return false;
  const auto hull = [](Interval a, Interval b) {
    return Interval{min_of(a.begin, b.begin), std::max(a.end, b.end)};
  };
  block = {block.holder, hull(block.from, next.from), hull(block.to, next.to), block.is_inverted,
           block.matched + next.matched};
  return true;
}

void MumPlot::add(u64 length, std::span<const MumPlace> places) {
  ++mums_;
  const auto stretch_in = [&](u64 holder) {
    const u64 position = places[holder].position, record = index_.record_at(position);
    const u64 begin = offsets_[record] + position - index_.record(record).positions.begin;
    return Interval{begin, begin + length};
  };
  Interval to = stretch_in(0);
  for (u64 holder = 0; holder + 1 < places.size(); ++holder) {
    const Interval from = std::exchange(to, stretch_in(holder + 1));
    const Block next{holder, from, to, places[holder].is_reversed != places[holder + 1].is_reversed,
                     length};
    // A few blocks stay open, so that a stray MUM does not end a long one.
    std::vector<Block>& open = open_[holder];
    auto joined = open.begin();
    while (joined != open.end() && !join(*joined, next)) ++joined;
    if (joined == open.end()) joined = open.insert(joined, next);
    std::rotate(open.begin(), joined, joined + 1);
    if (open.size() <= 16) continue;
    blocks_.push_back(open.back());
    open.pop_back();
    if (blocks_.size() >= 4 * (most_blocks + places.size())) keep_heaviest();
  }
}

void MumPlot::keep_heaviest() {
  std::ranges::stable_sort(blocks_, std::greater(), &Block::matched);
  const u64 kept = min_of(blocks_.size(), most_blocks + sizes_.size());
  left_out_ += blocks_.size() - kept;
  blocks_.resize(kept);
}

void MumPlot::for_record_starts(const std::function<void(u64, u64)>& visit) const {
  std::vector<u64> drawn(sizes_.size());
  for (u64 record = 0, left = most_blocks; record < offsets_.size() && left != 0; ++record) {
    const u64 holder = holders_.of_record(record);
    if (offsets_[record] <= drawn[holder] + longest_ / 200) continue;
    visit(holder, drawn[holder] = offsets_[record]);
    --left;
  }
}

std::string MumPlot::paths(const std::function<std::string(const Block&)>& shape,
                           std::string_view paint) const {
  std::string all;
  for (const bool is_inverted : {false, true}) {
    const std::string colour(colours[u64{is_inverted}]);
    all.append("<g fill='" + colour + "' ")
        .append("stroke='" + colour + "' ")
        .append(paint)
        .append(">\n");
    for (const Block& block : blocks_) {
      if (block.is_inverted == is_inverted) all += "<path d='" + shape(block) + "'/>\n";
    }
    all += "</g>\n";
  }
  return all;
}

std::string MumPlot::legend(double y) const {
  std::string said = std::to_string(mums_) + (mums_ == 1 ? " MUM" : " MUMs");
  if (left_out_ != 0)
    said += "; the " + std::to_string(left_out_) + " smallest blocks of them are not drawn";
  std::string all = label(plot_left, y, said);
  for (const u64 inverted : {0U, 1U}) {
    const double x = plot_left + plot_width - (inverted == 0 ? 200 : 76);
    all += lines("M" + point(x, y - 4) + "h16", std::string(colours[inverted]), 10) +
           label(x + 22, y, inverted == 0 ? "same strand" : "inverted");
  }
  return all;
}

std::string MumPlot::bars() const {
  const double pitch = std::clamp(900 / static_cast<double>(sizes_.size()), 14.0, 110.0);
  const double bar = std::min(10.0, pitch / 3);
  const auto x = [&](u64 offset) { return plot_left + scaled(offset, longest_); };
  const auto y = [&](u64 holder) { return plot_top + pitch * static_cast<double>(holder); };
  std::string all = paths(
      [&](const Block& block) {
        const double top = y(block.holder) + bar / 2, bottom = y(block.holder + 1) - bar / 2;
        const Interval to = block.is_inverted ? Interval{block.to.end, block.to.begin} : block.to;
        return "M" + point(x(block.from.begin), top) + point(x(block.from.end), top) +
               point(x(to.end), bottom) + point(x(to.begin), bottom) + "z";
      },
      "fill-opacity='0.55' stroke-opacity='0.3' stroke-width='0.3'");
  std::string holders, starts, ticks;
  for (u64 holder = 0; holder < sizes_.size(); ++holder) {
    holders += "M" + point(x(0), y(holder)) + point(x(sizes_[holder]), y(holder));
    all += label(plot_left - 8, y(holder) + 4, as_xml(holders_.name(holder)), "text-anchor='end'");
  }
  for_record_starts([&](u64 holder, u64 offset) {
    starts += "M" + point(x(offset), y(holder) - bar / 2) + "v" + fixed(bar, 1);
  });
  const double axis = y(sizes_.size() - 1) + 16;
  for_ticks(longest_, [&](u64 offset, const std::string& text) {
    ticks += "M" + point(x(offset), axis) + "v5";
    all += label(x(offset), axis + 18, text, "text-anchor='middle'");
  });
  ticks += "M" + point(x(0), axis) + point(x(longest_), axis);
  return picture(axis + 34, legend(24) + all + lines(holders, "#333", bar) +
                                lines(starts, "white", 1.5) + lines(ticks, "#333", 1));
}

std::string MumPlot::dots() const {
  const double left = plot_left, bottom = plot_top + plot_width, right = left + plot_width;
  const auto x = [&](u64 offset) { return left + scaled(offset, sizes_[0]); };
  const auto y = [&](u64 offset) { return bottom - scaled(offset, sizes_[1]); };
  std::string starts, all;
  for_record_starts([&](u64 holder, u64 offset) {
    starts += holder == 0 ? "M" + point(x(offset), plot_top) + point(x(offset), bottom)
                          : "M" + point(left, y(offset)) + point(right, y(offset));
  });
  std::string frame = "M" + point(left, plot_top) + point(right, plot_top) + point(right, bottom) +
                      point(left, bottom) + "z";
  for_ticks(sizes_[0], [&](u64 offset, const std::string& text) {
    frame += "M" + point(x(offset), bottom) + "v5";
    all += label(x(offset), bottom + 18, text, "text-anchor='middle'");
  });
  for_ticks(sizes_[1], [&](u64 offset, const std::string& text) {
    frame += "M" + point(left, y(offset)) + "h-5";
    all += label(left - 8, y(offset) + 4, text, "text-anchor='end'");
  });
  const double middle = plot_top + plot_width / 2;
  all +=
      label(left + plot_width / 2, bottom + 40, as_xml(holders_.name(0)), "text-anchor='middle'");
  all += label(-middle, left - 60, as_xml(holders_.name(1)),
               "text-anchor='middle' transform='rotate(-90)'");
  all += lines(starts, "#ddd", 1) + lines(frame, "#333", 1);
  all += paths(
      [&](const Block& block) {
        const Interval to = block.is_inverted ? Interval{block.to.end, block.to.begin} : block.to;
        return "M" + point(x(block.from.begin), y(to.begin)) + point(x(block.from.end), y(to.end));
      },
      "stroke-width='2' stroke-linecap='round'");
  return picture(bottom + 56, legend(34) + all);
}

void MumPlot::save() {
  for (const std::vector<Block>& open : open_)
    blocks_.insert(blocks_.end(), open.begin(), open.end());
  keep_heaviest();
  file_.write(sizes_.size() == 2 ? dots() : bars());
  file_.commit();
}

}  // namespace sufsync::detail
