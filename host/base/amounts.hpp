// Parses amounts as users write them. Each function throws UsageError for a bad one.
#pragma once

#include <string>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Parses the value of --max-bits.
double parse_bits(const std::string& given);

/// Parses the value of --memory: bytes, or a number with K, M, G or T, which are powers of 1024.
u64 parse_size(const std::string& given);

/// Parses the value of --shard-size in the same way.
u64 parse_shard_size(const std::string& given);

/// Parses the value of --edits, which is a number or a percentage, into the options.
void parse_edits(const std::string& given, QueryOptions& how);

}  // namespace sufsync::detail
