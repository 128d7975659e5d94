find_package(Eigen3 CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
baht_test(dense baht_core Eigen3::Eigen hwy::hwy rapidcheck)
