// A GPU, through the CUDA runtime. This compiles and links, but has not run on a GPU.
#include <cuda_runtime_api.h>
#include <dlfcn.h>

#include <array>
#include <map>
#include <mutex>
#include <string>

#include <sufsync/error.hpp>

#include "host/device/thrust/algorithms.hpp"

namespace sufsync::detail::on_cuda {
namespace {

constexpr int least_capability = 75;

/// The runtime also keeps a failure as the thread's last error, where Thrust would later find it.
bool failed(cudaError_t status) {
  if (status != cudaSuccess) static_cast<void>(cudaGetLastError());
  return status != cudaSuccess;
}

void check(cudaError_t status, const std::string& action) {
  if (failed(status)) throw Error("CUDA cannot " + action + ": " + cudaGetErrorString(status));
}

/// For clean-up, which cannot throw. A lasting failure comes back from the next call.
void forgive(cudaError_t status) { static_cast<void>(failed(status)); }

/// Makes a GPU current for this thread, and restores the driver's earlier context afterwards, which
/// may be none. Going back to the earlier GPU by its number would create a context on it, and a new
/// thread starts on the first GPU.
class Current {
 public:
  /// If it `must_work`, a failure throws.
  explicit Current(int gpu, bool must_work = true)
      : can_restore_(driver().get != nullptr && driver().set != nullptr &&
                     driver().get(&before_) == 0) {
    const cudaError_t status = cudaSetDevice(gpu);
    must_work ? check(status, "select the GPU") : forgive(status);
  }
  Current(const Current&) = delete;
  Current& operator=(const Current&) = delete;
  ~Current() {
    if (can_restore_) driver().set(before_);
  }

 private:
  struct Driver {
    int (*get)(void** context);
    int (*set)(void* context);
  };

  /// Finds the driver that the runtime has loaded. Linking the driver would stop the program from
  /// starting on a machine without one.
  static const Driver& driver() {
    static void* const library = dlopen("libcuda.so.1", RTLD_LAZY);
    static const Driver calls{reinterpret_cast<int (*)(void**)>(dlsym(library, "cuCtxGetCurrent")),
                              reinterpret_cast<int (*)(void*)>(dlsym(library, "cuCtxSetCurrent"))};
    return calls;
  }

  void* before_ = nullptr;
  bool can_restore_;
};

struct Destroy {
  int gpu;

  void operator()(cudaEvent_t event) const {
    const Current current(gpu, false);
    forgive(cudaEventDestroy(event));
  }
  void operator()(cudaStream_t stream) const {
    const Current current(gpu, false);
    forgive(cudaStreamSynchronize(stream));  // Destroying does not wait, and the buffers go next.
    forgive(cudaStreamDestroy(stream));
  }
};

class CudaStream : public Stream {
 public:
  CudaStream(Device& device, int gpu) : device_(device), gpu_(gpu), temporaries_(device) {
    const Current current(gpu_);
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "create a stream");
    stream_ = {stream, Destroy{gpu}};
    for (auto& owner : events_) {
      cudaEvent_t event = nullptr;
      check(cudaEventCreate(&event), "create an event");
      owner = {event, Destroy{gpu}};
    }
  }

  void copy_in(void* device, const void* host, u64 bytes) override {
    copy(device, host, bytes, cudaMemcpyHostToDevice);
  }
  void copy_out(void* host, const void* device, u64 bytes) override {
    copy(host, device, bytes, cudaMemcpyDeviceToHost);
  }
  void answer(const DeviceBatch& batch) override { device_.answer_on(stream_.get(), batch); }
  void sort(u64* keys, u64* values, u64 count) override {
    const Current current(gpu_);
    on_cuda::sort({stream_.get(), &temporaries_}, keys, values, count);
  }
  void exclusive_scan(u64* values, u64 count, u64 start) override {
    const Current current(gpu_);
    on_cuda::exclusive_scan({stream_.get(), &temporaries_}, values, count, start);
  }
  void stamp(int which) override {
    const Current current(gpu_);
    check(cudaEventRecord(event(which), stream_.get()), "record an event");
  }
  void wait() override {
    const Current current(gpu_);
    check(cudaStreamSynchronize(stream_.get()), "finish its work");
  }
  double seconds_between(int first, int second) override {
    const Current current(gpu_);
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, event(first), event(second)), "time its work");
    return static_cast<double>(milliseconds) / 1000;
  }
  void* handle() override { return stream_.get(); }

 private:
  [[nodiscard]] cudaEvent_t event(int which) const {
    return events_.at(static_cast<u64>(which)).get();
  }

  void copy(void* to, const void* from, u64 bytes, cudaMemcpyKind direction) {
    const Current current(gpu_);
    if (bytes != 0) check(cudaMemcpyAsync(to, from, bytes, direction, stream_.get()), "copy");
  }

  Device& device_;
  int gpu_;
  Temporaries temporaries_;
  std::array<std::unique_ptr<CUevent_st, Destroy>, stamps> events_;
  std::unique_ptr<CUstream_st, Destroy> stream_;  // last, so that it stops before the rest goes
};

