#include "baht/core/backends/dense/propagation/panel_kernel.h"

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "baht/core/base/error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/backends/dense/propagation/panel_kernel.cc"
#include <hwy/foreach_target.h>
// These come after foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

#ifndef BAHT_DENSE_PANEL_KERNEL_ONCE
#define BAHT_DENSE_PANEL_KERNEL_ONCE
namespace baht::dense {
namespace {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;

// Six rows of two vectors leave four of AVX2's registers for the operands.
constexpr Index kTallestTile = 6;

// Tiles of nearly one height, since a short one cannot hide the latency of its multiply-adds.
Index tile_height(Index rows_left) {
  if (rows_left <= kTallestTile) return rows_left;
  const Index tiles = (rows_left + kTallestTile - 1) / kTallestTile;
  return (rows_left + tiles - 1) / tiles;
}

hwy::AlignedFreeUniquePtr<double[]> allocate(Index count) {
  auto room = hwy::AllocateAligned<double>(count);
  if (!room) throw std::bad_alloc();
  return room;
}

}  // namespace
}  // namespace baht::dense
#endif

HWY_BEFORE_NAMESPACE();
namespace baht::dense::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, kLine>;
using Lanes = hn::Vec<Tag>;
constexpr Index kLanes = hn::MaxLanes(Tag());
constexpr Index kPanel = 2 * kLanes;
// A row of a panel is its real parts and then its imaginary parts. A gathered one adds their sums.
constexpr Index kRow = 2 * kPanel;
constexpr Index kGatheredRow = 3 * kPanel;

HWY_INLINE Lanes all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Lanes load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Lanes value, double* to) { hn::StoreU(value, Tag(), to); }

struct ComplexPanel {
  Lanes re, im;
};

HWY_INLINE ComplexPanel times(Complex factor, Lanes re, Lanes im) {
  const Lanes a = all(factor.real());
  const Lanes b = all(factor.imag());
  return {hn::NegMulAdd(b, im, a * re), hn::MulAdd(b, re, a * im)};
}

template <int kSpins>
void mix(const Mixer& mixer, double* panel) {
  constexpr int kLevels = 1 << kSpins;
  std::array<Index, kLevels> offsets{};
  Lanes tangents[kSpins];
  for (int spin = 0; spin < kSpins; ++spin) {
    tangents[spin] = all(mixer.butterflies[spin].tangent);
    for (int level = 0; level < kLevels; ++level)
      offsets[level] += (level >> spin & 1) * mixer.butterflies[spin].stride * kRow;
  }
  for (const Index first : mixer.firsts) {
#pragma GCC unroll 4
    for (Index lane = 0; lane < kRow; lane += kLanes) {
      double* const place = panel + first * kRow + lane;
      Lanes x[kLevels];
#pragma GCC unroll 8
      for (int level = 0; level < kLevels; ++level) x[level] = load(place + offsets[level]);
#pragma GCC unroll 3
      for (int spin = 0; spin < kSpins; ++spin) {
#pragma GCC unroll 8
        for (int up = 0; up < kLevels; ++up) {
          const int down = up | 1 << spin;
          if (down == up) continue;
          const Lanes was_up = x[up];
          x[up] = hn::NegMulAdd(tangents[spin], x[down], was_up);
          x[down] = hn::MulAdd(tangents[spin], was_up, x[down]);
        }
      }
#pragma GCC unroll 8
      for (int level = 0; level < kLevels; ++level) store(x[level], place + offsets[level]);
    }
  }
}

// Where a panel goes back into its matrix.
struct Outlet {
  const Monomial& after;
  double* first;
  Index stride;
  Index width;

  HWY_INLINE void write(Index row, const double* re, const double* im) const {
    double* const to = first + after.targets[row] * stride;
    const Complex factor = after.factors[row];
#pragma GCC unroll 2
    for (Index lane = 0; lane < kPanel; lane += kLanes) {
      const ComplexPanel value = times(factor, load(re + lane), load(im + lane));
      store(value.re, to + lane);
      store(value.im, to + width + lane);
    }
    // The next panel lies a row apart in memory, further than the processor looks ahead.
    for (Index line = 0; line < kPanel; line += kLine) {
      hwy::Prefetch(to + kPanel + line);
      hwy::Prefetch(to + width + kPanel + line);
    }
  }
};

