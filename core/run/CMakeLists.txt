# Jobs, workers and streams.
baht_layer(
  run
  USES compile
  LINKS PRIVATE TBB::tbb
  SOURCES
    best_rows.cc best_rows.h
    job.h
    pipeline.cc pipeline.h
    row_buffer.cc row_buffer.h
    selection.cc selection.h
    stream.cc stream.h
    sweep.cc sweep.h
    table.cc table.h
    workers.cc workers.h)
