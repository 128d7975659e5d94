// Takes the error of binary arithmetic out of numbers that people will read.
#pragma once

namespace baht {

/// The short decimal that `value` misses only by the rounding of terms that add up to `size`, or
/// else `value`. It gives 4.6e-7 for 920 × 5e-10, and leaves a third as it is. With no `size` above
/// its own, a number of up to 15 digits never changes.
double without_round_off(double value, double size = 0);

/// The same direction between −180° and 180°, without the round-off of the turns taken away.
double reduced_phase(double degrees);

/// The double nearest to `value` written with this many significant digits, from 1 to 17.
double rounded_to_digits(double value, int digits);

}  // namespace baht
