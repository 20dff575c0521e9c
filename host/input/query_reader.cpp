#include <sufsync/query_reader.hpp>

#include "host/input/numbers.hpp"
#include "host/input/regions.hpp"

namespace sufsync {

struct QueryReader::State {
  std::string noun;
  std::uint64_t limit;
  detail::Notes notes;
  std::unique_ptr<detail::NumberReader> file;
};

QueryReader::QueryReader(std::string noun, std::uint64_t limit, const Notice& notice)
    : state_(std::make_unique<State>(State{std::move(noun), limit, detail::Notes(notice), {}})) {}

QueryReader::~QueryReader() = default;

std::vector<std::uint64_t> QueryReader::parse(std::string_view words) const {
  return detail::parse_numbers(words, {state_->noun.c_str(), state_->limit});
}

Interval QueryReader::parse_range(std::string_view range) const {
  return detail::parse_range(range, state_->limit);
}

void QueryReader::open(const std::filesystem::path& path, NumberFormat format) {
  const detail::NumberRange valid{state_->noun.c_str(), state_->limit};
  state_->file = std::make_unique<detail::NumberReader>(detail::open_source(path), format, valid,
                                                        state_->notes);
}

bool QueryReader::read(std::vector<std::uint64_t>& numbers) {
  return state_->file && state_->file->read(numbers);
}

std::optional<std::vector<std::uint64_t>> QueryReader::shape() const {
  return state_->file ? state_->file->shape() : std::nullopt;
}

}  // namespace sufsync
