#include "baht/core/numerics/openblas_library.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <list>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "baht/core/numerics/machine.h"

namespace baht::openblas {
namespace {

constexpr const char* kLibrary = "libopenblas.so.0";
constexpr std::uint64_t kLibraryBytes = 64 << 20;
constexpr std::uint64_t kBufferBytes = 129 << 20;

VectorExtension widest_vectors() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl"))
    return VectorExtension::kAvx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return VectorExtension::kAvx2;
  if (__builtin_cpu_supports("avx")) return VectorExtension::kAvx;
#endif
  return VectorExtension::kSse;
}

// OpenBLAS takes its settings only from the environment, as it loads. `setenv` may free the list
// while another thread reads it, so a longer list stands in for that moment, and is kept for good.
void* open_library(std::optional<std::string_view> core) {
  struct Environment {
    std::vector<std::string> settings;
    std::vector<char*> list;
  };
  static auto& kept = *new std::list<Environment>;
  auto& [settings, list] = kept.emplace_back();
  // Its own threads would never be used, and each would map a buffer.
  settings = {"OPENBLAS_NUM_THREADS=1"};
  if (core) settings.push_back(fmt::format("OPENBLAS_CORETYPE={}", *core));
  for (std::string& setting : settings) list.push_back(setting.data());
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry)
    list.push_back(*entry);
  list.push_back(nullptr);
  char** const own = std::exchange(environ, list.data());
  void* handle = dlopen(kLibrary, RTLD_LAZY | RTLD_LOCAL);
  environ = own;
  if (handle == nullptr) {
    throw std::runtime_error(
        fmt::format("spin systems need {}; install libopenblas0-pthread", kLibrary));
  }
  return handle;
}

class Library {
 public:
  Library() {
    const std::optional<std::uint64_t> room = mappable_bytes();
    if (room && *room < kLibraryBytes + kBufferBytes) throw std::bad_alloc();
    handle_ = open_library({});
    if (const auto core = better_core(find<char*()>("openblas_get_corename")(), widest_vectors(),
                                      std::getenv("OPENBLAS_CORETYPE") != nullptr)) {
      dlclose(handle_);
      handle_ = open_library(core);
    }
    if (find<int()>("openblas_get_parallel")() == 0) {
      throw std::runtime_error(fmt::format(
          "{} is a serial build, which threads cannot share; install libopenblas0-pthread",
          kLibrary));
    }
    // The program may have loaded it before.
    find<void(int)>("openblas_set_num_threads")(1);
    if (room) map_buffers(*room / 4);
  }

  template <class Function>
  Function* find(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) throw std::runtime_error(fmt::format("{} lacks {}", kLibrary, name));
    return reinterpret_cast<Function*>(address);
  }

  void take_buffer() {
    if (!rationed_) return;
    std::unique_lock lock(mutex_);
    returned_.wait(lock, [this] { return free_buffers_ > 0; });
    --free_buffers_;
  }

  void return_buffer() {
    if (!rationed_) return;
    const std::lock_guard lock(mutex_);
    ++free_buffers_;
    returned_.notify_one();
  }

 private:
  // Now, while there is room. OpenBLAS keeps a buffer that is freed for its next call.
  void map_buffers(std::uint64_t bytes) {
    constexpr std::uint64_t kMostBuffers = 48;
    rationed_ = true;
    free_buffers_ = std::clamp<std::uint64_t>(
        bytes / kBufferBytes, 1,
        std::min<std::uint64_t>(kMostBuffers, std::thread::hardware_concurrency() + 1));
    // Not every build shows these.
    auto* allocate = reinterpret_cast<void* (*)(int)>(dlsym(handle_, "blas_memory_alloc"));
    auto* release = reinterpret_cast<void (*)(void*)>(dlsym(handle_, "blas_memory_free"));
    if (allocate == nullptr || release == nullptr) return;
    std::vector<void*> buffers(free_buffers_);
    for (void*& buffer : buffers) buffer = allocate(0);
    for (void* buffer : buffers) release(buffer);
  }

  void* handle_ = nullptr;
  bool rationed_ = false;
  std::mutex mutex_;
  std::condition_variable returned_;
  std::uint64_t free_buffers_ = 0;
};

Library& library() {
  static Library loaded;
  return loaded;
}

}  // namespace

std::optional<std::string_view> better_core(std::string_view chosen, VectorExtension vectors,
                                            bool user_chose) {
  // Some builds call Prescott's kernels by the name of an older CPU that shares them.
  if (user_chose || (chosen != "Prescott" && chosen != "Katmai")) return {};
  switch (vectors) {
    case VectorExtension::kAvx512:
      return "SkylakeX";
    case VectorExtension::kAvx2:
      return "Haswell";
    case VectorExtension::kAvx:
      return "Sandybridge";
    case VectorExtension::kSse:
      break;
  }
  return {};
}

void* symbol(const char* name) { return library().find<void>(name); }

BufferLease::BufferLease() { library().take_buffer(); }

BufferLease::~BufferLease() { library().return_buffer(); }

}  // namespace baht::openblas
