# One question each, asked of a backend.
baht_layer(
  analysis
  USES averaging formats operators run
  SOURCES
    closure.cc closure.h
    coherence.cc coherence.h
    convergence.cc convergence.h
    convert.cc convert.h
    coupling.cc coupling.h
    dynamics.cc dynamics.h
    frames.cc frames.h
    magnus.cc magnus.h
    magnus_columns.cc magnus_columns.h
    response.cc response.h
    sensitivity.cc sensitivity.h
    sequences.cc sequences.h
    series_rules.cc series_rules.h
    spectrum.cc spectrum.h
    verdict.cc verdict.h)
