# Any system, as dense matrices.
baht_layer(
  dense
  USES backends operators
  SOURCES
    backend.cc backend.h
    convergence.cc
    costs.cc costs.h
    coupling.cc
    dynamics.cc
    linear_response.cc
    magnus.cc
    magnus/control_frame.cc magnus/control_frame.h
    magnus/fingerprints.cc magnus/fingerprints.h
    magnus/series.cc magnus/series.h
    magnus/series_cache.cc magnus/series_cache.h
    magnus/series_product.cc magnus/series_product.h
    magnus/symmetry.cc magnus/symmetry.h
    propagation/backward.cc propagation/backward.h
    propagation/block_propagator.cc propagation/block_propagator.h
    propagation/echo_trains.cc propagation/echo_trains.h
    propagation/eigensystem_cache.cc propagation/eigensystem_cache.h
    propagation/evolution.cc propagation/evolution.h
    propagation/factored.cc propagation/factored.h
    propagation/forward.cc propagation/forward.h
    propagation/panel_kernel.cc propagation/panel_kernel.h
    propagation/sequence_propagator.cc propagation/sequence_propagator.h
    propagator.cc)
