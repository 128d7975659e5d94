#include "baht/core/analysis/closure.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "baht/core/backends/backend.h"
#include "baht/core/base/error.h"
#include "baht/core/base/lazy.h"
#include "baht/core/base/units.h"
#include "baht/core/compile/net_rotation.h"

namespace baht {
namespace {

using enum Parameter;
using std::numbers::pi;

constexpr std::uint64_t kInnerSamples = 16;

struct Misclosure {
  double angle = 0;
  std::string words;
};

bool turns_with_tau(const Program& program) {
  return std::ranges::any_of(program.elements, [](const Element& element) {
    const auto* segment = std::get_if<Evolution>(&element);
    return segment != nullptr && segment->length.units != 0 &&
           (segment->rabi_hz != 0 || segment->z_hz != 0);
  });
}

// Whether the pulses do more than rotate each spin as a whole.
bool needs_matrices(const CompiledExperiment& compiled) {
  return !is_bare_spin_half(compiled.system()) &&
         (!compiled.program().unitaries.empty() ||
          std::ranges::any_of(compiled.system().channels,
                              [](const Channel& channel) { return !channel.transition.empty(); }));
}

// Points at which the pulses differ. Where repeats are swept, each is of one repeat.
std::vector<Point> samples_of(const CompiledExperiment& compiled) {
  std::vector<Point> points = compiled.corners();
  const Grid& grid = compiled.grid();
  PointBatch batch;
  const bool timed = turns_with_tau(compiled.program());
  for (std::uint64_t i = 1; i <= kInnerSamples && (timed || grid.swept(kAngleError)); ++i) {
    // Steps of the golden ratio fall in with no axis of the grid.
    const double share = std::fmod(static_cast<double>(i) * std::numbers::phi, 1);
    compiled.load(static_cast<std::uint64_t>(share * static_cast<double>(grid.points())), 1, batch);
    points.push_back(batch.at(0));
  }
  std::map<std::pair<double, double>, Point> distinct;
  for (Point& point : points) {
    if (grid.swept(kRepeats)) {
      point[kDuration] /= point[kRepeats];
      point[kRepeats] = 1;
    }
    distinct.emplace(std::pair(point[kAngleError], timed ? point[kTau] : 0), point);
  }
  points.clear();
  for (const auto& [key, point] : distinct) points.push_back(point);
  return points;
}

// The spins that the same channels drive, with what to call them.
std::map<std::vector<bool>, std::string> driven_alike(const System& system) {
  std::map<std::vector<bool>, std::string> sets;
  for (std::size_t spin = 0; spin < system.spins.size(); ++spin) {
    std::vector<bool> channels = {system.spins[spin].driven == true};
    for (const Channel& channel : system.channels)
      channels.push_back(std::ranges::count(channel.spins, spin) > 0);
    const bool plain = channels[0] && std::ranges::count(channels, true) == 1;
    sets.emplace(channels, system.spins.size() == 1 ? "the spin"
                           : plain                  ? "each driven spin"
                                                    : fmt::format("spin {}", spin));
  }
  return sets;
}

std::string axis_text(const Vector& axis) {
  Eigen::Index k = 0;
  if (axis.cwiseAbs().maxCoeff(&k) > 1 - 1e-7)
    return fmt::format("{}{}", axis[k] > 0 ? '+' : '-', "xyz"[k]);
  const Vector shown = (1000 * axis).array().round() / 1000 + 0.0;
  return fmt::format("({:g}, {:g}, {:g})", shown.x(), shown.y(), shown.z());
}

class ClosureNote {
 public:
  ClosureNote(std::shared_ptr<const CompiledExperiment> compiled, bool timed)
      : compiled_(std::move(compiled)), timed_(timed) {}

  /// Empty if the pulses close.
  const std::string& text(const std::stop_token& stop) const {
    return text_.get([&] { return compose(stop); });
  }

