# Run at install time. Copies the engine's entry points from `core` to `destination`, with the
# headers that they include and no others.
set(pending
    analysis/coherence.h analysis/convergence.h analysis/convert.h analysis/coupling.h
    analysis/dynamics.h analysis/frames.h analysis/magnus.h analysis/response.h
    analysis/sensitivity.h analysis/sequences.h design/optimize.h design/score.h design/search.h
    formats/noise_text.h formats/sequence_text.h formats/state_text.h formats/system_file.h
    formats/units.h model/error.h run/stream.h)
while(pending)
  list(POP_FRONT pending header)
  list(APPEND copied "${header}")
  cmake_path(GET header PARENT_PATH folder)
  file(INSTALL "${core}/${header}" DESTINATION "${destination}/${folder}")
  file(STRINGS "${core}/${header}" included REGEX "^#include \"baht/core/")
  list(TRANSFORM included REPLACE "^#include \"baht/core/([^\"]+)\".*" "\\1")
  list(APPEND pending ${included})
  list(REMOVE_ITEM pending ${copied})
endwhile()
