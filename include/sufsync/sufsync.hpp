// Suffix array and inverse suffix array queries from a small index.
#pragma once

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>
#include <sufsync/options.hpp>
