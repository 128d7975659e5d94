// Computes WAHUHA's coupling factor in this process, with no server.
#include <iostream>

#include "baht/core/analysis/coupling.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/run/stream.h"

int main() {
  baht::Experiment experiment;
  experiment.sequence = baht::read_sequence("wahuha");
  experiment.settings[baht::Parameter::kDetuning] = 1e6;
  experiment.settings[baht::Parameter::kDuration] = 1.5e-6;

  const baht::Table table = baht::evaluate(baht::coupling(experiment));
  std::cout << "exact " << table["alpha"].numbers[0] << ", first order "
            << table["alpha_aht"].numbers[0] << '\n';
}
