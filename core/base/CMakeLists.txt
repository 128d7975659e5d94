# Errors, limits, units and text; no physics. The command line shares it.
baht_layer(
  base
  LINKS PUBLIC fmt::fmt
  SOURCES
    angular.h
    error.cc error.h
    lazy.h
    limits.h
    magnitude.cc magnitude.h
    memo.h
    nearest.h
    overloaded.h
    range.h
    spelling.h
    stop.cc stop.h
    text.cc text.h
    units.cc units.h
    workload.h)
