// OpenQASM and Open Controls, in the forms that their own tools write.
#include <gmock/gmock.h>

#include "baht/core/formats/notation.h"
#include "baht/core/formats/open_controls_writer.h"
#include "baht/core/formats/qasm_writer.h"
#include "baht/core/formats/sequence_text.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string steps_in(const std::string& file, std::optional<double> dt_s = {}) {
  return to_notation(read_sequence_file(file, "", {}, dt_s));
}

std::string circuit(const std::string& statements) {
  return "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[2] q;\n" + statements;
}

TEST(Qasm, EachGateIsItsRotationUpToAGlobalPhase) {
  for (const auto& [gate, step] : Pairs{{"x", "180x"},
                                        {"y", "180y"},
                                        {"z", "180z"},
                                        {"sx", "90x"},
                                        {"sxdg", "90-x"},
                                        {"s", "90z"},
                                        {"sdg", "-90z"},
                                        {"t", "45z"},
                                        {"tdg", "-45z"},
                                        {"rx(pi/3)", "60x"},
                                        {"ry(-pi/3)", "-60y"},
                                        {"rz(pi/3)", "60z"},
                                        {"p(pi/3)", "60z"},
                                        {"phase(pi/3)", "60z"},
                                        {"u1(pi/3)", "60z"},
                                        {"r(pi/3, pi/6)", "60@30"}}) {
    EXPECT_EQ(steps_in(circuit(gate + " q[0];")), step) << gate;
  }
}

TEST(Qasm, QiskitsDefinitionIsKnownWithItsConstantsWrittenOut) {
  const auto defined = [](const std::string& body) {
    return circuit("gate r(p0, p1) _gate_q_0 { " + body + " _gate_q_0; }\nr(pi, pi/6) q[0];");
  };
  EXPECT_EQ(steps_in(defined("U(p0, -1.5707963267948966 + p1, 1.5707963267948966 - p1)")),
            "180@30");
  EXPECT_THAT(refusal_of([&] { steps_in(defined("U(p0, p1, -p1)")); }), HasSubstr("defined here"));
}

TEST(Qasm, ArithmeticBindsAsUsualAndFromTheLeft) {
  for (const auto& [angle, step] : Pairs{{"pi/2/2", "45x"},
                                         {"pi - pi/2 - pi/4", "45x"},
                                         {"pi/2*3", "270x"},
                                         {"-(π/2) + π", "90x"},
                                         {"6/3*pi", "360x"},
                                         {"1./2*pi", "90x"},
                                         {"5.e-01*pi", "90x"}}) {
    EXPECT_EQ(steps_in(circuit("rx(" + angle + ") q[0];")), step) << angle;
  }
}

TEST(Qasm, DelaysTakeEveryUnitAndCommentsAreSkipped) {
  EXPECT_EQ(steps_in(circuit("delay[1e-07s] q[0]; // x q[0];\ndelay[2.0 us] q[0]; /* x\nq[0]; */\n"
                             "delay[.5µs] q[0]; delay[1ms] q[0]; delay[8dt] q[0];"),
                     0.5e-9),
            "100ns 2us 500ns 1ms 4ns");
}

TEST(Qasm, AScheduledCircuitOnPhysicalQubitsGivesTheDrivenOne) {
  EXPECT_EQ(
      steps_in("OPENQASM 3.0;\ninclude \"stdgates.inc\";\nbit[2] meas;\ndelay[1100ns] $0;\n"
               "delay[3us] $1;\nrz(pi/2) $12;\nsx $12;\nbarrier $12;\ndelay[1us] $12;\nsx $12;\n"
               "barrier $12, $0;\ndelay[70ns] $0;\nmeas[0] = measure $12;\ndelay[1us] $12;"),
      "90z 90x 1us 90x");
}

TEST(Qasm, RegistersMayBeDeclaredInTheOlderWay) {
  EXPECT_EQ(steps_in("OPENQASM 3;\nqreg q[2];\ncreg c[1];\nx q[1];\nmeasure q[1] -> c[0];"),
            "180x");
}

