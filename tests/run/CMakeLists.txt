baht_test(run baht_core)
