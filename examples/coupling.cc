// Prints the exact coupling factor of WAHUHA, beside what first-order theory predicts.
#include <iostream>

#include "baht/client/client.h"

int main() {
  baht::v1::CouplingRequest request;
  request.mutable_experiment()->mutable_sequence()->set_text("wahuha");
  request.mutable_experiment()->set_detuning_hz(1e6);
  request.mutable_experiment()->set_duration_s(1.5e-6);

  const baht::client::Table table = baht::client::Client().coupling(request);
  std::cout << "exact " << table["alpha"].numbers[0] << ", first order "
            << table["alpha_aht"].numbers[0] << '\n';
}
