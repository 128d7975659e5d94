find_package(Eigen3 CONFIG REQUIRED)
baht_test(design baht_core Eigen3::Eigen rapidcheck)