class CudaDevice : public Device {
 public:
  explicit CudaDevice(int gpu) : gpu_(gpu) {
    int major = 0;
    int minor = 0;
    check(cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, gpu),
          "describe the GPU");
    check(cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, gpu),
          "describe the GPU");
    if (10 * major + minor < least_capability) {
      throw Error("the GPU is sm_" + std::to_string(10 * major + minor) +
                  ", and sm_75 or newer is needed");
    }
  }

  std::string describe() override {
    cudaDeviceProp gpu{};
    int driver = 0;
    check(cudaGetDeviceProperties(&gpu, gpu_), "describe the GPU");
    check(cudaDriverGetVersion(&driver), "tell the driver's version");
    const auto version = [](int number) {
      return std::to_string(number / 1000) + "." + std::to_string(number % 1000 / 10);
    };
    return std::string(gpu.name) + " (sm_" + std::to_string(10 * gpu.major + gpu.minor) + ", " +
           std::to_string(gpu.multiProcessorCount) + " multiprocessors, " +
           std::to_string(gpu.l2CacheSize >> 20) + " MiB of L2 cache, " +
           std::to_string(gpu.totalGlobalMem >> 30) + " GiB; CUDA " + version(CUDART_VERSION) +
           ", on a driver for " + version(driver) + ")";
  }

  Memory allocate(u64 bytes) override {
    const Current current(gpu_);
    void* memory = nullptr;
    const cudaError_t status = cudaMalloc(&memory, bytes);
    if (failed(status) && status == cudaErrorMemoryAllocation) {
      throw Error("out of GPU memory: " + std::to_string(bytes) + " bytes are needed, and " +
                  std::to_string(free_bytes()) + " are free");
    }
    check(status, "allocate memory");
    return {static_cast<u8*>(memory), [gpu = gpu_](u8* held) {
              const Current own(gpu, false);
              forgive(cudaFree(held));
            }};
  }

  Memory allocate_pinned(u64 bytes) override {
    const Current current(gpu_);
    void* memory = nullptr;
    check(cudaHostAlloc(&memory, bytes, cudaHostAllocPortable),
          "pin " + std::to_string(bytes) + " bytes");
    return {static_cast<u8*>(memory), [gpu = gpu_](u8* held) {
              const Current own(gpu, false);
              forgive(cudaFreeHost(held));
            }};
  }

  u64 free_bytes() override {
    const Current current(gpu_);
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "tell the free memory");
    return free;
  }

  std::unique_ptr<Stream> make_stream() override {
    return std::make_unique<CudaStream>(*this, gpu_);
  }

  void answer_on(void* stream, const DeviceBatch& batch) override {
    const Current current(gpu_);
    answer({stream}, batch);
  }

  void wait_for_null_stream() override {
    const Current current(gpu_);
    check(cudaStreamSynchronize(nullptr), "finish its work");
  }

 private:
  int gpu_;
};

}  // namespace

Device& device() {
  int driver = 0;  // It stays 0, with success, where there is no driver.
  check(cudaDriverGetVersion(&driver), "tell the driver's version");
  if (driver == 0) throw Error("no NVIDIA driver is installed");
  int count = 0;
  check(cudaGetDeviceCount(&count), "find a GPU");
  if (count == 0) throw Error("there is no GPU");
  int gpu = 0;
  check(cudaGetDevice(&gpu), "tell the current GPU");

  static std::mutex mutex;
  static auto& devices = *new std::map<int, CudaDevice>;  // A thread may use one at the exit.
  const std::lock_guard lock(mutex);
  return devices.try_emplace(gpu, gpu).first->second;
}

}  // namespace sufsync::detail::on_cuda
