add_library(baht_client STATIC access.cc address.cc client.cc private_server.cc replicas.cc
                               resumption.cc table.cc variables.cc)
add_library(baht::client ALIAS baht_client)
baht_headers(baht_client client)
baht_warnings(baht_client)
target_link_libraries(baht_client PUBLIC baht_proto)
baht_list_analyses(baht_client)
