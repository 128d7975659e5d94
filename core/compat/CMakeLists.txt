# The header paths and names that version 1.0.0 installed, as forwarders and aliases.
baht_layer(
  compat
  USES averaging design
  INCLUDED_AS "."
  SOURCES
    analysis/ensemble.h
    analysis/probe.cc analysis/probe.h
    design/contest.h
    formats/units.h
    model/error.h
    model/limits.h
    model/point.h
    model/program.h
    model/setup.h)
