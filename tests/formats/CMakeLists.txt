baht_test(formats baht_core rapidcheck)
