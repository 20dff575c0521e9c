#include "host/cli/number_writer.hpp"

#include <charconv>

#include "host/base/message.hpp"
#include "host/base/parallel.hpp"
#include "host/cli/command.hpp"
#include "host/file/npy_header.hpp"

namespace sufsync::cli {
namespace {

constexpr const char* spool_name = "a temporary file for the .npy";

std::string format_answers(std::span<const u64> answers, NumberFormat format, u64 first_query) {
  constexpr u64 longest = 21;
  std::string bytes(answers.size() * longest, '\0');
  char* at = bytes.data();
  const u64 size = format == NumberFormat::u32 ? 4 : 8;
  for (const u64& answer : answers) {
    if (format == NumberFormat::text) {
      at = std::to_chars(at, at + longest, answer).ptr;
      *at++ = '\n';
      continue;
    }
    if (size == 4 && answer >> 32 != 0) {
      throw Error("query " +
                  std::to_string(first_query + static_cast<u64>(&answer - answers.data())) +
                  ": its answer " + std::to_string(answer) +
                  " does not fit in 32 bits; use --out-format u64");
    }
    std::memcpy(at, &answer, sizeof answer);
    at += size;
  }
  bytes.resize(static_cast<u64>(at - bytes.data()));
  return bytes;
}

}  // namespace

NumberWriter::NumberWriter(detail::CompressedFile& output, NumberFormat format,
                           const std::optional<std::vector<u64>>& shape)
    : output_(output), format_(format), owes_header_(format == NumberFormat::npy && !shape) {
  if (format != NumberFormat::npy) return;
  if (shape || output.can_go_back()) {
    output.write_now(detail::npy_header(shape.value_or(std::vector<u64>{0})));
    return;
  }
  spool_.reset(std::tmpfile());
  if (!spool_) detail::throw_errno(spool_name, "create");
}

void NumberWriter::put(std::string_view bytes) {
  if (!spool_) return output_.write_now(bytes);
  if (std::fwrite(bytes.data(), 1, bytes.size(), spool_.get()) != bytes.size())
    detail::throw_errno(spool_name, "write");
}

void NumberWriter::write(std::span<const u64> answers) {
  const auto format = [&](u64 begin, u64 end) {
    return format_answers(answers.subspan(begin, end - begin), format_, count_ + begin);
  };
  for (const std::string& chunk : detail::map_chunks(answers.size(), u64{1} << 15, format))
    put(chunk);
  count_ += answers.size();
}

void NumberWriter::commit() {
  if (spool_) {
    if (std::fseek(spool_.get(), 0, SEEK_SET) != 0) detail::throw_errno(spool_name, "write");
    output_.write_now(detail::npy_header({&count_, 1}));
    std::vector<u8> bytes(u64{1} << 20);
    while (const u64 size = std::fread(bytes.data(), 1, bytes.size(), spool_.get()))
      output_.write_now(detail::as_text(std::span(bytes).first(size)));
    if (std::ferror(spool_.get()) != 0) detail::throw_errno(spool_name, "read");
  } else if (owes_header_) {
    output_.finish().rewrite_start(detail::npy_header({&count_, 1}));
  }
  output_.finish().commit();
}

}  // namespace sufsync::cli
