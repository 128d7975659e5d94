# The interface that every way to propagate has.
baht_layer(
  backends
  USES compile
  SOURCES
    backend.cc backend.h
    convergence.cc convergence.h
    coupling.h
    linear_response.h
    magnus.cc magnus.h
    propagator.h
    trajectory.cc trajectory.h)

add_subdirectory(spin_half)
add_subdirectory(dense)

# No other layer uses a backend, so none can include one.
baht_layer(registry USES spin_half dense SOURCES registry.cc)
