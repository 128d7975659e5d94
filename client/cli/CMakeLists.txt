find_package(absl CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(utf8cpp CONFIG REQUIRED)

# What only makes text stands apart, so that tests can feed it any table or message.
add_library(
  baht_cli_text OBJECT
  options/flag_names.cc
  options/flags.cc
  output/csv_writer.cc
  output/json_writer.cc
  output/table_style.cc
  output/table_writer.cc
  output/writer.cc)
baht_headers(baht_cli_text cli)
baht_warnings(baht_cli_text)
target_link_libraries(baht_cli_text PUBLIC baht_client baht_units)

list(TRANSFORM baht_analyses REPLACE ".+" "commands/\\0.cc" OUTPUT_VARIABLE analyses)
add_executable(
  baht_cli
  command.cc
  main.cc
  multistart.cc
  plotter.cc
  presentation.cc
  run.cc
  stream.cc
  ${analyses}
  commands/info.cc
  commands/paper.cc
  options/arguments.cc
  options/connection.cc
  options/input.cc
  options/request.cc
  output/best_sequences.cc
  output/console.cc
  output/progress.cc
  output/whole_table.cc
  paper/echo_check.cc
  paper/figures.cc
  plot/curves.cc
  plot/diagram.cc
  plot/figure.cc
  plot/gnuplot.cc
  plot/heat_map.cc
  plot/scale.cc
  plot/script.cc
  plot/sweep_figure.cc)
set_target_properties(baht_cli PROPERTIES OUTPUT_NAME baht)
baht_warnings(baht_cli)
target_link_libraries(baht_cli PRIVATE baht_cli_text absl::synchronization CLI11::CLI11 utf8cpp)
# CLI11 runs once, and takes far longer to optimise than that could save.
set_source_files_properties(options/arguments.cc PROPERTIES COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS "BAHT_VERSION=\"${PROJECT_VERSION}\"")
