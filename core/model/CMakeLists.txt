# What a user describes: sequence, system, signal, ensemble, noise, parameters and grid.
baht_layer(
  model
  USES base
  SOURCES
    ensemble.h
    experiment.h
    grid.cc grid.h
    ladder.cc ladder.h
    magnus_method.h
    matrix.cc matrix.h
    noise.cc noise.h
    normal_form.cc normal_form.h
    parameter.cc parameter.h
    sequence.cc sequence.h
    state.cc state.h
    system.cc system.h
    system_bounds.cc system_bounds.h)

# It fills whole batches in plain loops, which -O2 leaves scalar.
set_source_files_properties(grid.cc PROPERTIES COMPILE_OPTIONS "${BAHT_LOOP_OPTIMISATION}")
