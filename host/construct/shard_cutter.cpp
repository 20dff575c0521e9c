#include "host/construct/shard_cutter.hpp"

#include "host/base/fast_paths.hpp"
#include "host/base/message.hpp"
#include "host/construct/build.hpp"

namespace sufsync::detail {
namespace {

/// About what a build takes, however small its text is.
constexpr u64 fixed_bytes = u64{24} << 20;

/// On text such as generated tables, a chain's estimate is far too low, and each one that is built
/// in vain takes longer than the shard that replaces it. Such text tends to go on, so after one,
/// chains are doubted for this long.
constexpr u64 shards_of_doubt = 8;

/// Ends a try whose plan would fit a much larger shard.
struct TooSmall : std::exception {};

}  // namespace

ShardCutter::ShardCutter(TextReader& reader, MemoryBudget& reading, const BuildOptions& options,
                         FolderWriter& folder)
    : reader_(reader),
      text_(reader.text()),
      reading_(reading),
      options_(options),
      folder_(folder),
      most_(options.shard_size != 0 ? min_of(options.shard_size, max_text_size / 2)
                                    : max_text_size / 2) {
  const u64 room = reading.left_beside_readers(), bytes_a_symbol = options.lcp ? 7 : 4;
  guess_ = std::clamp<u64>((room - min_of(room / 2, fixed_bytes)) / bytes_a_symbol, 1, most_);
  // Each thread takes a few megabytes, which must not crowd out the text.
  if (const u64 most_threads = std::max<u64>(room >> 25, 2);
      most_threads < (options.threads != 0 ? options.threads : thread_count()))
    options_.threads = static_cast<unsigned>(most_threads);
  if (options.notice) {
    options_.notice = [this, tell = options.notice](std::string_view text) {
      if (noted_.emplace(text).second) tell(text);
    };
  }
  reader.cut_with(*this);
  reading.make_room = [this] {
    if (records() > 1 && !has_room_for(0)) cut(Reason::open);
  };
}

void ShardCutter::report(std::string_view stage) const {
  if (options_.progress)
    options_.progress(std::string(stage) + " (shard " + std::to_string(folder_.next() + 1) + ")",
                      share_built_);
}

/// A large token may come at any time, and doubles a text of small ones.
bool ShardCutter::has_room_for(u64 bytes) const {
  constexpr u64 slack = u64{1} << 20;
  const u64 widening = text_.store().symbol_bytes() == 2 ? text_.store().symbols().size() : 0;
  return text_.has_room_for(bytes + widening + slack) && text_.size() + bytes + 2 < max_text_size;
}

/// A few copies of a genome take the walk layout, and cost more than many copies do as a chain. So
/// the first try on text that repeats comes only once its distinct part has nearly the size that
/// was guessed.
bool ShardCutter::reads_on(u64 next) const {
  const u64 distinct = text_.store().bytes() / text_.store().symbol_bytes();
  return folder_.next() >= std::max(explores_from_, doubts_until_) && !last_try_ &&
         text_.size() + 1 + next < most_ && 2 * distinct < text_.size() &&
         distinct < guess_ / 4 * 3;
}

void ShardCutter::before_record(std::optional<u64> size) {
  while (records() != 0) {
    const u64 finished = was_refused_ ? npos : folder_.records_finished(records());
    // A record of unknown length is taken to be like the others.
    const u64 next = size.value_or(text_.size() / records());
    if (finished == records()) {
      cut(Reason::finished);
    } else if (!has_room_for(0)) {
      cut(Reason::full);
    } else if ((finished == npos || next >= max_text_size) && text_.size() + 1 + next >= guess_ &&
               !reads_on(next)) {
      cut(next >= max_text_size ? Reason::full : Reason::guess);
    } else {
      return;
    }
  }
}

void ShardCutter::before_symbols(u64 bytes) {
  if (has_room_for(bytes)) return;
  if (records() > 1) cut(Reason::open);
  if (!has_room_for(bytes)) {
    refuse_record(text_.records().name(0),
                  "its first " +
                      std::to_string(text_.size() + bytes / text_.store().symbol_bytes()) +
                      " symbols are more than");
  }
}

void ShardCutter::finish() {
  if (records() == 0 && folder_.next() == 0) cut(Reason::end);
  while (records() != 0) cut(Reason::end);
}

void ShardCutter::refuse_record(std::string_view name, const std::string& why) const {
  throw Error("the record " + detail::quoted(name) +
              " is too large for a shard, and no record is cut: " + why + " " +
              (options_.memory != 0
                   ? option_name("memory") + " allows (" + shown_bytes(options_.memory) + ")"
                   : "half of what the machine allows; " + option_name("memory") + " gives more"));
}

void ShardCutter::cut(Reason reason) {
  if (!text_.is_held()) refuse_record("", "it takes more than");
  reading_.drop_mapped();
  const std::vector<RecordFile>& files = text_.records().files;
  const std::optional<RecordFile> next_file = text_.next_file();
  const std::optional<RecordFile> last_file =
      files.empty() ? std::nullopt : std::optional(files.back());
  const SpilledText copy(text_, folder_.path());
  bool is_built = false;
  if (reason != Reason::open) with_threads(options_.threads, [&] { is_built = try_shard(reason); });
  text_.restart();
  give_back_memory();
  if (!is_built) {
    note_use(FastPath::shards_cut_again);
    copy.replay(text_, *this, reason == Reason::open);
  }
  if (next_file) {
    text_.start_file(*next_file);
  } else if (is_built && last_file) {
    text_.start_file(*last_file);  // The next shard goes on in the same file.
  }
}

/// The cost is taken to be a straight line, through this try and the last.
u64 ShardCutter::size_for(u64 room, Cost cost) const {
  const auto real = [](u64 number) { return static_cast<double>(number); };
  const bool has_slope = last_try_ && last_try_->symbols != cost.symbols &&
                         last_try_->bytes != cost.bytes &&
                         (last_try_->symbols < cost.symbols) == (last_try_->bytes < cost.bytes);
  const Cost other = has_slope ? *last_try_ : Cost{0, min_of(fixed_bytes, cost.bytes / 2)};
  const double symbols_a_byte =
      (real(cost.symbols) - real(other.symbols)) / (real(cost.bytes) - real(other.bytes));
  const double size = real(cost.symbols) + (0.96 * real(room) - real(cost.bytes)) * symbols_a_byte;
  return std::clamp<u64>(
      static_cast<u64>(std::clamp(size, real(cost.symbols) / 4, real(cost.symbols) * 4)), 1, most_);
}

bool ShardCutter::try_shard(Reason reason) {
  const u64 n = text_.size(), count = records(), room = reading_.left_beside_readers();
  const std::string first_name(count == 0 ? "" : text_.records().name(0));
  Cost cost{n, 0};
  const auto judge = [&](const MemoryNeed& need) {
    cost.bytes = need.at_ease(n);
    if (cost.bytes > room && count > 1) throw MemoryRefused("", cost.bytes);
    const bool may_grow = reason == Reason::guess && !was_refused_ && guess_ < most_;
    if (may_grow && cost.bytes < room / 5 * 4 && size_for(room, cost) > n + 2 * (n / count + 1))
      throw TooSmall();
  };
  PlanWatch watch{judge, folder_.next() < doubts_until_};
  const auto learn = [&] {
    if (watch.has_misled) doubts_until_ = folder_.next() + shards_of_doubt;
  };
  try {
    report("packing");
    PackedText text = reader_.pack_part([&](u64 bytes) {
      if (fixed_bytes + bytes + bytes / 8 > room)
        throw MemoryRefused("", fixed_bytes + bytes + bytes / 2);
    });
    if (folder_.reuse(text)) {
      guess_ = std::clamp(n, guess_, most_);
    } else {
      if (reason == Reason::finished) return false;
      Reporter reporter([this](std::string_view stage, double /*done*/) { report(stage); });
      MemoryBudget memory(room);
      const Index index = build_index(
          options_, reporter, memory, [&] { return std::move(text); }, &watch);
      learn();
      if (index.info().layout == Layout::sync || last_try_)
        explores_from_ = folder_.next() + shards_of_doubt;
      if (reason == Reason::guess && n < std::min(most_ / 4, u64{1} << 19) && count > 1 &&
          options_.notice)
        options_.notice(
            "there is so little memory that the shards are very small, which makes searches slow");
      report("saving");
      folder_.save(index.data(), reason == Reason::end);
      if (reason == Reason::guess && cost.bytes <= room) guess_ = size_for(room, cost);
    }
  } catch (const TooSmall&) {
    guess_ = size_for(room, cost);
    last_try_ = cost;
    return false;
  } catch (const MemoryRefused& refusal) {
    learn();
    if (watch.has_misled && !watch.doubts_chains && count <= 1)
      return false;  // The walk layout may fit.
    cost.bytes = std::max(refusal.bytes, room + 1);
    if (count <= 1) {
      const u64 beside = reading_.bound() - room;
      if (n < u64{1} << 16) reading_.refuse(cost.bytes + beside);  // No text would fit.
      refuse_record(first_name, "its " + std::to_string(n) + " symbols need at least " +
                                    std::to_string(ceil_div(cost.bytes + beside, u64{1} << 20)) +
                                    "M of memory, which is more than");
    }
    guess_ = min_of(size_for(room, cost), n - n / 16 - 1);
    last_try_ = cost;
    was_refused_ = true;
    return false;
  }
  last_try_.reset();
  was_refused_ = false;
  records_built_ += count;
  share_built_ = reader_.share_read();
  return true;
}

}  // namespace sufsync::detail
