#include "baht/cli/plot/script.h"

#include <utf8.h>

#include <algorithm>
#include <array>

namespace baht::cli::plot {

std::string literal(std::string_view text) {
  // Between single quotes gnuplot expands nothing, so only a quote or a new line could get out.
  std::string result = "'";
  for (const char c : utf8::replace_invalid(std::string(text))) {
    if (c == '\'') {
      result += "’";
    } else if (static_cast<unsigned char>(c) < 0x20 || c == 0x7F) {
      result += ' ';
    } else {
      // The SVG terminal takes "&#x" for markup, and leaves the ">" of "]]>" as it is.
      if ((c == '#' && result.back() == '&') || (c == '>' && result.back() == ']')) {
        result += "\u2060";
      }
      result += c;
    }
  }
  return result + "'";
}

std::string tick_literal(std::string_view text) {
  std::string result;
  for (const char c : literal(text)) result.append(c == '%' ? 2 : 1, c);
  return result;
}

std::string_view rgb(Colour colour) {
  // Okabe and Ito's palette.
  constexpr std::array<std::string_view, 8> kColours = {
      "rgb '#0072B2'", "rgb '#D55E00'", "rgb '#009E73'", "rgb '#CC79A7'",
      "rgb '#56B4E9'", "rgb '#E69F00'", "rgb '#222222'", "rgb '#888888'"};
  return kColours.at(static_cast<std::size_t>(colour));
}

double text_width(std::string_view text) {
  return 8.0 * static_cast<double>(
                   std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0) != 0x80; }));
}

std::string Script::at(double x, double y) const {
  return fmt::format("screen {:.5f}, screen {:.5f}", x / width, y / height);
}

void Script::start_panel(std::string_view title, const Box& panel, const Box& graph) {
  line("unset label; unset arrow; unset object; unset key; unset grid; unset colorbox");
  line("unset xlabel; unset ylabel; unset xtics; unset ytics");
  line("set border 3 front lc rgb '#444444' lw 1");
  line("set lmargin at screen {:.5f}; set rmargin at screen {:.5f}", graph.left / width,
       graph.right / width);
  line("set bmargin at screen {:.5f}; set tmargin at screen {:.5f}", graph.bottom / height,
       graph.top / height);
  line("set label {} at {} center font 'DejaVu Sans Bold,10'", literal(title),
       at((graph.left + graph.right) / 2, panel.top - 16));
}

}  // namespace baht::cli::plot
