// System files, products of spin operators, and the notation for segments and channels.
#include "baht/core/formats/system_file.h"

#include <gmock/gmock.h>

#include "baht/core/base/units.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/system/product.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

using testing::HasSubstr;
using Pairs = std::vector<std::pair<std::string, std::string>>;
using Factors = std::vector<Factor>;

System read(const std::string& text) { return read_system_file(text, "f"); }

const std::string kYaml = R"(spins:
  - {spin: 1/2}
  - {spin: 1, driven: false}
terms:
  - {strength: -2.16MHz, product: z0 x1}
  - {strength: 35kHz, dipolar: [0, 1]}
signal: y0
channels:
  - {name: RF, spins: [1], transition: [0, -1], rabi: 50kHz, detuning: 1e-9THz}
)";

TEST(SystemFile, GivesEveryPartInSiUnits) {
  const System expected{{{0.5, true}, {1, false}},
                        {{{-2.16e6, Factors{{0, 2}, {1, 0}}}, {35e3, Dipolar{0, 1}}}},
                        Operator{{{1, Factors{{0, 1}}}}},
                        {{"rf", {1}, {0, -1}, 50e3, 1e3}}};
  EXPECT_TRUE(read(kYaml) == expected);
}

TEST(SystemFile, ReadsTheSameHoweverItWasSaved) {
  std::string upper;
  std::string wide = "\xFF\xFE";
  for (const char c : kYaml) {
    upper += static_cast<char>(std::toupper(c));
    if (c == '\n') wide += {'\r', '\0'};
    wide += {c, '\0'};
  }
  const std::string json =
      "{\n\t\"spins\": [{\"spin\": 0.5}, {\"spin\": 1, \"driven\": false}],\n"
      R"("terms": [{"strength": -2160000, "product": "Sz0*Ix1"},
      {"dipolar": [0, 1], "strength": "35 kHz"}], "signal": {"terms": [{"strength": 1,
      "product": "y0"}]}, "channels": [{"name": "rf", "spins": [1], "transition": [0, -1],
      "rabi": 5e4, "detuning": 1000}]})";
  for (const std::string& text : {upper, wide, json, "---\n" + kYaml + "...\n"}) {
    EXPECT_TRUE(read(text) == read(kYaml)) << text;
  }
}

TEST(SystemFile, AMatrixHasComplexEntriesAndSetsTheSpin) {
  const System system =
      read("matrix: {unit: kHz, rows: [[1, 0.5 - 2i, -i], [(0.5+2j), 0, 3j], [i, -3i, 1e-3]]}");
  using C = std::complex<double>;
  EXPECT_THAT(system.hamiltonian.matrix.value().entries,
              testing::ElementsAre(1e3, C(500, -2e3), C(0, -1e3), C(500, 2e3), 0.0, C(0, 3e3),
                                   C(0, 1e3), C(0, -3e3), 1.0));
  EXPECT_EQ(system.spins.at(0).spin, 1);
  EXPECT_TRUE(read("matrix: [[1MHz, 0], [0, -2 kHz]]") == read("matrix: [[1e6, 0], [0, -2000]]"));
}

TEST(SystemFile, AnAliasStandsForWhatItNames) {
  EXPECT_EQ(dimension(read("spins: [&s {spin: 3/2}, *s]")), 16U);
}

