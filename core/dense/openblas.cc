#include "baht/core/dense/openblas.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <stdexcept>
#include <vector>

namespace baht::dense::openblas {
namespace {

using Complex = std::complex<double>;
using Int = const int*;

// Fortran's conventions: everything by address, and the lengths of the letters at the end.
using Zgemm = void(const char*, const char*, Int, Int, Int, const Complex*, const Complex*, Int,
                   const Complex*, Int, const Complex*, Complex*, Int);
using Dsyevd = void(const char*, const char*, Int, double*, Int, double*, double*, Int, int*, Int,
                    int*, std::size_t, std::size_t);
using Zheevd = void(const char*, const char*, Int, Complex*, Int, double*, Complex*, Int, double*,
                    Int, int*, Int, int*, std::size_t, std::size_t);
using Zgesv = void(Int, Int, Complex*, Int, int*, Complex*, Int, int*);

constexpr const char* kLibrary = "libopenblas.so.0";
// Room for LAPACK's blocked algorithms, in columns.
constexpr int kPanel = 64;

template <class Function>
Function* find(void* library, const char* name) {
  void* address = dlsym(library, name);
  if (address == nullptr) throw std::runtime_error(fmt::format("{} lacks {}", kLibrary, name));
  return reinterpret_cast<Function*>(address);
}

struct Routines {
  Zgemm* zgemm;
  Dsyevd* dsyevd;
  Zheevd* zheevd;
  Zgesv* zgesv;
};

Routines load() {
  void* library = dlopen(kLibrary, RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) {
    throw std::runtime_error(
        fmt::format("spin systems need {}; install libopenblas0-pthread", kLibrary));
  }
  if (find<int()>(library, "openblas_get_parallel")() == 0) {
    throw std::runtime_error(fmt::format(
        "{} is a serial build, which threads cannot share; install libopenblas0-pthread",
        kLibrary));
  }
  find<void(int)>(library, "openblas_set_num_threads")(1);
  return {find<Zgemm>(library, "zgemm_"), find<Dsyevd>(library, "dsyevd_"),
          find<Zheevd>(library, "zheevd_"), find<Zgesv>(library, "zgesv_")};
}

const Routines& routines() {
  static const Routines loaded = load();
  return loaded;
}

void check(int status, const char* routine) {
  if (status != 0) throw std::runtime_error(fmt::format("{} failed with {}", routine, status));
}

}  // namespace

void multiply(const Operand& a, const Operand& b, const Shape& shape, Complex scale, Complex keep,
              Complex* out, std::ptrdiff_t out_stride) {
  const auto rows = static_cast<int>(shape.rows);
  const auto columns = static_cast<int>(shape.columns);
  const auto inner = static_cast<int>(shape.inner);
  const auto a_stride = static_cast<int>(a.stride);
  const auto b_stride = static_cast<int>(b.stride);
  const auto stride = static_cast<int>(out_stride);
  routines().zgemm(a.adjoint ? "C" : "N", b.adjoint ? "C" : "N", &rows, &columns, &inner, &scale,
                   a.entries, &a_stride, b.entries, &b_stride, &keep, out, &stride);
}

void diagonalise(double* matrix, std::ptrdiff_t side, double* values, bool with_vectors) {
  const auto n = static_cast<int>(side);
  const int reals = 1 + (6 + kPanel) * n + (with_vectors ? 2 * n * n : 0);
  const int integers = 3 + 5 * n;
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  int status = 0;
  routines().dsyevd(with_vectors ? "V" : "N", "L", &n, matrix, &n, values, real_work.data(), &reals,
                    integer_work.data(), &integers, &status, 1, 1);
  check(status, "dsyevd");
}

void diagonalise(Complex* matrix, std::ptrdiff_t side, double* values, bool with_vectors) {
  const auto n = static_cast<int>(side);
  const int square = with_vectors ? n * n : 0;
  const int complexes = (2 + kPanel) * n + square + (n > kPanel ? 2 * kPanel * kPanel : 0);
  const int reals = 1 + 5 * n + 2 * square;
  const int integers = 3 + 5 * n;
  std::vector<Complex> work(complexes);
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  int status = 0;
  routines().zheevd(with_vectors ? "V" : "N", "L", &n, matrix, &n, values, work.data(), &complexes,
                    real_work.data(), &reals, integer_work.data(), &integers, &status, 1, 1);
  check(status, "zheevd");
}

void solve(Complex* a, std::ptrdiff_t side, Complex* b, std::ptrdiff_t columns) {
  const auto n = static_cast<int>(side);
  const auto count = static_cast<int>(columns);
  std::vector<int> pivots(side);
  int status = 0;
  routines().zgesv(&n, &count, a, &n, pivots.data(), b, &n, &status);
  check(status, "zgesv");
}

}  // namespace baht::dense::openblas
