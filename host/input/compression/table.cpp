#include "host/input/compression/table.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <sufsync/error.hpp>

#include "host/input/compression/refused.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_layers = 4;

struct CutShort : Error {
  using Error::Error;
};

struct Unreadable : Error {
  using Error::Error;
};

class DecodedSource : public Source {
 public:
  DecodedSource(std::unique_ptr<Source> inner, const Compression& kind, const Unpacking& how)
      : Source(inner->name()),
        inner_(std::move(inner)),
        kind_(kind),
        how_(how),
        decoder_(kind.decoder()) {}

 private:
  std::span<const u8> produce() override {
    std::span<u8> room = buffer_;
    while (room.size() == buffer_.size()) {
      // A decoder that filled the buffer may hold more, even with no input left.
      if (rest_.empty() && !(in_member_ && was_full_)) {
        rest_ = inner_->next();
        if (rest_.empty() && in_member_) throw CutShort(message("is cut short"));
        if (rest_.empty()) {
          note_missing_end();
          break;
        }
      }
      if (!in_member_ && rest_.front() == 0) {  // Some writers pad with zeros.
        rest_ = rest_.subspan(1);
        continue;
      }
      if (!in_member_) decoder_->start_member();
      try {
        in_member_ = !decoder_->decode(rest_, room);
      } catch (const DamagedData& damage) {
        throw Error(message(std::string("is damaged: ") + damage.what()));
      } catch (const UnreadableData& lack) {
        throw Unreadable(message(lack.what()));
      }
      was_full_ = room.empty();
    }
    const u64 size = buffer_.size() - room.size();
    produced_ += size;
    // A window takes memory only as it fills.
    if (how_.memory != nullptr) {
      how_.memory->hold_for_reading(name() + ": its " + std::string(kind_.name) + " window",
                                    min_of(decoder_->window(), produced_));
    }
    return {buffer_.data(), size};
  }

  void note_missing_end() {
    Notes* notes = std::exchange(how_.notes, nullptr);
    if (notes == nullptr || !decoder_->expects_more()) return;
    notes->add("BGZF files without their last block",
               name() +
                   " does not end in the empty block of BGZF: some tools leave it out, but the "
                   "file may be cut short");
  }

  [[nodiscard]] std::string message(const std::string& what) const {
    return name() + ": the " + std::string(kind_.name) + " data " + what + how_.way_out;
  }

  std::unique_ptr<Source> inner_;
  const Compression& kind_;
  Unpacking how_;
  std::unique_ptr<Decoder> decoder_;
  std::span<const u8> rest_;
  std::vector<u8> buffer_ = std::vector<u8>(u64{1} << 17);
  u64 produced_ = 0;
  bool in_member_ = false, was_full_ = false;
};

std::string last_extension(std::string_view name) {
  std::string extension(name.substr(min_of(name.rfind('.'), name.size())));
  for (char& c : extension) c = static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  return extension;
}

/// Whether the source's first bytes can be decompressed.
bool decodes(Source& source, const Compression& kind) {
  constexpr u64 most = u64{1} << 20;
  const std::span<const u8> head = source.peek(most);
  try {
    DecodedSource(source_of("", head), kind, {}).peek(1 << 12);
    return true;
  } catch (const CutShort&) {
    return head.size() == most;
  } catch (const Unreadable&) {
    return true;
  } catch (const Error&) {
    return false;
  }
}

const Compression* compression_of(Source& source, bool is_outermost) {
  for (const Compression* kind : compressions()) {
    const Start start = kind->start(source);
    if (start == Start::otherwise) continue;
    const bool is_named = is_listed(last_extension(source.name()), kind->extensions);
    // Raw tokens that start like a header must get through when they are compressed.
    if ((is_outermost && (start == Start::with_valid_header || is_named)) || decodes(source, *kind))
      return kind;
  }
  return nullptr;
}

}  // namespace

std::span<const Compression* const> compressions() {
  static constexpr std::array rows{&gzip_compression, &xz_compression, &zstd_compression,
                                   &bzip2_compression};
  return rows;
}

bool is_listed(const std::string& extension, std::string_view list) {
  return extension.size() > 1 && list.find(extension + ' ') != std::string::npos;
}

const Compression* compression_named(std::string_view name) {
  for (const Compression* kind : compressions()) {
    if (is_listed(last_extension(name), kind->extensions)) return kind;
  }
  return nullptr;
}

std::string plain_extension(std::string_view name) {
  for (;;) {
    std::string extension = last_extension(name);
    if (compression_named(name) == nullptr) return extension;
    name.remove_suffix(extension.size());
  }
}

std::unique_ptr<Source> decompressed(std::unique_ptr<Source> source, const Unpacking& how) {
  if (how.as_version_1) {
    if (gzip_compression.start(*source) == Start::otherwise) return source;
    return std::make_unique<DecodedSource>(std::move(source), gzip_compression, how);
  }
  for (u64 layers = 0; const Compression* kind = compression_of(*source, layers == 0); ++layers) {
    if (layers == most_layers)
      throw Error(source->name() + ": it is compressed more than " + std::to_string(most_layers) +
                  " times over");
    if (layers == 0 && how.outermost != nullptr) *how.outermost = kind;
    source = std::make_unique<DecodedSource>(std::move(source), *kind, how);
  }
  if (const std::string_view kind = refused_container(*source); !kind.empty()) {
    const char* advice = kind == parquet_name
                             ? "in Python, with the extra [arrow], "
                               "sufsync.Index.build(FILE, field=\"text\") indexes it"
                             : "unpack or convert it first";
    throw Error(source->name() + ": it is " + std::string(kind) + ", which cannot be read; " +
                advice + how.way_out);
  }
  return source;
}

}  // namespace sufsync::detail
