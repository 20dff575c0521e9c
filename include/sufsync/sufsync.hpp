/// @file
/// Suffix array and inverse suffix array queries from a small index.
///
/// @mainpage
/// Include `<sufsync/sufsync.hpp>`, and link the CMake target `sufsync::sufsync`.
///
/// - sufsync::Index builds, opens and queries an index. Start there.
/// - sufsync::Builder builds one from records that come one at a time.
/// - options.hpp has the options of builds and queries, and error.hpp has the exceptions.
/// - cluster.hpp spreads a folder of shards over many machines.
/// - rewrite.hpp filters reads and removes repeats from a corpus.
/// - sufsync::PrefixIndex, sufsync::RangeCounter and reductions.hpp are the results of Kempa and
///   Kociumaka's paper, whose labels the comments give in brackets.
#pragma once

#include <sufsync/builder.hpp>
#include <sufsync/cluster.hpp>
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
