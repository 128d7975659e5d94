baht_test(sensing baht_core rapidcheck)
