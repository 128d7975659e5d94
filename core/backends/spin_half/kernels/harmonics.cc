#include "baht/core/backends/spin_half/kernels/harmonics.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <span>

#include "baht/core/compile/control_rotation.h"

namespace baht::spin_half {
namespace {

// Finding the series takes a time that grows as the square of this, even for one point.
constexpr double kMostHarmonics = 128;

// A vector Σ cₖ e^{ikθ} that is carried through a sequence. It is real, so c₋ₖ is cₖ's conjugate.
class FourierVector {
 public:
  void rotate(const Eigen::Matrix3d& rotation) {
    for (Eigen::Vector3cd& term : terms_) {
      Eigen::Map<Eigen::Matrix<double, 2, 3>> parts(reinterpret_cast<double*>(term.data()));
      parts = parts * rotation.transpose();
    }
  }

  // Turns about z by steps·θ, which shifts the series of x + iy one way and that of x − iy the
  // other.
  void wait(std::ptrdiff_t steps, double signal) {
    if (!std::ranges::all_of(terms_, is_zero)) {
      const std::ptrdiff_t size = std::ssize(terms_) + std::abs(steps);
      spare_.resize(static_cast<std::size_t>(size));
      for (std::ptrdiff_t k = 0; k < size; ++k) {
        const std::complex<double> up = raising(k - steps);
        const std::complex<double> down = std::conj(raising(-k - steps));
        spare_[k] = {0.5 * (up + down), 0.5 * times_i(down - up),
                     k < std::ssize(terms_) ? terms_[k].z() : 0.0};
      }
      terms_.swap(spare_);
      while (terms_.size() > 1 && is_zero(terms_.back())) terms_.pop_back();
    }
    terms_[0].z() += signal;
  }

  void add(const FourierVector& other) {
    terms_.resize(std::max(terms_.size(), other.terms_.size()), Eigen::Vector3cd::Zero());
    for (std::size_t k = 0; k < other.terms_.size(); ++k) terms_[k] += other.terms_[k];
  }

  Harmonics in_bands() const {
    constexpr std::size_t kPairs = Harmonics::kBand / 2;
    const auto term = [this](std::size_t k, int axis) {
      return k < terms_.size() ? 2.0 * terms_[k][axis] : 0.0;
    };
    Harmonics harmonics{{terms_[0].x().real(), terms_[0].y().real(), terms_[0].z().real()}};
    for (std::size_t first = 1; first < terms_.size(); first += Harmonics::kBand) {
      std::array<Harmonics::Band, 3>& bands = harmonics.bands.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        for (std::size_t j = 0; j < kPairs; ++j) {
          const std::complex<double> above = term(first + kPairs + j, axis);
          const std::complex<double> below = term(first + kPairs - 1 - j, axis);
          bands[axis].with_cos[2 * j] = (above + below).real();
          bands[axis].with_cos[2 * j + 1] = (below - above).imag();
          bands[axis].with_sin[2 * j] = -(above + below).imag();
          bands[axis].with_sin[2 * j + 1] = (below - above).real();
        }
      }
    }
    return harmonics;
  }

 private:
  static bool is_zero(const Eigen::Vector3cd& term) { return term == Eigen::Vector3cd::Zero(); }
  static std::complex<double> times_i(std::complex<double> z) { return {-z.imag(), z.real()}; }

  // Harmonic k of x + iy.
  std::complex<double> raising(std::ptrdiff_t k) const {
    if (std::abs(k) >= std::ssize(terms_)) return 0;
    const Eigen::Vector3cd& term = terms_[std::abs(k)];
    return k >= 0 ? term.x() + times_i(term.y()) : std::conj(term.x() - times_i(term.y()));
  }

  std::vector<Eigen::Vector3cd> terms_{Eigen::Vector3cd::Zero()}, spare_;
};

// The pulses before a delay, and the delay.
struct Beat {
  Eigen::Matrix3d rotation;
  std::ptrdiff_t steps = 0;
  double signal = 0;
};

// The shortest delay, if all are multiples of it and nothing else depends on the point.
std::optional<double> common_step(const Program& program) {
  if (!program.all_in_units || program.cycles != 1) return std::nullopt;
  double step = HUGE_VAL;
  for (const Element& element : program.elements) {
    if (std::holds_alternative<Evolution>(element)) return std::nullopt;
    const auto* wait = std::get_if<Wait>(&element);
    if (wait != nullptr && wait->length.units > 0) step = std::min(step, wait->length.units);
  }
  for (const Element& element : program.elements) {
    const auto* wait = std::get_if<Wait>(&element);
    if (wait != nullptr && std::fmod(wait->length.units, step) != 0) return std::nullopt;
  }
  return step;
}

std::vector<Beat> beats_of(const Program& program, double step) {
  std::vector<RotationMatrix> rotations;
  rotations.reserve(program.elements.size());
  for (const Element& element : program.elements)
    rotations.push_back(control_rotation(program, element, {}));
  std::vector<Beat> beats;
  std::optional<RotationMatrix> pulses;
  const auto end_beat = [&](double units, int sign) {
    beats.push_back({pulses.value_or(RotationMatrix::Identity()).cast<double>(),
                     std::lround(units / step), sign * units});
    pulses.reset();
  };
  unfold(program, program.cycle(), 1, [&](std::uint32_t element, int sign) {
    if (const auto* wait = std::get_if<Wait>(&program.elements[element])) {
      end_beat(wait->length.units, sign);
    } else {
      pulses = pulses ? RotationMatrix(rotations[element] * *pulses) : rotations[element];
    }
  });
  end_beat(0, 0);
  return beats;
}

void carry_forward(std::span<const Beat> beats, FourierVector& vector) {
  for (const Beat& beat : beats) {
    vector.rotate(beat.rotation);
    vector.wait(beat.steps, beat.signal);
  }
}

}  // namespace

std::optional<CouplingHarmonics> find_harmonics(const Program& program) {
  const std::optional<double> step = common_step(program);
  if (!step) return std::nullopt;
  const LoopBody& cycle = program.cycle();
  const double steps = cycle.length.units / *step;
  if (steps > std::min(kMostHarmonics, static_cast<double>(program.operations()) + 8) ||
      cycle.unfolded > 8 * kMostHarmonics) {
    return std::nullopt;
  }
  const std::vector<Beat> beats = beats_of(program, *step);
  const std::span<const Beat> all(beats);
  const std::size_t half = beats.size() / 2;
  FourierVector forward;
  carry_forward(all.first(half), forward);
  FourierVector midway;
  for (std::size_t i = beats.size(); i-- > half;) {
    midway.wait(-beats[i].steps, beats[i].signal);
    midway.rotate(beats[i].rotation.transpose());
  }
  midway.add(forward);
  carry_forward(all.subspan(half), forward);
  return CouplingHarmonics{*step, cycle.length.units * program.most_signal, forward.in_bands(),
                           midway.in_bands()};
}

}  // namespace baht::spin_half
