// String synchronizing sets (def:sss), 0-based. tau is from 1 to n / 2, and at most 1024.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sufsync/options.hpp>

namespace sufsync {

/// The set that the index is built on, in order: about 2n / tau of the positions 0..n - 2 * tau.
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint8_t> text, unsigned tau,
                                             const QueryOptions& how = {});
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint16_t> text, unsigned tau,
                                             const QueryOptions& how = {});
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint32_t> text, unsigned tau,
                                             const QueryOptions& how = {});

/// Nothing if the positions, in any order, are a tau-synchronizing set. Otherwise a line that
/// starts with the condition that fails, "range", "consistency" or "density", and says where.
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint8_t> text, unsigned tau,
                                                   std::span<const std::uint64_t> positions);
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint16_t> text,
                                                   unsigned tau,
                                                   std::span<const std::uint64_t> positions);
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint32_t> text,
                                                   unsigned tau,
                                                   std::span<const std::uint64_t> positions);

}  // namespace sufsync
