find_package(Eigen3 CONFIG REQUIRED)
baht_test(dense baht_core Eigen3::Eigen rapidcheck)
