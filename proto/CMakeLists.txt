find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

file(GLOB protos CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" baht/v1/*.proto)

add_library(baht_proto STATIC)
add_library(baht::proto ALIAS baht_proto)
protobuf_generate(TARGET baht_proto LANGUAGE cpp PROTOS ${protos})
protobuf_generate(TARGET baht_proto LANGUAGE grpc PROTOS baht/v1/service.proto
                  GENERATE_EXTENSIONS .grpc.pb.h .grpc.pb.cc
                  PLUGIN "protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>")
target_include_directories(baht_proto SYSTEM PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>")
target_link_libraries(baht_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
