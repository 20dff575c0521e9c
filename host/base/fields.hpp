// Walks the one field list that each view has (`visit`), giving every field its full name.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

template <class OnPart, class OnNumber>
class FieldVisitor {
 public:
  FieldVisitor(OnPart on_part, OnNumber on_number) : on_part_(on_part), on_number_(on_number) {}

  void part(std::string_view name, Bytes& bytes) { on_part_(joined(name), bytes); }
  void number(std::string_view name, u64& value, u64 least, u64 most) {
    on_number_(joined(name), value, least, most);
  }
  template <class View>
  void child(std::string_view name, View& view) {
    std::string outer = std::exchange(prefix_, joined(name));
    view.visit(*this);
    prefix_ = std::move(outer);
  }

 private:
  [[nodiscard]] std::string joined(std::string_view name) const {
    return prefix_ + (prefix_.empty() || name.empty() ? "" : ".") + std::string(name);
  }

  OnPart on_part_;
  OnNumber on_number_;
  std::string prefix_;
};

/// Calls on_part(name, bytes) and on_number(name, value, least, most), which may change the fields.
template <class View, class OnPart, class OnNumber>
void for_fields(View& view, OnPart on_part, OnNumber on_number) {
  FieldVisitor visitor(on_part, on_number);
  view.visit(visitor);
}

template <class View, class OnPart>
void for_parts(View& view, OnPart on_part) {
  for_fields(view, on_part, [](const std::string&, u64, u64, u64) {});
}

}  // namespace sufsync::detail
