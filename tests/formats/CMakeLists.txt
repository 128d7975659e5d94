baht_test(formats baht_core rapidcheck)
target_compile_definitions(formats_test PRIVATE BAHT_VALUES="${CMAKE_CURRENT_SOURCE_DIR}/values.tsv")
