// Loads OpenBLAS, with kernels that fit the CPU and buffers that fit the process's limits.
//
// The first use does so, since the library's size would slow every start of the server, and most
// work is on one spin ½. A failure is a std::runtime_error, or a std::bad_alloc.
#pragma once

#include <optional>
#include <string_view>

namespace baht::openblas {

/// The widest vectors that the CPU and the operating system support.
enum class VectorExtension { kSse, kAvx, kAvx2, kAvx512 };

/// The value of OPENBLAS_CORETYPE with which to load the library again, if any. `chosen` is the
/// name of the kernels that it picked, which are the oldest for a CPU that is newer than itself.
std::optional<std::string_view> better_core(std::string_view chosen, VectorExtension vectors,
                                            bool user_chose);

/// The address of one of its functions.
void* symbol(const char* name);

/// Hold one around each call. OpenBLAS maps a large buffer for each call that runs at the same
/// time, and never returns if it cannot. So under `ulimit -v`, calls take turns on a few buffers.
class BufferLease {
 public:
  BufferLease();
  ~BufferLease();
  BufferLease(const BufferLease&) = delete;
  BufferLease& operator=(const BufferLease&) = delete;
};

}  // namespace baht::openblas
