# Means over a line, a drive spread and noise, for any backend.
baht_layer(
  averaging
  USES backends
  SOURCES
    ensemble_average.cc ensemble_average.h
    noise_spectrum.cc noise_spectrum.h
    readout_fit.h
    second_order.cc second_order.h
    weighted_sums.h)