// out = start + matrix·gathered in real numbers, for one tile. A null `start` is 0.
template <int kRows>
HWY_INLINE void multiply_add(const double* matrix, const double* gathered, Index inner,
                             const double* start, double* out) {
  Lanes left[kRows];
  Lanes right[kRows];
#pragma GCC unroll 6
  for (int i = 0; i < kRows; ++i) {
    left[i] = start == nullptr ? all(0) : load(start + i * kPanel);
    right[i] = start == nullptr ? all(0) : load(start + i * kPanel + kLanes);
  }
#pragma GCC unroll 2
  for (Index k = 0; k < inner; ++k, matrix += kRows, gathered += kGatheredRow) {
    const Lanes first = load(gathered);
    const Lanes second = load(gathered + kLanes);
#pragma GCC unroll 6
    for (int i = 0; i < kRows; ++i) {
      const Lanes entry = all(matrix[i]);
      left[i] = hn::MulAdd(entry, first, left[i]);
      right[i] = hn::MulAdd(entry, second, right[i]);
    }
  }
#pragma GCC unroll 6
  for (int i = 0; i < kRows; ++i) {
    store(left[i], out + i * kPanel);
    store(right[i], out + i * kPanel + kLanes);
  }
}

// With c = Re A·(Re x + Im x), Re Ax = c − (Re A + Im A)·Im x and Im Ax = c + (Im A − Re A)·Re x.
template <int kRows>
void multiply_tile(const double* packed, const double* gathered, Index inner, const Index* rows,
                   const Outlet& outlet) {
  HWY_ALIGN double shared[kRows * kPanel];
  HWY_ALIGN double re[kRows * kPanel];
  HWY_ALIGN double im[kRows * kPanel];
  multiply_add<kRows>(packed, gathered + 2 * kPanel, inner, nullptr, shared);
  multiply_add<kRows>(packed + kRows * inner, gathered + kPanel, inner, shared, re);
  multiply_add<kRows>(packed + 2 * inner * kRows, gathered, inner, shared, im);
  for (int i = 0; i < kRows; ++i) outlet.write(rows[i], re + i * kPanel, im + i * kPanel);
}

HWY_INLINE void gather(const double* row, Complex factor, double* to) {
#pragma GCC unroll 2
  for (Index lane = 0; lane < kPanel; lane += kLanes) {
    const ComplexPanel value = times(factor, load(row + lane), load(row + kPanel + lane));
    store(value.re, to + lane);
    store(value.im, to + kPanel + lane);
    store(value.re + value.im, to + 2 * kPanel + lane);
  }
}

void multiply_blocks(const Pass& pass, const double* panel, double* gathered,
                     const Outlet& outlet) {
  static constexpr std::array kTiles = {multiply_tile<1>, multiply_tile<2>, multiply_tile<3>,
                                        multiply_tile<4>, multiply_tile<5>, multiply_tile<6>};
  for (std::size_t b = 0; b < pass.blocks.size(); ++b) {
    const std::vector<Index>& rows = pass.blocks[b];
    const Index side = std::ssize(rows);
    for (Index i = 0; i < side; ++i)
      gather(panel + rows[i] * kRow, pass.before[rows[i]], gathered + i * kGatheredRow);
    const double* packed = pass.matrices[pass.matrices.size() == 1 ? 0 : b].entries.data();
    for (Index top = 0, height = 0; top < side; top += height) {
      height = tile_height(side - top);
      kTiles[height - 1](packed + 3 * top * side, gathered, side, &rows[top], outlet);
    }
  }
}

}  // namespace

void apply_in_panels(const Pass& pass, SplitMatrix& matrix, const std::stop_token& stop) {
  static constexpr std::array<void (*)(const Mixer&, double*), Mixer::kMost> kMixes = {
      mix<1>, mix<2>, mix<3>};
  const Index side = matrix.side();
  const Index width = matrix.width();
  const Index stride = matrix.row(1) - matrix.row(0);
  const auto room = allocate(side * (kRow + kGatheredRow));
  double* const panel = room.get();
  double* const gathered = panel + side * kRow;
  for (Index column = 0; column < side; column += kPanel) {
    if (stop.stop_requested()) throw Stopped();
    const Outlet outlet{pass.after, matrix.row(0) + column, stride, width};
    for (Index i = 0; i < side; ++i) {
#pragma GCC unroll 2
      for (Index lane = 0; lane < kPanel; lane += kLanes) {
        store(load(outlet.first + i * stride + lane), panel + i * kRow + lane);
        store(load(outlet.first + i * stride + width + lane), panel + i * kRow + kPanel + lane);
      }
    }
    for (const Mixer& mixer : pass.mixers) kMixes[mixer.butterflies.size() - 1](mixer, panel);
    multiply_blocks(pass, panel, gathered, outlet);
    for (Index i = 0; i < side && pass.blocks.empty(); ++i) {
      gather(panel + i * kRow, pass.before[i], gathered);
      outlet.write(i, gathered, gathered + kPanel);
    }
  }
}

