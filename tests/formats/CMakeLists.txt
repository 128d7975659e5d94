baht_test(formats baht_core rapidcheck)
set_target_properties(formats_test PROPERTIES UNITY_BUILD ON)
