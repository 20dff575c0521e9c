/// @file
/// String synchronizing sets (def:sss), 0-based. tau is from 1 to n / 2, and at most 1024.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sufsync/options.hpp>

namespace sufsync {

/// Returns the set that an index is built on, in order. It has about 2n / tau of the positions from
/// 0 to n - 2 * tau.
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint8_t> text, unsigned tau,
                                             const QueryOptions& how = {});
/// @overload
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint16_t> text, unsigned tau,
                                             const QueryOptions& how = {});
/// @overload
std::vector<std::uint64_t> synchronizing_set(std::span<const std::uint32_t> text, unsigned tau,
                                             const QueryOptions& how = {});

/// Checks whether the positions, in any order, are a tau-synchronizing set. Returns nothing if they
/// are. Otherwise it returns a line that starts with the condition that fails ("range",
/// "consistency" or "density"), and says where.
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint8_t> text, unsigned tau,
                                                   std::span<const std::uint64_t> positions);
/// @overload
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint16_t> text,
                                                   unsigned tau,
                                                   std::span<const std::uint64_t> positions);
/// @overload
std::optional<std::string> synchronizing_set_fault(std::span<const std::uint32_t> text,
                                                   unsigned tau,
                                                   std::span<const std::uint64_t> positions);

}  // namespace sufsync
