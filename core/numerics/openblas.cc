#include "baht/core/numerics/openblas.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <vector>

#include "baht/core/base/stop.h"
#include "baht/core/numerics/openblas_library.h"

namespace baht::openblas {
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
using Zgetrf = void(Int, Int, Complex*, Int, int*, int*);
using Zgetrs = void(const char*, Int, Int, Complex*, Int, int*, Complex*, Int, int*, std::size_t);
using Dsterf = void(Int, double*, double*, int*);
using Dstedc = void(const char*, Int, double*, double*, double*, Int, double*, Int, int*, Int, int*,
                    std::size_t);

/// The steps of an eigensolver that depend on whether the matrix is real.
template <class Scalar>
struct Steps {
  void (*latrd)(const char*, Int, Int, Scalar*, Int, double*, Scalar*, Scalar*, Int, std::size_t);
  void (*her2k)(const char*, const char*, Int, Int, const Scalar*, const Scalar*, Int,
                const Scalar*, Int, const double*, Scalar*, Int);
  void (*unmtr)(const char*, const char*, const char*, Int, Int, Scalar*, Int, Scalar*, Scalar*,
                Int, Scalar*, Int, int*, std::size_t, std::size_t, std::size_t);
};

// Room for LAPACK's blocked algorithms, in columns.
constexpr int kPanel = 64;
// Up to this side, a whole eigenproblem takes some tens of milliseconds.
constexpr int kUnbrokenSide = 256;
// The columns of a solution that are found between two polls.
constexpr int kSolvedColumns = 128;

/// Converts to the type of the pointer that it initialises.
struct Symbol {
  const char* name;
  template <class Function>
  operator Function*() const {
    return reinterpret_cast<Function*>(symbol(name));
  }
};

struct Routines {
  Zgemm* zgemm = Symbol{"zgemm_"};
  Dsyevd* dsyevd = Symbol{"dsyevd_"};
  Zheevd* zheevd = Symbol{"zheevd_"};
  Zgetrf* zgetrf = Symbol{"zgetrf_"};
  Zgetrs* zgetrs = Symbol{"zgetrs_"};
  Dsterf* dsterf = Symbol{"dsterf_"};
  Dstedc* dstedc = Symbol{"dstedc_"};
  Steps<double> real{Symbol{"dlatrd_"}, Symbol{"dsyr2k_"}, Symbol{"dormtr_"}};
  Steps<Complex> complex{Symbol{"zlatrd_"}, Symbol{"zher2k_"}, Symbol{"zunmtr_"}};
};

const Routines& routines() {
  static const Routines loaded;
  return loaded;
}

void check(int status, const char* routine) {
  if (status != 0) throw std::runtime_error(fmt::format("{} failed with {}", routine, status));
}

// Before a step that works on so many entries.
void poll_before(int rows, int columns) { poll_stop(1 + std::uint64_t{1} * rows * columns / 16); }

// Householder's reduction, a few columns at a time. It leaves the reflectors in `matrix` and `tau`.
template <class Scalar>
void tridiagonalise(const Steps<Scalar>& steps, Scalar* matrix, int n, double* diagonal,
                    double* below, Scalar* tau) {
  constexpr int kColumns = 16;
  const auto at = [&](int i, int j) { return matrix + i + std::ptrdiff_t{j} * n; };
  const Scalar minus_one = -1;
  const double one = 1;
  std::vector<Scalar> update(std::size_t{kColumns + 1} * n);
  for (int first = 0; first < n; first += kColumns) {
    const int side = n - first;
    const int columns = std::min(kColumns, side);
    const int rest = side - columns;
    const int next = first + columns;
    poll_before(side, side);
    const BufferLease lease;
    steps.latrd("L", &side, &columns, at(first, first), &n, below + first, tau + first,
                update.data(), &n, 1);
    if (rest > 0) {
      steps.her2k("L", "N", &rest, &columns, &minus_one, at(next, first), &n,
                  update.data() + columns, &n, &one, at(next, next), &n);
    }
    for (int j = first; j < next; ++j) diagonal[j] = std::real(*at(j, j));
  }
}

std::vector<double> tridiagonal_vectors(int n, double* diagonal, double* below) {
  const int reals = 1 + 4 * n + n * n;
  const int integers = 3 + 5 * n;
  std::vector<double> vectors(std::size_t{1} * n * n);
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  int status = 0;
  poll_before(n, n);
  const BufferLease lease;
  routines().dstedc("I", &n, diagonal, below, vectors.data(), &n, real_work.data(), &reals,
                    integer_work.data(), &integers, &status, 1);
  check(status, "dstedc");
  return vectors;
}

// The method of zheevd, which as one call would take seconds and could not be stopped.
template <class Scalar>
void diagonalise_in_steps(const Steps<Scalar>& steps, Scalar* matrix, int n, double* values,
                          bool with_vectors) {
  // A power of two brings the entries near 1 exactly, so that their squares stay within range.
  const std::span entries(matrix, std::size_t{1} * n * n);
  double largest = 0;
  for (const Scalar entry : entries)
    largest = std::max({largest, std::abs(std::real(entry)), std::abs(std::imag(entry))});
  const double unit = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
  for (Scalar& entry : entries) entry *= 1 / unit;

  std::vector<double> below(n);
  std::vector<Scalar> tau(n);
  tridiagonalise(steps, matrix, n, values, below.data(), tau.data());
  int status = 0;
  if (with_vectors) {
    const std::vector<double> real = tridiagonal_vectors(n, values, below.data());
    std::vector<Scalar> vectors(real.begin(), real.end());
    const int room = (kSolvedColumns + 2 * kPanel) * kPanel;
    std::vector<Scalar> work(room);
    for (int first = 0; first < n; first += kSolvedColumns) {
      const int columns = std::min(kSolvedColumns, n - first);
      poll_before(n, n);
      const BufferLease lease;
      steps.unmtr("L", "L", "N", &n, &columns, matrix, &n, tau.data(),
                  vectors.data() + std::ptrdiff_t{first} * n, &n, work.data(), &room, &status, 1, 1,
                  1);
      check(status, "zunmtr");
    }
    std::ranges::copy(vectors, matrix);
  } else {
    routines().dsterf(&n, values, below.data(), &status);
    check(status, "dsterf");
  }
  for (double& value : std::span(values, n)) value *= unit;
}

}  // namespace