std::array<double, 3> traces_in_lanes(const SplitMatrix& x, std::span<const double> weights,
                                      std::span<const SpinLine> spin) {
  constexpr Index kVectors = kLine / kLanes;
  const Index width = x.width();
  Lanes totals[3] = {all(0), all(0), all(0)};
  for (Index i = 0; i < x.side(); ++i) {
    if (weights[i] == 0) continue;
    Lanes sums[3] = {all(0), all(0), all(0)};
    const double* re = x.row(i);
    for (const SpinLine& line : spin) {
      const double* const im = re + width;
      Lanes raised_re[kVectors];
      Lanes raised_im[kVectors];
#pragma GCC unroll 8
      for (Index v = 0; v < kVectors; ++v) raised_re[v] = raised_im[v] = all(0);
      // What this reads past the end of a row is finite, and meets only zeros.
      for (const auto& [offset, entries] : line.raising) {
#pragma GCC unroll 8
        for (Index v = 0; v < kVectors; ++v) {
          const Lanes entry = load(&entries[v * kLanes]);
          raised_re[v] = hn::MulAdd(entry, load(re + offset + v * kLanes), raised_re[v]);
          raised_im[v] = hn::MulAdd(entry, load(im + offset + v * kLanes), raised_im[v]);
        }
      }
#pragma GCC unroll 8
      for (Index v = 0; v < kVectors; ++v) {
        const Lanes a = load(re + v * kLanes);
        const Lanes b = load(im + v * kLanes);
        sums[0] = sums[0] + hn::MulAdd(a, raised_re[v], b * raised_im[v]);
        sums[1] = sums[1] + hn::NegMulAdd(a, raised_im[v], b * raised_re[v]);
        sums[2] = hn::MulAdd(load(&line.z[v * kLanes]), hn::MulAdd(a, a, b * b), sums[2]);
      }
      re += kLine;
    }
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) totals[k] = hn::MulAdd(all(weights[i]), sums[k], totals[k]);
  }
  std::array<double, 3> traces{};
  for (int k = 0; k < 3; ++k) traces[k] = hn::GetLane(hn::SumOfLanes(Tag(), totals[k]));
  return traces;
}

}  // namespace baht::dense::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::dense {

HWY_EXPORT(apply_in_panels);
HWY_EXPORT(traces_in_lanes);

// One more line in a row spreads a column over the cache's sets, and may be read past its end.
SplitMatrix::SplitMatrix(Index side)
    : side_(side),
      width_((side + 2 * kLine - 1) / (2 * kLine) * (2 * kLine)),
      stride_(2 * width_ + kLine),
      entries_(allocate(side * stride_)) {
  std::fill_n(entries_.get(), side * stride_, 0.0);
}

void SplitMatrix::take_adjoint() {
  for (Index top = 0; top < side_; top += kLine) {
    for (Index j = top; j < side_; ++j) {
      for (Index i = top; i < std::min(top + kLine, j + 1); ++i) {
        const Complex upper = at(i, j);
        set(i, j, conj(at(j, i)));
        set(j, i, conj(upper));
      }
    }
  }
}

PackedBlock::PackedBlock(const Complex* matrix, Index side) : entries(3 * side * side) {
  for (Index top = 0, height = 0; top < side; top += height) {
    height = tile_height(side - top);
    double* to = &entries[3 * top * side];
    for (Index j = 0; j < side; ++j) {
      for (Index i = top; i < top + height; ++i, ++to) {
        const Complex entry = matrix[i + j * side];
        to[0] = entry.real();
        to[height * side] = -entry.real() - entry.imag();
        to[2 * height * side] = entry.imag() - entry.real();
      }
    }
  }
}

void apply_pass(const Pass& pass, SplitMatrix& matrix, const std::stop_token& stop) {
  HWY_DYNAMIC_DISPATCH(apply_in_panels)(pass, matrix, stop);
}

std::array<double, 3> spin_traces(const SplitMatrix& x, std::span<const double> weights,
                                  std::span<const SpinLine> spin) {
  return HWY_DYNAMIC_DISPATCH(traces_in_lanes)(x, weights, spin);
}

}  // namespace baht::dense
#endif
