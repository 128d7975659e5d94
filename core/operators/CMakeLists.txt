# A spin system as matrices, for any backend that needs them.
baht_layer(
  operators
  USES compile
  SOURCES
    operators.cc operators.h
    sparse.cc sparse.h
    spin_products.cc spin_products.h
    states.cc states.h
    tensor.cc tensor.h)
