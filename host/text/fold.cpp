#include "host/text/fold.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <utility>

namespace sufsync::detail {
namespace {

using Letters = std::vector<std::int32_t>;

/// utf8proc sorts a letter's marks in quadratic time. No language has this many on one letter.
constexpr u64 longest_cluster = 256;

void append_utf8(std::int32_t letter, std::string& to) {
  std::array<u8, 4> bytes{};
  to.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(letter, bytes.data()));
}

Letters normalized(const Letters& letters, int more) {
  const auto options =
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPAT | UTF8PROC_COMPOSE | more);
  std::string bytes;
  for (const std::int32_t letter : letters) append_utf8(letter, bytes);
  constexpr u64 longest_expansion = 18;
  Letters result(longest_expansion * letters.size());
  const auto size = utf8proc_decompose(reinterpret_cast<const u8*>(bytes.data()), std::ssize(bytes),
                                       result.data(), std::ssize(result), options);
  if (size < 0 || size > std::ssize(result)) return letters;
  result.resize(static_cast<u64>(utf8proc_normalize_utf32(result.data(), size, options)));
  return result;
}

/// The first pass puts the marks in order, which the folding of a Greek iota below depends on.
std::string folded_cluster(const Letters& letters) {
  std::string bytes;
  for (const std::int32_t letter : normalized(normalized(letters, 0), UTF8PROC_CASEFOLD)) {
    const bool is_white = (letter >= '\t' && letter <= '\r') || letter == 0x85 ||
                          letter == 0x1680 || letter == 0x2028 ||
                          letter == 0x2029;  // NFKC makes spaces of the others.
    append_utf8(is_white ? ' ' : letter, bytes);
  }
  return bytes;
}

struct KnownLetter {
  std::int32_t letter = -1;
  bool starts_cluster = false;  // It never combines with what comes before.
  std::string alone;            // its folded form
};

/// Most letters stand alone, and a text has few distinct ones.
const KnownLetter& known(std::int32_t letter) {
  thread_local std::vector<KnownLetter> recent(4096);
  KnownLetter& entry = recent[static_cast<u64>(letter) % recent.size()];
  if (entry.letter == letter) return entry;
  std::array<std::int32_t, 18> parts{};
  utf8proc_decompose_char(letter, parts.data(), parts.size(),
                          static_cast<utf8proc_option_t>(UTF8PROC_COMPAT | UTF8PROC_DECOMPOSE),
                          nullptr);
  // Beside the marks, only the vowels and finals of Hangul and the vowels of Kirat Rai combine.
  const bool combines = utf8proc_category_string(parts[0])[0] == 'M' ||
                        (parts[0] >= 0x1160 && parts[0] < 0x1200) || parts[0] >> 4 == 0x16d6;
  return entry = {letter, !combines, folded_cluster({letter})};
}

}  // namespace

std::string_view unicode_version() { return utf8proc_unicode_version(); }

void TextFolding::put(std::string_view text) {
  static constexpr auto table = [] {
    std::array<char, 256> all{};
    for (u64 byte = 0; byte < all.size(); ++byte)
      all[byte] = static_cast<char>(byte - '\t' < 5 ? ' ' : byte - 'A' < 26 ? byte + 32 : byte);
    return all;
  }();
  const u64 before = out_.size();
  out_.resize(before + text.size());
  char* next = out_.data() + before;
  bool after_space = after_space_;
  for (const char byte : text) {
    const char own = *next = table[static_cast<u8>(byte)];
    next += static_cast<int>(own != ' ') | static_cast<int>(!after_space);
    after_space = own == ' ';
  }
  after_space_ = after_space;
  out_.resize(static_cast<u64>(next - out_.data()));
}

void TextFolding::put_cluster() {
  if (cluster_.empty()) return;
  put(cluster_.size() == 1 ? std::string_view(known(cluster_[0]).alone) : folded_cluster(cluster_));
  cluster_.clear();
}

std::string_view TextFolding::take(std::string_view text, bool is_last) {
  while (!text.empty()) {
    const auto is_ascii = [](char byte) { return static_cast<u8>(byte) < 0x80; };
    if (const auto run =
            static_cast<u64>(std::ranges::find_if_not(text, is_ascii) - text.begin())) {
      put_cluster();
      put(text.substr(0, run - 1));
      cluster_.push_back(text[run - 1]);
      text.remove_prefix(run);
      continue;
    }
    std::int32_t letter = 0;
    const auto size =
        utf8proc_iterate(reinterpret_cast<const u8*>(text.data()), std::ssize(text), &letter);
    if (size < 0 && text.size() < 4 && !is_last) break;
    if (size < 0 || cluster_.size() == longest_cluster || known(letter).starts_cluster)
      put_cluster();
    size < 0 ? put(text.substr(0, 1)) : cluster_.push_back(letter);
    text.remove_prefix(size < 0 ? 1 : static_cast<u64>(size));
  }
  return text;
}

std::string_view TextFolding::add(std::string_view part) {
  out_.clear();
  unread_ = std::string(take(unread_.empty() ? part : unread_ += part, false));
  return out_;
}

std::string_view TextFolding::finish() {
  out_.clear();
  take(std::exchange(unread_, {}), true);
  put_cluster();
  after_space_ = false;
  return out_;
}

std::optional<Patterns> folded(const Patterns& patterns) {
  Patterns all;
  TextFolding folding;
  std::string given, own;
  bool has_changed = false;
  for (u64 i = 0; i < patterns.size(); ++i) {
    if (std::ranges::any_of(patterns[i], [](u32 symbol) { return symbol > 255; })) {
      all.add(patterns[i]);
      continue;
    }
    given.assign(patterns[i].begin(), patterns[i].end());
    own = folding.add(given);
    all.add(own += folding.finish());
    has_changed = has_changed || own != given;
  }
  return has_changed ? std::optional(std::move(all)) : std::nullopt;
}

}  // namespace sufsync::detail
