// A figure as a plain value. Numbers are in SI units, and every text is shown as it is written.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "baht/client/table.h"

namespace baht::cli::plot {

struct FigureAxis {
  std::string name;
  /// Such as "Hz", or empty for a pure number. A prefix is chosen to suit the values.
  std::string unit;
  /// Values that are not positive are left out, unless all are negative.
  bool logarithmic = false;
  /// The ends. Unset means those that fit the values.
  std::optional<double> least;
  std::optional<double> most;
  /// Whether only whole numbers get a tick.
  bool whole = false;
};

/// These stay apart for readers with any common colour blindness.
enum class Colour { kBlue, kOrange, kGreen, kPurple, kSky, kYellow, kBlack, kGrey };

/// The colours in turn, without grey.
constexpr Colour nth_colour(std::size_t n) { return static_cast<Colour>(n % 7); }

enum class LineStyle { kSolid, kDashed, kDotted, kNone };

struct Curve {
  /// Its entry in the legend. Empty means none.
  std::string name;
  std::vector<double> x;
  /// One for each x. A value that is not finite leaves a gap.
  std::vector<double> y;
  Colour colour = Colour::kBlue;
  LineStyle line = LineStyle::kSolid;
  bool points = false;
};

/// A shaded stretch of the x axis. Its name goes in the legend.
struct Shading {
  std::string name;
  double from = 0;
  double to = 0;
};

/// A thin line across a panel at one value, with its name beside it.
struct Marker {
  std::string name;
  double at = 0;
};

/// Text just above a point.
struct Label {
  std::string text;
  double x = 0;
  double y = 0;
};

struct Curves {
  std::string title;
  FigureAxis x;
  FigureAxis y;
  std::vector<Curve> curves;
  std::vector<Shading> bands;
  /// Vertical lines. Those outside the x axis are left out.
  std::vector<Marker> markers;
  /// Horizontal lines. The y axis grows to hold them.
  std::vector<Marker> levels;
  std::vector<Label> labels;
};

struct HeatMap {
  std::string title;
  FigureAxis x;
  FigureAxis y;
  /// The colour scale.
  FigureAxis z;
  /// The cells' centres, in any order.
  std::vector<double> xs;
  std::vector<double> ys;
  /// That of (xs[i], ys[j]) is at i * ys.size() + j. One that is not finite leaves a blank.
  std::vector<double> values;
};

struct Bar {
  std::string name;
  double value = 0;
  Colour colour = Colour::kBlue;
};

struct Bars {
  std::string title;
  FigureAxis y;
  std::vector<Bar> bars;
};

/// The pulses above the toggling frame's three components and the signal's sign, against time.
struct Diagram {
  std::string title;
  /// The result of Frames at one point, with all its columns.
  client::Table frames;
};

using Panel = std::variant<Curves, HeatMap, Bars, Diagram>;

struct Figure {
  std::string title;
  /// Row by row.
  std::vector<Panel> panels;
  /// Panels in a row.
  std::size_t columns = 1;
};

/// Checks what can be known before there is a figure. Throws InvalidInput unless `file` ends in
/// .png, .svg or .pdf and can be written, and std::runtime_error if gnuplot is missing.
void check_drawable(const std::filesystem::path& file);

/// Draws through gnuplot, in the format that the extension names. The file appears whole or not at
/// all. Throws as check_drawable does, and std::runtime_error if gnuplot fails. Several threads may
/// call it at once.
void draw(const Figure& figure, const std::filesystem::path& file);

}  // namespace baht::cli::plot
