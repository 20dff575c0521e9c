// What the reader of an input format works with.
#pragma once

#include "host/base/progress.hpp"
#include "host/input/stream/source.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {

struct Reading {
  RawText& text;
  Reporter& reporter;
  std::string file_name;  // what records are named after, if they have no names of their own
};

}  // namespace sufsync::detail