void multiply(const Operand& a, const Operand& b, const ProductShape& shape, Complex scale,
              Complex keep, Complex* out, std::ptrdiff_t out_stride) {
  const auto rows = static_cast<int>(shape.rows);
  const auto columns = static_cast<int>(shape.columns);
  const auto inner = static_cast<int>(shape.inner);
  const auto a_stride = static_cast<int>(a.stride);
  const auto b_stride = static_cast<int>(b.stride);
  const auto stride = static_cast<int>(out_stride);
  const BufferLease lease;
  routines().zgemm(a.adjoint ? "C" : "N", b.adjoint ? "C" : "N", &rows, &columns, &inner, &scale,
                   a.entries, &a_stride, b.entries, &b_stride, &keep, out, &stride);
}

void diagonalise(double* matrix, std::ptrdiff_t side, double* values, bool with_vectors) {
  const auto n = static_cast<int>(side);
  if (n > kUnbrokenSide)
    return diagonalise_in_steps(routines().real, matrix, n, values, with_vectors);
  const int reals = 1 + (6 + kPanel) * n + (with_vectors ? 2 * n * n : 0);
  const int integers = 3 + 5 * n;
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  int status = 0;
  const BufferLease lease;
  routines().dsyevd(with_vectors ? "V" : "N", "L", &n, matrix, &n, values, real_work.data(), &reals,
                    integer_work.data(), &integers, &status, 1, 1);
  check(status, "dsyevd");
}

void diagonalise(Complex* matrix, std::ptrdiff_t side, double* values, bool with_vectors) {
  const auto n = static_cast<int>(side);
  if (n > kUnbrokenSide)
    return diagonalise_in_steps(routines().complex, matrix, n, values, with_vectors);
  const int square = with_vectors ? n * n : 0;
  const int complexes = (2 + kPanel) * n + square + (n > kPanel ? 2 * kPanel * kPanel : 0);
  const int reals = 1 + 5 * n + 2 * square;
  const int integers = 3 + 5 * n;
  std::vector<Complex> work(complexes);
  std::vector<double> real_work(reals);
  std::vector<int> integer_work(integers);
  int status = 0;
  const BufferLease lease;
  routines().zheevd(with_vectors ? "V" : "N", "L", &n, matrix, &n, values, work.data(), &complexes,
                    real_work.data(), &reals, integer_work.data(), &integers, &status, 1, 1);
  check(status, "zheevd");
}

void solve(Complex* a, std::ptrdiff_t side, Complex* b, std::ptrdiff_t columns) {
  const auto n = static_cast<int>(side);
  std::vector<int> pivots(side);
  int status = 0;
  {
    const BufferLease lease;
    routines().zgetrf(&n, &n, a, &n, pivots.data(), &status);
    check(status, "zgetrf");
  }
  for (std::ptrdiff_t first = 0; first < columns; first += kSolvedColumns) {
    const auto count = static_cast<int>(std::min<std::ptrdiff_t>(kSolvedColumns, columns - first));
    poll_before(n, n);
    const BufferLease lease;
    routines().zgetrs("N", &n, &count, a, &n, pivots.data(), b + first * side, &n, &status, 1);
    check(status, "zgetrs");
  }
}

}  // namespace baht::openblas
