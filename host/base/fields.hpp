// Walks the one field list that each view has (`visit`), giving every field its full name.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

class FieldVisitor {
 public:
  /// Both callbacks may change the field.
  using OnPart = std::function<void(const std::string& name, Bytes& bytes)>;
  using OnNumber = std::function<void(const std::string& name, u64& value, u64 least, u64 most)>;

  FieldVisitor(u32 version, OnPart on_part, OnNumber on_number)
      : version_(version), on_part_(std::move(on_part)), on_number_(std::move(on_number)) {}

  /// The format version of the file at hand. A list leaves out the fields that it does not have,
  /// and those keep their defaults.
  [[nodiscard]] u32 version() const { return version_; }

  void part(std::string_view name, Bytes& bytes) { on_part_(joined(name), bytes); }
  void number(std::string_view name, u64& value, u64 least, u64 most) {
    on_number_(joined(name), value, least, most);
  }
  template <class View, class... More>
  void child(std::string_view name, View& view, const More&... more) {
    std::string outer = std::exchange(prefix_, joined(name));
    view.visit(*this, more...);
    prefix_ = std::move(outer);
  }

 private:
  [[nodiscard]] std::string joined(std::string_view name) const {
    return prefix_ + (prefix_.empty() || name.empty() ? "" : ".") + std::string(name);
  }

  u32 version_;
  OnPart on_part_;
  OnNumber on_number_;
  std::string prefix_;
};

}  // namespace sufsync::detail
