// OpenQASM and Open Controls, in the forms that their own tools write.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "baht/core/base/stop.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/open_controls/writer.h"
#include "baht/core/formats/qasm/reader.h"
#include "baht/core/formats/qasm/writer.h"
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
                                             {"rx(theta) q[0];", "'theta'"},
                                             {"delay[1__000ns] q[0];", "'__000ns'"},
                                             {"x q;", "'q'"},
                                             {"x q[0], q[1];", "','"},
                                             {"x $a;", "'$a'"}}) {
    EXPECT_THAT(refusal_of([&] { steps_in(circuit(statement)); }),
                testing::AllOf(testing::StartsWith("line 4, column "), HasSubstr(word)));
  }
  EXPECT_THAT(refusal_of([] { steps_in("OPENQASM 2.0;\nqreg q[1];"); }), HasSubstr("qasm3.dump"));
}

std::string circuit_refusal(const std::string& statements) {
  return refusal_of([&] { steps_in(circuit(statements)); });
}

TEST(Qasm, AnRDefinedThroughU3KeepsItsAxis) {
  for (const std::string definition :
       {"r(p0, p1) _gate_q_0 { u3(p0, p1 - pi/2, pi/2 - p1) _gate_q_0; }",
        "r(p0, p1) a { u3(p0, p1 - 1.5707963267949, 1.5707963267949 - p1) a; }",
        "r(θ, φ) a { U(θ, φ - π/2, -1.0*φ + π/2) a; }"}) {
    EXPECT_EQ(steps_in(circuit("gate " + definition + " r(pi/2, pi/6) q[0]; r(pi, -pi) q[0];")),
              "90@30 180@-180");
  }
  // Qiskit 1.0 writes the angles of each use into a definition of its own.
  const std::string once = "gate r_1404(_gate_p_0, _gate_p_1) a { u3(pi, -pi/3, pi/3) a; }\n";
  EXPECT_EQ(steps_in(circuit(once + "r_1404(pi, pi/6) q[0];")), "180@30");
  EXPECT_THAT(circuit_refusal(once + "r_1404(pi, pi/3) q[0];"), HasSubstr("another rotation"));
  EXPECT_THAT(circuit_refusal("gate r(a, b) c { u3(a, b - pi/2, b) c; } r(1, 1) q[0];"),
              HasSubstr("another rotation"));
}

TEST(Qasm, NoRefusalAdvisesAStepThatChangesThePulses) {
  for (const char* statement : {"h q[0];", "u3(1, 2, 3) q[0];", "gate mine a { x a; }"}) {
    EXPECT_THAT(circuit_refusal(statement), testing::AllOf(HasSubstr("r(angle, phase)"),
                                                           testing::Not(HasSubstr("transpile "))));
  }
}

TEST(Qasm, PragmasAnnotationsAndGlobalPhasesAreNoSteps) {
  EXPECT_EQ(steps_in(circuit("pragma lab it's /* bench; two\n#pragma x q[0];\ngphase(pi/4);\n"
                             "@lab.calibrated \"today\nsx q[0];\ngphase(1) q[1];\npragma")),
            "90x");
  EXPECT_THAT(circuit_refusal("#pragma braket unitary([[0, 1], [1, 0]]) q[0]\nx q[0];"),
              HasSubstr("acts on the qubits"));
}

TEST(Qasm, NumbersMayHaveUnderscoresAndNames) {
  for (const auto& [statements, steps] :
       Pairs{{"rx(tau/4) q[0]; ry(τ/2) q[0];", "90x 180y"},
             {"delay[1_000ns] q[0]; delay[1_0.2_5e0_1 us] q[0];", "1us 102.5us"},
             {"const duration tau = 100ns; delay[tau/2] q[0]; delay[3*tau - 20ns] q[0];",
              "50ns 280ns"},
             {"const int n = 3; float[64] a = pi/n; rx(a) q[0];", "60x"}}) {
    EXPECT_EQ(steps_in(circuit(statements)), steps);
  }
  for (const auto& [statement, cause] : Pairs{{"delay[tau] q[0];", "is 2*pi in OpenQASM"},
                                              {"delay[1us + 1] q[0];", "a time and a number"},
                                              {"delay[1us*1us] q[0];", "two times"},
                                              {"delay[1us - 2us] q[0];", "negative"},
                                              {"rx(1us) q[0];", "where an angle should"},
                                              {"rx(1_000/3) q[0];", "remainder"},
                                              {"const int n = 2; rx(1/n) q[0];", "remainder"},
                                              {"const uint[2] n = 4;", "cannot hold"},
                                              {"const angle a = -pi/2;", "constant's type"},
                                              {"input float[64] a;", "leaves a value open"}}) {
    EXPECT_THAT(circuit_refusal(statement), HasSubstr(cause));
  }
}

TEST(Qasm, AMeasurementMayDeclareItsBits) {
  EXPECT_EQ(steps_in(circuit("x q[0]; bit c = measure q[0]; delay[1us] q[0];")), "180x");
  EXPECT_EQ(steps_in(circuit("x q[1]; bit[2] c = measure q; reset q; delay[1us];")), "180x");
  EXPECT_THAT(circuit_refusal("bit[2] c = measure q; x q[1];"), HasSubstr("follows a measurement"));
}