TEST(Qasm, AWaitThatOnlyABarrierImpliesIsRefused) {
  for (const std::string barrier : {"barrier;", "barrier q;", "barrier q[0], q[1];"}) {
    const auto echo = [&](const std::string& other) {
      return circuit("sx q[0]; delay[1us] q[0]; delay[" + other + "] q[1];" + barrier +
                     "\nx q[0];");
    };
    EXPECT_EQ(steps_in(echo("1us")), "90x 1us 180x");
    EXPECT_THAT(refusal_of([&] { steps_in(echo("2us")); }),
                HasSubstr("line 5, column 1: 'x' follows a barrier"));
  }
}

TEST(Qasm, WhatIsNotAFlatListOfRotationsIsRefusedAtItsWord) {
  for (const auto& [statement, word] : Pairs{{"h q[0];", "'h'"},
                                             {"U(1, 2, 3) q[0];", "'u'"},
                                             {"u2(1, 2) q[0];", "'u2'"},
                                             {"inv @ sx q[0];", "'inv'"},
                                             {"pow(2) @ sx q[0];", "'pow'"},
                                             {"for int _ in [0:3] { x q[0]; }", "'for'"},
                                             {"box { x q[0]; }", "'box'"},
                                             {"rx(pi**2) q[0];", "'*'"},
                                             {"rx(1/2*pi) q[0];", "'/'"},
                                             {"rx(tau) q[0];", "'tau'"},
                                             {"delay[1_000ns] q[0];", "'_000ns'"},
                                             {"delay[1us] q;", "'q'"},
                                             {"delay[1us] q[0], q[1];", "','"},
                                             {"x $a;", "'$a'"}}) {
    EXPECT_THAT(refusal_of([&] { steps_in(circuit(statement)); }),
                testing::AllOf(testing::StartsWith("line 4, column "), HasSubstr(word)));
  }
  EXPECT_THAT(refusal_of([] { steps_in("OPENQASM 2.0;\nqreg q[1];"); }), HasSubstr("qasm3.dump"));
}

TEST(Qasm, IsWrittenWithOnlyTheUnitsAndGatesThatItHas) {
  EXPECT_THAT(
      to_qasm(parse_notation("5ps 180-y 70@30")),
      ElementsAre("OPENQASM 3.0;", "include \"stdgates.inc\";", "gate r(p0, p1) _gate_q_0 {",
                  "  U(p0, -(pi/2) + p1, (pi/2) - p1) _gate_q_0;", "}", "qubit[1] q;",
                  "delay[5e-12s] q[0];", "ry(-pi) q[0];", "r(70*pi/180, pi/6) q[0];"));
}

TEST(OpenControls, RatesAreInRadiansAndOnlyTheDriveIsAFraction) {
  for (const char* file :
       {"azimuthal_angles,detuning,duration,maximum_rabi_rate,rabi_rates\r\n"
        "1.5707963267948966,-6.283185307179586,1e-06,25.132741228718345,0.5\r\n",
        R"({"amplitude_x": [0.0], "amplitude_y": [0.5], "detuning": [-6.283185307179586],
               "duration": [1e-06], "maximum_rabi_rate": 25.132741228718345, "name": "a"})"}) {
    EXPECT_EQ(steps_in(file), "1us~2Hz@y~-1Hz@z");
  }
  EXPECT_EQ(to_open_controls(parse_notation("1us~2Hz@y~-1Hz@z 1us~4Hz@x")).at(1),
            "1.5707963267948966,-6.283185307179586,1e-06,25.132741228718345,0.5");
}

TEST(OpenControls, AControlWithNoDriveHasNanForItsFractions) {
  const std::string header = "amplitude_x,amplitude_y,detuning,duration,maximum_rabi_rate\n";
  EXPECT_EQ(steps_in(header + "nan,nan,0.0,1e-06,0.0\nnan,nan,6.283185307179586,2e-06,0.0"),
            "1us 2us~1Hz@z");
  EXPECT_EQ(steps_in(R"({"azimuthal_angles": [0.0], "detuning": [0.0], "duration": [1e-06],
                         "maximum_rabi_rate": 0.0, "rabi_rates": [NaN]})"),
            "1us");
  EXPECT_THAT(refusal_of([&] { steps_in(header + "nan,nan,0.0,1e-06,1.0"); }), HasSubstr("'nan'"));
}

}  // namespace
}  // namespace baht
