#include "simd/dispatch.hpp"

#include <algorithm>
#include <array>
#include <chrono>

namespace sufsync::detail {
namespace {

#ifdef __x86_64__

bool has_avx2() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
         __builtin_cpu_supports("popcnt");
}

bool has_avx512() {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl");
}

/// Whether gathers pay depends on the microcode as well as the model, so both ways to load are
/// timed once, for some tens of microseconds. Answers and files do not depend on the outcome.
const Routines& faster_loads(const Routines& each, const Routines& gathers) {
  using Clock = std::chrono::steady_clock;
  std::array<u64, 1024> offsets{};
  for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] = i * 37 % offsets.size() * 8;
  const auto time = [&](const Routines& routines) {
    const auto start = Clock::now();
    routines.sum_loads(reinterpret_cast<const u8*>(offsets.data()), offsets.data(), offsets.size());
    return Clock::now() - start;
  };
  auto best_each = Clock::duration::max();
  auto best_gathers = Clock::duration::max();
  for (int round = 0; round < 16; ++round) {
    best_each = std::min(best_each, time(each));
    best_gathers = std::min(best_gathers, time(gathers));
  }

  return best_gathers < best_each ? gathers : each;
}

const Routines& choose_loads(const Routines& (*routines)(bool gathers)) {
  if (forced_gathers.has_value()) return routines(*forced_gathers);
  return gathers_work() ? faster_loads(routines(false), routines(true)) : routines(false);
}

#endif

}  // namespace

bool gathers_work() {
#ifdef __x86_64__
  if (!has_avx2()) return false;
  const std::array<u64, 2> indexes{1, 0};
  u64 first = 0;
  // The indexes are the table too, so the first lane must load 0.
  __asm__ volatile(
      "vmovdqu (%1), %%xmm4\n\t"
      "vpcmpeqd %%xmm1, %%xmm1, %%xmm1\n\t"
      "vpgatherqq %%xmm1, (%1,%%xmm4,8), %%xmm0\n\t"
      "vmovq %%xmm0, %0"
      : "=r"(first)
      : "r"(indexes.data()), "m"(indexes)
      : "xmm0", "xmm1", "xmm4");
  return first == 0;
#else
  return false;
#endif
}

Backend widest_backend() {
#if defined(__x86_64__)
  if (has_avx512()) return Backend::avx512;
  return has_avx2() ? Backend::avx2 : Backend::scalar;
#elif defined(__aarch64__)
  return Backend::neon;
#else
  return Backend::scalar;
#endif
}

const Routines* find_routines(Backend backend) {
#if defined(__x86_64__)
  if (backend == Backend::avx512 && has_avx512()) {
    static const Routines& chosen = choose_loads(avx512::routines);
    return &chosen;
  }
  if (backend == Backend::avx2 && has_avx2()) {
    static const Routines& chosen = choose_loads(avx2::routines);
    return &chosen;
  }
  if (backend == Backend::scalar && __builtin_cpu_supports("popcnt")) {
    return &scalar_popcnt::routines(false);
  }
#elif defined(__aarch64__)
  if (backend == Backend::neon) return &neon::routines(false);
#endif
  return backend == Backend::scalar ? &scalar::routines(false) : nullptr;
}

}  // namespace sufsync::detail
