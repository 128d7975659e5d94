# From an experiment to a compiled one: timing, signs and folding.
baht_layer(
  compile
  USES model numerics
  SOURCES
    compile.cc compile.h
    compiled_experiment.cc compiled_experiment.h
    control_rotation.cc control_rotation.h
    drives.cc drives.h
    epsilon.cc epsilon.h
    fold.h
    net_rotation.cc net_rotation.h
    point.h
    program.cc program.h
    remarks.cc remarks.h
    scaling.cc scaling.h
    signs.cc signs.h
    spacing.cc spacing.h
    timescales.cc timescales.h)

# It fills whole batches in plain loops, which -O2 leaves scalar.
set_source_files_properties(compiled_experiment.cc PROPERTIES COMPILE_OPTIONS "${BAHT_LOOP_OPTIMISATION}")
