baht_test(design baht_core rapidcheck)
