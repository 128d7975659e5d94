# Scoring, tuning and finding sequences.
baht_layer(
  design
  USES backends formats run
  LINKS PRIVATE NLopt::nlopt
  SOURCES
    closing.cc closing.h
    multistart.cc multistart.h
    optimize.cc optimize.h
    score.cc score.h
    search.cc search.h
    tunable_sequence.cc tunable_sequence.h)
