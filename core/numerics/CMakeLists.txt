# Vector lanes, BLAS, power series and quadrature; no spins.
baht_layer(
  numerics
  USES base
  LINKS PUBLIC Eigen3::Eigen hwy::hwy
  SOURCES
    best_slope.cc best_slope.h
    lanes-inl.h
    linear_algebra.cc linear_algebra.h
    machine.cc machine.h
    matrix_series.cc matrix_series.h
    openblas.cc openblas.h
    openblas_library.cc openblas_library.h
    quadrature.cc quadrature.h
    quaternion.h
    series_growth.cc series_growth.h)
