# The engine's headers that are installed. Each name in one is a promise for every later release, so
# add one only on purpose, together with all that it includes.
set(core_headers
    analysis/coherence.h analysis/convergence.h analysis/convert.h analysis/coupling.h
    analysis/dynamics.h analysis/frames.h analysis/magnus.h analysis/response.h
    analysis/sensitivity.h analysis/sequences.h
    averaging/ensemble_average.h
    backends/linear_response.h
    base/error.h base/limits.h base/magnitude.h base/range.h base/units.h base/workload.h
    compile/compiled_experiment.h compile/point.h compile/program.h
    design/multistart.h design/optimize.h design/score.h design/search.h
    formats/noise_text.h formats/sequence_text.h formats/state_text.h formats/system_file.h
    model/ensemble.h model/experiment.h model/grid.h model/magnus_method.h model/matrix.h
    model/noise.h model/parameter.h model/sequence.h model/state.h model/system.h
    run/job.h run/row_buffer.h run/selection.h run/stream.h run/table.h run/workers.h)
# Those in core/compat go where version 1.0.0 had them.
set(compat_headers
    analysis/ensemble.h analysis/probe.h design/contest.h formats/units.h
    model/error.h model/limits.h model/point.h model/program.h model/setup.h)

function(baht_install_core_headers source)
  foreach(header IN LISTS ARGN)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES "${PROJECT_SOURCE_DIR}/${source}/${header}"
            DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/baht/core/${folder}" COMPONENT dev)
  endforeach()
endfunction()

baht_install_core_headers(core ${core_headers})
baht_install_core_headers(core/compat ${compat_headers})