 private:
  std::string compose(const std::stop_token& stop) const {
    const std::vector<Point> points = samples_of(*compiled_);
    const auto solver = choose_backend(*compiled_, Task::kPropagator).propagator(compiled_);
    Misclosure most;
    const Point* where = nullptr;
    for (const Point& point : points) {
      if (stop.stop_requested()) throw Stopped();
      Misclosure found =
          needs_matrices(*compiled_) ? by_matrix(solver->misclosure(point, stop)) : by_spin(point);
      if (found.angle <= most.angle) continue;
      most = std::move(found);
      where = &point;
    }
    if (where == nullptr) return "";
    std::string place;
    if (compiled_->grid().swept(kAngleError))
      place += fmt::format("at an angle error of {:.4g}%, ", 100 * (*where)[kAngleError]);
    if (points.size() > 1 && turns_with_tau(compiled_->program()))
      place += fmt::format("at a tau of {}, ", format_value((*where)[kTau], "s"));
    return fmt::format(
        "The pulses alone are not the identity: {}they {}. Toggling frames and Magnus terms are "
        "taken in the frame of the pulses, so no term holds this.",
        place, most.words);
  }

  Misclosure by_spin(const Point& point) const {
    const Program& program = compiled_->program();
    const std::uint64_t cycles = point.cycles(program);
    Misclosure all;
    for (const auto& [channels, name] : driven_alike(compiled_->system())) {
      // Each is worked out once, since together they would rival a low-order series in time.
      std::map<std::uint64_t, NetRotation> known;
      const auto after = [&, &driving = channels](std::uint64_t count) {
        if (!known.contains(count)) known[count] = net_rotation(program, point, count, driving);
        return known[count];
      };
      if (after(cycles).closes()) continue;
      // A long train's error wraps round, so give that of the fewest cycles that nearly close.
      std::uint64_t unit = program.cycles;
      for (const std::uint64_t count : {1, 2, 3, 4}) {
        if (cycles % count != 0 || after(count).angle > pi / 4) continue;
        unit = count;
        break;
      }
      const NetRotation net = after(unit);
      all.angle = std::max(all.angle, net.angle);
      all.words += fmt::format("{} {} by {:.4g}° about {}", all.words.empty() ? "turn" : ", and",
                               name, net.angle * 180 / pi, axis_text(net.axis));
      const double seconds =
          point.duration_s() * static_cast<double>(unit) / static_cast<double>(cycles);
      if (seconds == 0 || !timed_) continue;
      all.words += fmt::format(" in a cycle of {}, as a field of {} along that axis would",
                               format_value(seconds, "s"),
                               format_value(net.angle / (2 * pi * seconds), "Hz", 4));
    }
    return all;
  }

  static Misclosure by_matrix(double angle) {
    if (angle <= kClosedAngle) return {};
    return {angle,
            fmt::format("are as far from it as a turn of a spin 1/2 by {:.4g}°", angle * 180 / pi)};
  }

  std::shared_ptr<const CompiledExperiment> compiled_;
  bool timed_;
  Lazy<std::string> text_;
};

}  // namespace

Analysis with_closure_note(std::shared_ptr<const CompiledExperiment> compiled, Analysis analysis,
                           bool timed) {
  if (compiled->program().has_frames) return analysis;
  if (needs_matrices(*compiled)) {
    // One thread does this, once.
    const Workload one =
        choose_backend(*compiled, Task::kPropagator).propagator(compiled)->workload();
    const auto samples = static_cast<double>(samples_of(*compiled).size());
    analysis.workload =
        analysis.workload +
        Workload{.start_seconds = one.start_seconds + samples * one.seconds_per_point,
                 .held_bytes = one.held_bytes + one.working_bytes};
  }
  analysis.compute = [note = std::make_shared<const ClosureNote>(std::move(compiled), timed),
                      compute = std::move(analysis.compute)](const PointBatch& batch,
                                                             const Rows& rows) {
    compute(batch, rows);
    if (const std::string& text = note->text(rows.stop()); !text.empty()) rows.note(text);
  };
  return analysis;
}

}  // namespace baht