TEST(SystemFile, ARefusalNamesTheLineAndTheCause) {
  std::string bomb = "a0: &a0 [1, 1, 1, 1]\n";
  for (int i = 1; i < 40; ++i) bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n", i, i - 1);
  for (const auto& [text, message] : Pairs{
           {"spins: []\ntrems: []",
            "'f': line 2: unknown key 'trems' in the system; did you mean terms?"},
           {"spins: []\nSPINS: []", "line 2: the key 'SPINS' in the system repeats that of line 1"},
           {"spins:\n\t- {spin: 1}", "line 2 is indented with a tab"},
           {"spins: [{spin:1}]", "space after the colon"},
           {"spins: [{spin: 0,5}]", "decimals with a point"},
           {"spins: [{spin: 1 1/2}]", "line 1: spin is '1 1/2'"},
           {"spins: [{spin: 1, driven: maybe}]", "true or false"},
           {"terms:\n- strength:\n  product: z0", "line 2: strength is empty"},
           {"terms: [{strength: 1us, product: z0}]", "is a time"},
           {"terms: [{strength: 1}]", "neither"},
           {"terms: [{strength: 1, product: z1}]", "'f': terms[0].product names spin 1"},
           {"matrix: [[1, 2], [3, 4]]", "Hermitian"},
           {"matrix: [[1, 0], [0]]", "must be square"},
           {"matrix: [[1 0, 0], [0, 1]]", "entry is '1 0'"},
           {"matrix: {unit: MHz, rows: [[1kHz, 0], [0, 1]]}", "in the matrix's unit"},
           {"spins: []\n---\nterms: []", "second document"},
           {"spins: [", "not valid YAML"},
           {",", "not valid YAML"},
           {"# nothing", "the system is empty"},
           {"spins: &a [*a]", "inside what it names"},
           {bomb, "aliases written out"},
           {"spins: " + std::string(100, '[') + std::string(100, ']'), "nesting"}}) {
    EXPECT_THAT(refusal_of([&] { read(text); }), HasSubstr(message));
  }
}

TEST(Product, KeepsItsFactorsInOrder) {
  EXPECT_TRUE(read_product("Y10x0^2 * iz1", "p") == (Factors{{10, 1}, {0, 0}, {0, 0}, {1, 2}}));
  for (const char* text : {"", "z", "w0", "z-1", "z0 + z1", "2 z0", "z0^0", "z0^65", "z0.5"}) {
    EXPECT_THAT(refusal_of([&] { read_product(text, "p"); }), testing::StartsWith("p is '"))
        << text;
  }
}

TEST(Segments, AndChannelsAreReadAndPrintedBack) {
  const Sequence expected = {
      Segment{{0, 20e-9}, 25e6, 270}, Segment{{0.5, 0}, 10e6, 30, -1e-3, "rf_2"},
      Segment{{1, 0}, 0, 0, 1.5e6}, Pulse{180, 0, "rf1"}, ZRotation{90, "rf"}};
  EXPECT_TRUE(parse_notation("20 ns~25 MHz@-y tau/2~10mhz@30°~1mHz@-z:RF_2 τ~1,5MHz@z "
                             "180x:rf1,90z:rf") == expected);
  EXPECT_TRUE(parse_notation(to_notation(expected)) == expected) << to_notation(expected);
}

TEST(Segments, ThatAreUnclearAreRefused) {
  for (const auto& [text, message] : Pairs{{"20ns~25@x", "not a segment"},
                                           {"20ns~25MHz", "not a segment"},
                                           {"20ns~1MHz@x~1MHz@y", "not a segment"},
                                           {"20ns~1,250MHz@x", "ambiguous"},
                                           {"tau:rf", "has no channel"},
                                           {"180x:2", "channel's name"}}) {
    EXPECT_THAT(refusal_of([&] { parse_notation(text); }), HasSubstr(message)) << text;
  }
  EXPECT_THAT(refusal_of([] { to_notation({Unitary{}}); }), HasSubstr("no notation"));
}

TEST(Units, APrefixGoesOnlyWhereItScalesTheWholeUnit) {
  EXPECT_EQ(format_value(2.5e-9, "T/sqrt(Hz)"), "2.5 nT/√Hz");
  EXPECT_EQ(format_value(1e-12, "s^2"), "1e-12 s²");
  EXPECT_EQ(format_value(1e-6, "1/Hz"), "1e-06 1/Hz");
}

}  // namespace
}  // namespace baht
