#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/system/product.h"
#include "baht/core/formats/system_file.h"
#include "baht/server/requests/decode.h"

namespace baht::server {
namespace {

/// `completed` would refuse the same, but only after the list had been copied.
void require_at_most(std::size_t count, std::size_t most, std::string_view field,
                     std::string_view things) {
  if (count > most) refuse("{} has {} {}, but the limit is {}", field, count, things, most);
}

Operator decode_operator(const v1::Operator& given, const std::string& path) {
  require_at_most(given.terms_size(), kMostTerms, "system." + path, "terms");
  Operator sum;
  for (const v1::Term& term : given.terms()) {
    poll_stop();
    const std::string field = fmt::format("{}.terms[{}]", path, sum.terms.size());
    if (term.has_product()) {
      sum.terms.push_back({term.strength(), read_product(term.product(), field + ".product")});
    } else if (term.has_dipolar()) {
      sum.terms.push_back(
          {term.strength(), Dipolar{term.dipolar().first(), term.dipolar().second()}});
    } else {
      refuse("{} has no operator; give a product or a dipolar pair", field);
    }
  }
  if (given.has_matrix()) sum.matrix = decode(given.matrix(), path + ".matrix");
  return sum;
}

Channel decode_channel(const v1::Channel& given) {
  Channel channel{.name = lower_case(given.name()),
                  .spins = {given.spins().begin(), given.spins().end()},
                  .transition = {given.transition().begin(), given.transition().end()},
                  .detuning_hz = given.detuning_hz()};
  if (given.has_rabi_hz()) channel.rabi_hz = given.rabi_hz();
  return channel;
}

}  // namespace

System decode(const v1::System& system, const Limits& limits) {
  if (system.has_file())
    return read_system_file(system.file().content(), system.file().name(), limits);
  if (!system.has_spins()) refuse("experiment.system is empty; give a file or spins");
  const v1::Spins& parts = system.spins();
  require_at_most(parts.spins_size(), limits.dimension, "system", "spins");
  require_at_most(parts.channels_size(), kMostChannels, "system", "channels");
  System decoded;
  for (const v1::Spin& spin : parts.spins()) {
    decoded.spins.push_back(
        {spin.spin(), spin.has_driven() ? std::optional(spin.driven()) : std::nullopt});
  }
  decoded.hamiltonian = decode_operator(parts.hamiltonian(), "hamiltonian");
  if (parts.has_signal()) decoded.signal = decode_operator(parts.signal(), "signal");
  for (const v1::Channel& channel : parts.channels()) {
    require_at_most(channel.spins_size(), limits.dimension,
                    fmt::format("system.channels[{}]", decoded.channels.size()), "spins");
    decoded.channels.push_back(decode_channel(channel));
  }
  return decoded;
}

}  // namespace baht::server
