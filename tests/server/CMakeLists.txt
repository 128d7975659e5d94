baht_test(server baht_server)
