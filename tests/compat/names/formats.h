// The names of 1.0.0's readers. See main.cc.
#pragma once

namespace formats_names {

using namespace baht;

#ifdef CORE_FORMATS_NOISE_TEXT_H
USE void use_noise_text() {
  use<Noise>(read_noise("text"));
  use<NoiseTable>(read_noise_file("bytes", "name"));
}
#endif

#ifdef CORE_FORMATS_SEQUENCE_TEXT_H
USE void use_sequence_text() {
  use<Sequence>(read_sequence("text"), read_sequence("text", Limits{}),
                read_sequence_file("bytes", "name"),
                read_sequence_file("bytes", "name", Limits{}, 1e-9));
}
#endif

#ifdef CORE_FORMATS_STATE_TEXT_H
USE void use_state_text() { use<State>(read_state("text")); }
#endif

#ifdef CORE_FORMATS_SYSTEM_FILE_H
USE void use_system_file() {
  use<System>(read_system_file("bytes", "name"), read_system_file("bytes", "name", Limits{}));
}
#endif

#ifdef CORE_FORMATS_UNITS_H
USE void use_units() {
  use<double>(parse_value("1", Quantity::kPureNumber, "field"));
  use<std::variant<double, std::vector<double>, Range>>(
      parse_values("1", Quantity::kTime, "field"));
  use<bool>(takes_prefix("s"));
  use<std::string>(typeset_unit("s"), format_value(1, "s"), format_value(1, "s", 3), exact_time(1),
                   exact_frequency(1));
  use<std::optional<int>>(unit_exponent("Hz", Quantity::kFrequency));
  const Decimal decimal{.mantissa = "1", .exponent = 0, .rest = ""};
  use<std::optional<double>>(decimal.value(), decimal.value(3));
  use<std::optional<std::uint64_t>>(decimal.whole(), read_count("1"));
  use<std::optional<Decimal>>(leading_decimal("1"));
}
#endif

}  // namespace formats_names
