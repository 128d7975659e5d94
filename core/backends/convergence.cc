#include "baht/core/backends/convergence.h"

#include <utility>

namespace baht {

std::string to_text(const Symmetries& symmetries) {
  std::string text;
  if (symmetries.commuting) text += "+commuting";
  if (symmetries.rapid_echo) text += "+rapid-echo";
  if (symmetries.nested_echo) text += "+nested-echo";
  if (symmetries.mirror) text += "+mirror";
  return text.empty() ? "none" : text.substr(1);
}

}  // namespace baht
