/// @file
/// The exceptions that the library throws.
#pragma once

#include <stdexcept>

namespace sufsync {

/// A failure of the library. Its message is one line, written for the user. Outside a build,
/// running out of memory throws std::bad_alloc instead.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option or argument that can never be right, whatever the data.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A rank, position or range that lies outside the text.
class RangeError : public Error {
 public:
  using Error::Error;
};

}  // namespace sufsync
