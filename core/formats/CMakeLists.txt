# Reading and writing users' texts and files.
baht_layer(
  formats
  USES model
  LINKS PRIVATE yaml-cpp
  SOURCES
    angle.cc angle.h
    instruments/bruker_shape.cc instruments/bruker_shape.h
    instruments/pulse_streamer.cc instruments/pulse_streamer.h
    instruments/qua_script.cc instruments/qua_script.h
    instruments/qudi.cc instruments/qudi.h
    instruments/sampled_iq.cc instruments/sampled_iq.h
    noise/headings.cc noise/headings.h
    noise/table.cc noise/table.h
    noise_text.cc noise_text.h
    notation/catalogue.cc notation/catalogue.h
    notation/dashes.cc notation/dashes.h
    notation/lexer.cc notation/lexer.h
    notation/name_or_notation.cc notation/name_or_notation.h
    notation/notation.cc notation/notation.h
    notation/paper_pulse.cc notation/paper_pulse.h
    notation/step_word.cc notation/step_word.h
    open_controls/reader.cc open_controls/reader.h
    open_controls/writer.cc open_controls/writer.h
    qasm/expression.cc qasm/expression.h
    qasm/gates.cc qasm/gates.h
    qasm/lexer.cc qasm/lexer.h
    qasm/reader.cc qasm/reader.h
    qasm/statements.cc qasm/statements.h
    qasm/writer.cc qasm/writer.h
    registry.cc registry.h
    round_off.cc round_off.h
    sequence_file.cc sequence_file.h
    sequence_text.cc sequence_text.h
    state_text.cc state_text.h
    system/product.cc system/product.h
    system_file.cc system_file.h
    tables/cell.cc tables/cell.h
    tables/frame_matrix.cc tables/frame_matrix.h
    tables/frame_pulses.cc tables/frame_pulses.h
    tables/frame_table.cc tables/frame_table.h
    tables/rows.cc tables/rows.h
    tables/sheet.cc tables/sheet.h
    tables/step_table.cc tables/step_table.h
    tables/unit_row.cc tables/unit_row.h
    yaml/document.cc yaml/document.h)
