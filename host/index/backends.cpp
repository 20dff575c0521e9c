#include "host/index/backends.hpp"

#include <array>
#include <string>

#include <sufsync/error.hpp>

#include "simd/dispatch.hpp"

namespace sufsync {
namespace {

template <class Enum, std::size_t N>
std::string_view name_in(const std::array<std::string_view, N>& names, Enum value) {
  const auto number = static_cast<std::size_t>(value);
  return number < N ? names[number] : "unknown";
}

}  // namespace

std::string_view name(Backend backend) {
  return name_in<Backend, 7>({"auto", "scalar", "avx2", "avx512", "neon", "thrust", "cuda"},
                             backend);
}

std::string_view name(Layout layout) {
  return name_in<Layout, 3>({"auto", "sync", "walk"}, layout);
}

std::string_view name(Only only) { return name_in<Only, 3>({"both", "sa", "isa"}, only); }

std::vector<Backend> available_backends() {
  std::vector<Backend> found;
  for (const Backend backend : {Backend::scalar, Backend::avx2, Backend::avx512, Backend::neon}) {
    if (detail::find_routines(backend) != nullptr) found.push_back(backend);
  }
  return found;
}

const detail::Routines& detail::routines_for(Backend backend) {
  static const Routines& widest = *find_routines(widest_backend());
  if (backend == Backend::automatic) return widest;
  if (const Routines* routines = find_routines(backend)) return *routines;
  std::string message =
      "backend " + std::string(name(backend)) + " is not available here; these are: auto";
  for (const Backend other : available_backends()) message += ", " + std::string(name(other));
  throw Error(message);
}

}  // namespace sufsync
