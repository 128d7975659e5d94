// Pieces of a gnuplot script. Lengths are in pixels at 96 to the inch, from the bottom left.
#pragma once

#include <fmt/core.h>

#include <iterator>
#include <string>
#include <string_view>
#include <utility>

#include "baht/cli/plot/figure.h"

namespace baht::cli::plot {

/// `text` as a string that gnuplot can only show. The one way for any text to enter a script.
std::string literal(std::string_view text);

/// As literal, for the label of a tick, which gnuplot takes as a format.
std::string tick_literal(std::string_view text);

/// Such as "rgb '#0072B2'".
std::string_view rgb(Colour colour);

/// Roughly, at the usual size of the font.
double text_width(std::string_view text);

struct Box {
  double left = 0;
  double bottom = 0;
  double right = 0;
  double top = 0;

  double width() const { return right - left; }
  double height() const { return top - bottom; }
};

struct Script {
  /// The size of the whole figure.
  double width = 0;
  double height = 0;
  std::string text;

  template <class... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    // Not format_to, which Clang cannot link to a libfmt 9 that GCC built.
    text += fmt::format(format, std::forward<Args>(args)...);
    text += '\n';
  }

  /// A position on the page.
  std::string at(double x, double y) const;

  /// Resets the style, and puts the title at the top of `panel` and the axes around `graph`.
  void start_panel(std::string_view title, const Box& panel, const Box& graph);
};

/// Each draws one panel inside `box`.
void add_panel(Script& script, const Curves& panel, const Box& box);
void add_panel(Script& script, const HeatMap& panel, const Box& box);
void add_panel(Script& script, const Bars& panel, const Box& box);
void add_panel(Script& script, const Diagram& panel, const Box& box);

}  // namespace baht::cli::plot
