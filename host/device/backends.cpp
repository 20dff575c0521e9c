#include "host/device/backends.hpp"

#include <array>
#include <string>

#include <sufsync/error.hpp>

#include "host/device/device.hpp"
#include "simd/dispatch.hpp"

namespace sufsync {
namespace {

template <class Enum, std::size_t N>
std::string_view name_in(const std::array<std::string_view, N>& names, Enum value) {
  const auto number = static_cast<std::size_t>(value);
  return number < N ? names[number] : "unknown";
}

detail::Device& gpu() {
#ifdef SUFSYNC_HAS_CUDA
  return detail::on_cuda::device();
#else
  throw Error("this sufsync was built without CUDA");
#endif
}

}  // namespace

std::string_view name(Backend backend) {
  return name_in<Backend, 7>({"auto", "scalar", "avx2", "avx512", "neon", "thrust", "cuda"},
                             backend);
}

std::string_view name(Layout layout) {
  return name_in<Layout, 3>({"auto", "sync", "walk"}, layout);
}

std::string_view name(PrefixStructure prefix) {
  return name_in<PrefixStructure, 3>({"auto", "direct", "wavelet"}, prefix);
}

std::string_view name(Format format) {
  return name_in<Format, 5>({"auto", "bytes", "fasta", "u16", "u32"}, format);
}

std::string_view name(Only only) { return name_in<Only, 3>({"both", "sa", "isa"}, only); }

std::vector<Backend> available_backends() {
  std::vector<Backend> found;
  for (const Backend backend : {Backend::scalar, Backend::avx2, Backend::avx512, Backend::neon}) {
    if (detail::find_routines(backend) != nullptr) found.push_back(backend);
  }
  found.push_back(Backend::thrust);
  try {
    gpu();
    found.push_back(Backend::cuda);
  } catch (const Error&) {  // engine_for gives the reason to whoever asks for it.
  }
  return found;
}

detail::Engine detail::engine_for(Backend backend) {
  static const Routines& widest = *find_routines(widest_backend());
  if (backend == Backend::automatic) return {widest, nullptr};
  if (backend == Backend::thrust) return {widest, &on_tbb::device()};
  if (const Routines* routines = find_routines(backend)) return {*routines, nullptr};
  std::string why = "this CPU lacks it";
  try {
    if (backend == Backend::cuda) return {widest, &gpu()};
  } catch (const Error& error) {
    why = error.what();
  }
  std::string message =
      "backend " + std::string(name(backend)) + " is not available (" + why + "); these are: auto";
  for (const Backend other : available_backends()) message += ", " + std::string(name(other));
  throw Error(message);
}

}  // namespace sufsync
