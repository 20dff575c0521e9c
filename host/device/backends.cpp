#include "host/device/backends.hpp"

#include <string>

#include <sufsync/error.hpp>

#include "host/device/device.hpp"
#include "simd/dispatch.hpp"

namespace sufsync {
namespace {

detail::Device& gpu() {
#ifdef SUFSYNC_HAS_CUDA
  return detail::on_cuda::device();
#else
  throw Error("this sufsync was built without CUDA");
#endif
}

}  // namespace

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
