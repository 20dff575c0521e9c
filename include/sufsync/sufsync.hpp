// Suffix array and inverse suffix array queries from a small index.
#pragma once

#include <sufsync/builder.hpp>
#include <sufsync/error.hpp>
#include <sufsync/index.hpp>
#include <sufsync/inputs.hpp>
#include <sufsync/options.hpp>
#include <sufsync/packed_string.hpp>
#include <sufsync/patterns.hpp>
#include <sufsync/prefix_index.hpp>
#include <sufsync/query_reader.hpp>
#include <sufsync/range_counter.hpp>
#include <sufsync/reductions.hpp>
#include <sufsync/rewrite.hpp>
#include <sufsync/synchronizing_set.hpp>
#include <sufsync/timing.hpp>
