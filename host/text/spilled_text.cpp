#include "host/text/spilled_text.hpp"

#include <sufsync/index.hpp>

namespace sufsync::detail {
namespace {

constexpr u64 bytes_at_once = u64{1} << 16;

/// Reads a text's symbols in order, from the stretches that make it.
class StretchReader {
 public:
  StretchReader(const ScratchFile& file, const Spool& stretches, u64 symbol_bytes)
      : file_(file, 0), stretches_(stretches), symbol_bytes_(symbol_bytes) {}

  /// Returns the bytes of at least one more symbol, and of at most `most`.
  std::span<const u8> next(u64 most) {
    while (ready_.empty()) {
      if (left_ == 0) {
        at_ = stretches_.next() * symbol_bytes_;
        left_ = stretches_.next() * symbol_bytes_;
      }
      ready_ = file_.read(at_, min_of(left_, bytes_at_once));
      at_ += ready_.size();
      left_ -= ready_.size();
    }
    const std::span<const u8> some = ready_.first(min_of(ready_.size(), most * symbol_bytes_));
    ready_ = ready_.subspan(some.size());
    return some;
  }

 private:
  ScratchReader<u8> file_;
  Spool::Reader stretches_;
  u64 symbol_bytes_;
  u64 at_ = 0, left_ = 0;  // of the current stretch, in bytes
  std::span<const u8> ready_;
};

}  // namespace

SpilledText::SpilledText(const RawText& text, const std::filesystem::path& folder)
    : symbol_bytes_(text.store().symbol_bytes()),
      names_at_(text.store().symbols().size()),
      file_(folder),
      stretches_(bytes_at_once, folder),
      sizes_(bytes_at_once, folder),
      files_(text.records().files) {
  const Records& records = text.records();
  file_.append(text.store().symbols());
  file_.append(records.names.span());
  text.store().for_stretches([&](u64 first, u64 count) { stretches_.append({first, count}); });
  for (u64 i = 0; i < records.size(); ++i) {
    const u64 end = i + 1 == records.size() ? text.size() : records.starts[i + 1] - 1;
    sizes_.append({end - records.starts[i], records.name(i).size()});
  }
}

void SpilledText::replay(RawText& text, TextCutter& cutter, bool is_open) const {
  StretchReader symbols(file_, stretches_, symbol_bytes_);
  ScratchReader<char> names(file_, bytes_at_once);
  auto file = files_.begin();
  Spool::Reader sizes(sizes_);
  for (u64 record = 0, name_at = names_at_; !sizes.is_done(); ++record) {
    u64 left = sizes.next();
    const std::span<const char> name = names.read(name_at, sizes.next());
    name_at += name.size();
    if (record != 0) symbols.next(1);  // the separator
    if (file != files_.end() && file->first_record == record) text.start_file(*file++);
    cutter.before_record(is_open && sizes.is_done() ? max_text_size : left);
    text.start_record({name.data(), name.size()});
    while (left != 0) {
      const std::span<const u8> some = symbols.next(left);
      cutter.before_symbols(some.size());
      text.append(some);
      left -= some.size() / symbol_bytes_;
    }
  }
}

}  // namespace sufsync::detail
