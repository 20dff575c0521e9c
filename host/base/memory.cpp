#include "host/base/memory.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include <sufsync/error.hpp>

#include "host/base/cgroup.hpp"
#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 mebibyte = u64{1} << 20;
/// Every machine is taken to have this much, so that small builds need not ask.
constexpr u64 surely_there = 64 * mebibyte;

u64 least_pass(u64 n) { return std::max(n / 16, min_of(12 * n, mebibyte)); }

std::optional<u64> kibibyte_field(const char* path, std::string_view name) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (u64 value = 0; word == name && file >> value) return value << 10;
  }
  return std::nullopt;
}

struct ProcessMemory {
  u64 mapped = 0, anonymous = 0;  // of which the second is resident
};

ProcessMemory process_memory() {
  u64 mapped = 0, resident = 0, of_files = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident >> of_files;
  const auto page = static_cast<u64>(getpagesize());
  return {mapped * page, (resident - min_of(resident, of_files)) * page};
}

}  // namespace

u64 machine_memory() {
  constexpr u64 unlimited = u64{1} << 62;
  u64 left = min_of(kibibyte_field("/proc/meminfo", "MemAvailable:").value_or(unlimited),
                    cgroup_free_memory().value_or(unlimited));
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0)
    left = min_of(left, space.rlim_cur - min_of(space.rlim_cur, process_memory().mapped));
  return left;
}

void give_back_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

u64 MemoryNeed::at_ease(u64 n) const {
  n = sorted != 0 ? sorted : n;
  const u64 plain = std::max(sorting + std::max(least_pass(n), n / 4), otherwise);
  // Every later search pays for smaller shards, so speed may at most halve them.
  const u64 fast = std::max(plain, sorting + n / 2 + for_speed);
  return fast <= 2 * plain ? fast : plain;
}

MemoryBudget::MemoryBudget(u64 given)
    : given_(given), callers_(given != 0 ? 0 : process_memory().anonymous) {}

u64 MemoryBudget::limit() {
  if (given_ != 0) return given_;
  // A plan also counts the program, and what the build has taken so far.
  constexpr u64 program = 8 * mebibyte;
  if (machine_ == 0)
    machine_ =
        machine_memory() + program + std::max(callers_, process_memory().anonymous) - callers_;
  return machine_;
}

bool MemoryBudget::holds_input(u64 bytes) {
  const bool is_small = given_ != 0 ? bytes + for_reading_ + mapped_ <= 8 * mebibyte
                                    : bytes + reading_bytes() <= surely_there;
  return is_small || bytes + reading_bytes() <= limit();
}

void MemoryBudget::hold_for_reading(const std::string& what, u64 bytes) {
  for_reading_ = std::max(for_reading_, bytes);
  check_reader(what, bytes);
}

void MemoryBudget::hold_mapped(const std::string& what, u64 bytes, std::function<void()> drop) {
  mapped_ = bytes;
  drop_mapped_ = std::move(drop);
  if (drop_mapped_) check_reader(what, bytes);
}

void MemoryBudget::check_reader(const std::string& what, u64 bytes) {
  if (holds_input(0)) return make_room ? make_room() : void();
  throw Error(
      what + " takes " + shown_bytes(bytes) + " of memory, and " +
      (given_ != 0 ? option_name("memory") + " allows " : "the machine or its limits leave ") +
      shown_bytes(limit()) + " in all");
}

void MemoryBudget::require(u64 n, MemoryNeed need) {
  n_ = n = need.sorted != 0 ? need.sorted : n;
  need_ = need;
  const u64 least = ceil_div(std::max(need.sorting + least_pass(n), need.otherwise), mebibyte);
  if (given_ == 0 && n < mebibyte && least * mebibyte <= surely_there) return;
  if (least * mebibyte > limit()) refuse(least * mebibyte);
  spare_ = limit() - need.sorting;
}

void MemoryBudget::refuse(u64 bytes) const {
  const std::string needs =
      "this build needs at least " + std::to_string(ceil_div(bytes, mebibyte)) + "M of memory";
  throw MemoryRefused(
      given_ != 0 ? needs + ", and " + option_name("memory") + " allows " + shown_bytes(given_)
                  : needs + ", and the machine or its limits leave " + shown_bytes(machine_),
      bytes);
}

bool MemoryBudget::borrow(u64 bytes) {
  // Others may want the machine's memory too.
  const u64 offered = given_ != 0 ? spare_ : spare_ / 4 * 3;
  if (bytes + n_ / 2 > offered) return false;
  spare_ -= bytes;
  return true;
}

u64 MemoryBudget::pass_bytes(u64 output) const {
  const u64 both = n_ + n_ / 2;
  const u64 wanted = std::clamp(both - min_of(both, output), n_ / 16, n_ / 2);
  return min_of(spare_, std::max(wanted, 16 * mebibyte));
}

}  // namespace sufsync::detail