TEST(Qasm, AnIdleQubitMayBeReset) {
  EXPECT_EQ(steps_in(circuit("sx q[0]; delay[1us] q[1]; reset q[1]; delay[2us] q[0];")), "90x 2us");
  EXPECT_EQ(steps_in(circuit("delay[1us] q[0]; reset q; delay[2us] q[0]; sx q[0];")), "2us 90x");
  EXPECT_THAT(circuit_refusal("sx q[0]; reset q;"), HasSubstr("only before the first gate"));
}

TEST(Qasm, ADelayMayBeOnSeveralQubitsOrOnAll) {
  for (const std::string delay : {"delay[1us];", "delay[1us] q;", "delay[1us] q[1], q[0];"}) {
    EXPECT_EQ(steps_in(circuit(delay)), "1us");
    EXPECT_EQ(steps_in(circuit(delay + "x q[0]; delay[2us] q[0];" + delay)), "1us 180x 2us 1us");
    // It starts when the last of its qubits is free.
    EXPECT_THAT(circuit_refusal("x q[0]; delay[2us] q[1];" + delay), HasSubstr("may wait"));
  }
  EXPECT_EQ(steps_in(circuit("qubit[2] a; x q[0]; delay[1us] a; delay[1us] a[0], q[1];")), "180x");
}

TEST(Qasm, ABarrierBringsAnIdleQubitUpToTheDrivenOne) {
  // The idle qubit reaches 1.5 µs, so the second pulse comes 500 ns after the first.
  EXPECT_THAT(
      circuit_refusal("delay[1us] q[0]; barrier; x q[0]; delay[500ns] q[1]; barrier; x q[0];"),
      HasSubstr("follows a barrier"));
}

TEST(Qasm, TimesAndAnglesHaveTheDigitsThatWereMeant) {
  EXPECT_EQ(steps_in(circuit("delay[920dt] q[0];"), 0.5e-9), "460ns");
  for (int count = 1; count < 2000; ++count) {
    const std::string time = fmt::format("{}e-12s", 222 * count);
    const std::string angle = fmt::format("{}.{}", count / 10, count % 10);
    ASSERT_EQ(read_qasm(circuit(fmt::format("delay[{}dt] q[0]; rx({}*pi/180) q[0];", count, angle)),
                        0.222e-9),
              parse_notation(fmt::format("{} {}x", time, angle)));
  }
  EXPECT_EQ(steps_in(circuit("delay[999.999999999999ns] q[0]; delay[1.0000000000001us] q[0];")),
            "999.999999999999ns 1.0000000000001us");
}

TEST(Qasm, ALongFileIsReadAcrossEveryBoundary) {
  std::string statements;
  // Its length is odd, so every byte of it comes to lie at a multiple of 1,024.
  const std::string line = "delay[1_0e+2 µs] q[0]; /* τ */ rx(−τ/4) q[0];\n";
  ASSERT_EQ(line.size() % 2, 1U);
  for (int i = 0; i < 1024; ++i) statements += line;
  const Sequence steps = read_qasm(circuit(statements), {});
  EXPECT_EQ(std::ranges::count(steps, Step(Delay{.seconds = 1e-3})), 1024);
  EXPECT_EQ(std::ranges::count(steps, Step(Pulse{-90, 0})), 1024);
}

TEST(Qasm, ReadingEndsAtALimitOrWhenItIsStopped) {
  EXPECT_THAT(
      refusal_of([] { read_qasm(circuit("x q[0]; x q[0]; x q[0]; ???"), {}, {.steps = 2}); }),
      HasSubstr("column 17: 'x' is past the limit of 2 steps"));
  std::string names = "barrier $0";
  for (int i = 1; i <= 100'000; ++i) names += fmt::format(",${}", i);
  EXPECT_THAT(refusal_of([&] { read_qasm(circuit(names), {}); }), HasSubstr("limit of 100000"));
  const StopScope scope([] { return true; });
  EXPECT_THROW(read_qasm(circuit("//" + std::string(2 << 20, '.')), {}), Stopped);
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

TEST(OpenControls, TheRoundOffOfItsClockAndItsRadiansIsLeftOut) {
  constexpr double kTurn = 2 * std::numbers::pi;
  std::string file = "amplitude_x,amplitude_y,detuning,duration,maximum_rabi_rate\n";
  std::string expected;
  double end = 0;
  for (int pulse = 0; pulse < 50; ++pulse) {
    const double centre = 1e-5 * (pulse + 1);
    const double phase = kTurn * (pulse % 2 == 0 ? 1 : 33.3 / 360);
    const double width = (centre + 1e-8) - (centre - 1e-8);
    const double rate = pulse % 3 == 0 ? kTurn * 25e6 : std::numbers::pi / width;
    file += fmt::format("0,0,0,{0},{4}\n{2},{3},0,{1},{4}\n", centre - 1e-8 - end, width,
                        std::cos(phase), std::sin(phase), rate);
    end = centre + 1e-8;
    expected += fmt::format("{} 20ns~25MHz@{} ", pulse == 0 ? "9.99us" : "9.98us",
                            pulse % 2 == 0 ? "x" : "33.3");
  }
  EXPECT_EQ(read_sequence_file(file, ""), parse_notation(expected));
}

TEST(OpenControls, DigitsThatWereWrittenAreKept) {
  EXPECT_EQ(steps_in("amplitude_x,amplitude_y,detuning,duration,maximum_rabi_rate\n"
                     "0,0,0,2.00000000000001e-08,0\n0,0,0,1,0\n0,0,0,2.000000000001e-08,0\n"),
            "20.0000000000001ns 1s 20.00000000001ns");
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
