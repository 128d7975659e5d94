find_package(absl CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(utf8cpp CONFIG REQUIRED)

# What only makes text stands apart, so that tests can feed it any table or message.
add_library(baht_cli_text OBJECT best_point.cc csv_writer.cc flag_names.cc flags.cc json_writer.cc
                                 table_style.cc table_writer.cc verdict.cc writer.cc)
baht_headers(baht_cli_text cli)
baht_warnings(baht_cli_text)
target_link_libraries(baht_cli_text PUBLIC baht_client baht_units)

file(GLOB parts CONFIGURE_DEPENDS */*.cc)
add_executable(
  baht_cli arguments.cc batch.cc commands.cc connection.cc convert.cc figures.cc held_result.cc
           info.cc input.cc last_round.cc main.cc output.cc plotter.cc presentation.cc progress.cc
           request.cc rounds.cc run.cc stream.cc sweep_figure.cc ${parts})
set_target_properties(baht_cli PROPERTIES OUTPUT_NAME baht)
baht_warnings(baht_cli)
target_link_libraries(baht_cli PRIVATE baht_cli_text absl::synchronization CLI11::CLI11 utf8cpp)
# CLI11 runs once, and takes far longer to optimise than that could save.
set_source_files_properties(arguments.cc PROPERTIES COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS "BAHT_VERSION=\"${PROJECT_VERSION}\"")
