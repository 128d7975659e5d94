# One spin 1/2, on vector kernels.
baht_layer(
  spin_half
  USES backends
  SOURCES
    backend.h
    convergence.cc
    coupling.cc
    dynamics.cc
    kernels/affine-inl.h
    kernels/carry-inl.h
    kernels/coupling_kernel.cc kernels/coupling_kernel.h
    kernels/harmonics-inl.h
    kernels/harmonics.cc kernels/harmonics.h
    kernels/kernel_program.cc kernels/kernel_program.h
    kernels/response_kernel.cc kernels/response_kernel.h
    kernels/response_program.cc kernels/response_program.h
    kernels/tilt-inl.h
    linear_response.cc
    magnus.cc
    magnus/coefficient.h
    magnus/continuation.cc magnus/continuation.h
    magnus/continuation_kernel.cc
    magnus/contour.cc magnus/contour.h
    magnus/logarithm.cc magnus/logarithm.h
    magnus/permutation.cc magnus/permutation.h
    magnus/power_series.cc magnus/power_series.h
    magnus/radius.cc magnus/radius.h
    magnus/reduction.cc magnus/reduction.h
    magnus/series.cc magnus/series.h
    magnus/symmetry.cc magnus/symmetry.h
    magnus/toggling_frames.cc magnus/toggling_frames.h
    propagator.cc propagator.h
    trajectory.cc)
