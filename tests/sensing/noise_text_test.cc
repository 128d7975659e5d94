#include "baht/core/formats/noise_text.h"

#include <numbers>

#include "tests/analysis/experiments.h"

namespace baht {
namespace {

TEST(NoiseText, EachFormIsRead) {
  EXPECT_EQ(read_noise("white:1e3"), Noise(WhiteNoise{1e3}));
  EXPECT_EQ(read_noise("Lorentzian: 100 kHz, 10µs"), Noise(LorentzianNoise{1e5, 1e-5}));
  EXPECT_EQ(read_noise("power-law:5,1kHz,1,1mHz"), Noise(PowerLawNoise{5, 1e3, 1, 1e-3}));
  EXPECT_EQ(read_noise("power_law:5,1,-1,0,1MHz"), Noise(PowerLawNoise{5, 1, -1, 0, 1e6}));
  for (const char* text : {"", "white", "pink:1", "white:1,2", "lorentzian:1kHz"}) {
    EXPECT_THAT([&] { read_noise(text); }, IsRefused("must be white:DENSITY"));
  }
  EXPECT_THAT([] { read_noise("lorentzian:10us,1kHz"); }, IsRefused("rms_hz"));
}

TEST(NoiseText, ATableIsTheSameHoweverItIsSaved) {
  for (const char* text : {"frequency_hz,density_hz2_per_hz\n1500,2e6\n20000,0.5\n",
                           "Run 4\r\nPSD (kHz²/Hz);Frequency [kHz]\r\n2;1,5\r\n0,5e-6;20\r\n",
                           "# f\tS(f) (Hz^2/Hz)\n1.5kHz\t2e6\n20 kHz\t0.5\n",
                           ",freq,psd\n0,1500,2e6\n1,20000,0.5\n", "1.5e3 2e6\n2e4 5e-1\n"}) {
    EXPECT_EQ(read_noise_file(text, ""), (NoiseTable{{1500, 20000}, {2e6, 0.5}})) << text;
  }
}

TEST(NoiseText, ATableThatCouldBeMisreadIsRefused) {
  const auto run = [](const char* text) { return [=] { read_noise_file(text, "s.csv"); }; };
  EXPECT_THAT(run("f,psd (V/sqrt(Hz))\n1,1\n2,1\n"), IsRefused("'s.csv': line 1: the unit"));
  EXPECT_THAT(run("f (rad/s),psd\n1,1\n2,1\n"), IsRefused("the unit"));
  EXPECT_THAT(run("# time, amplitude\n1,1\n2,1\n"), IsRefused("needs the header"));
  EXPECT_THAT(run("2,1\n2,1\n"), IsRefused("line 2"));
  EXPECT_THAT(run("3,1\n1,1\n2,1\n"), IsRefused("all rise or all fall"));
  EXPECT_THAT(run("f,psd\n1,-80\n2,-90\n"), IsRefused("line 2"));
}

TEST(NoiseText, ATableMayFall) {
  const NoiseTable rises{{1, 2, 4}, {5, 6, 7}};
  EXPECT_EQ(read_noise_file("f,psd\n4,7\n2,6\n1,5\n", ""), rises);
  const std::vector<NoisePiece> pieces = pieces_of(NoiseTable{{4, 2, 1}, {7, 6, 5}});
  EXPECT_NEAR(pieces.at(1).density(1), 5, 1e-14);
  EXPECT_NEAR(pieces.at(2).density(4), 7, 1e-14);
  EXPECT_THAT([] { pieces_of(NoiseTable{{4, 2, 3}, {7, 6, 5}}); }, IsRefused("must be below"));
}

constexpr double kRadiansPerTurn = 2 * std::numbers::pi;

/// A table that is 3 from 1 to 2, in the header's units.
NoiseTable flat_table(const std::string& header) {
  return read_noise_file(header + "\n1;3\n2;3\n", "");
}

TEST(NoiseText, EveryUnitOfADensityKeepsTheVariance) {
  constexpr double kGamma2 = 2.8e10 * 2.8e10;
  constexpr double kTurn2 = kRadiansPerTurn * kRadiansPerTurn;
  // With the frequencies in the density's own unit, the variance is 3, or 9 for a root, times the
  // square of the unit that fluctuates.
  for (const auto& [header, variance_hz2] : std::vector<std::pair<std::string, double>>{
           {"f (Hz);PSD (T^2/Hz)", 3 * kGamma2},
           {"f;S_B(f) [nT²/Hz]", 3e-18 * kGamma2},
           {"frequency_hz;psd_pt2_per_hz", 3e-24 * kGamma2},
           {"f;magnetic noise (µT² Hz⁻¹)", 3e-12 * kGamma2},
           {"f;PSD (mG**2/Hz)", 3e-14 * kGamma2},
           {"f;ASD (nT/sqrt(Hz))", 9e-18 * kGamma2},
           {"F;ASD (NT/SQRT(HZ))", 9e-18 * kGamma2},
           {"f;noise (pT/√Hz)", 9e-24 * kGamma2},
           {"f;sensitivity (fT rms/rtHz)", 9e-30 * kGamma2},
           {"f;B (nT Hz^-1/2)", 9e-18 * kGamma2},
           {"f;noise floor (T Hz^{-0.5})", 9 * kGamma2},
           {"f;ASD ($\\mu$T/$\\sqrt{Hz}$)", 9e-12 * kGamma2},
           {"f (kHz);ASD (kHz/kHz^0.5)", 9e6},
           {"f (kHz);PSD (kHz)", 3e6},
           {"f;frequency noise (Hz^2/Hz)", 3},
           {"f;two-sided PSD (Hz^2/Hz)", 6},
           {"f;PSD (Hz^2/Hz, one-sided)", 3},
           {"f;PSD ((rad/s)^2/Hz)", 3 / kTurn2},
           {"f;PSD (rad² s⁻² Hz⁻¹)", 3 / kTurn2},
           {"omega (rad/s);PSD (Hz^2/(rad/s))", 3},
           {"ω;S(ω) (T^2 s/rad)", 3 * kGamma2},
           {"angular frequency (rad/us);PSD ((rad/us)^2/(rad/us))", 3e12 / kTurn2},
           {"omega (krad/s);ASD (nT/sqrt(krad/s))", 9e-18 * kGamma2}}) {
    const NoiseTable table = flat_table(header);
    const double width_hz = table.frequencies_hz[1] - table.frequencies_hz[0];
    EXPECT_NEAR(table.densities_hz2_per_hz[0] * width_hz / variance_hz2, 1, 1e-14) << header;
  }
}

TEST(NoiseText, AnAngularFrequencyIsDividedByAWholeTurn) {
  for (const auto& [heading, hertz] :
       std::vector<std::pair<std::string, double>>{{"f (rad/s)", 1 / kRadiansPerTurn},
                                                   {"omega (1/s)", 1 / kRadiansPerTurn},
                                                   {"omega_rad_per_ms", 1e3 / kRadiansPerTurn},
                                                   {"ω (Mrad s⁻¹)", 1e6 / kRadiansPerTurn},
                                                   {"ω/2π (MHz)", 1e6},
                                                   {"omega (2π×kHz)", 1e3}}) {
    const NoiseTable table = flat_table(heading + ";PSD (Hz^2/Hz)");
    EXPECT_DOUBLE_EQ(table.frequencies_hz[0], hertz) << heading;
    EXPECT_EQ(table.densities_hz2_per_hz[0], 3) << heading;
  }
}

TEST(NoiseText, AUnitThatCouldMeanTwoThingsIsRefusedWithTheCause) {
  for (const auto& [header, cause] : std::vector<std::pair<std::string, std::string>>{
           {"omega (rad/s);PSD", "per Hz or per rad/s"},
           {"omega (rad/s);PSD (Hz)", "per Hz or per rad/s"},
           {"f;S (rad^2/s)", "per Hz or per rad/s"},
           {"f;S (1/s)", "per Hz or per rad/s"},
           {"omega (MHz);PSD (Hz^2/Hz)", "divided by 2pi"},
           {"omega (mrad/s);PSD (Hz^2/Hz)", "not known"},
           {"f;ASD", "does not say"},
           {"f;field noise", "does not say"},
           {"f;ASD (T^2/Hz)", "that of a power"},
           {"f;noise (nT/Hz)", "not known"},
           {"f;PSD (rad^2/Hz)", "phase noise"},
           {"f;PSD (dBc/Hz)", "logarithmic"}}) {
    EXPECT_THAT([text = header] { flat_table(text); }, IsRefused(cause)) << header;
  }
}

TEST(NoiseText, ATitleAboutNoiseIsNotTheHeader) {
  EXPECT_EQ(flat_table("Frequency scan;magnetic noise\nf;psd"), (NoiseTable{{1, 2}, {3, 3}}));
}

TEST(NoiseText, AFieldIsConvertedWithTheRatioThatTheNoteNames) {
  std::vector<std::string> notes;
  const auto read = [&](const char* unit, double gamma) {
    return read_noise_file(fmt::format("f,psd ({})\n1,3\n2,3\n", unit), "", gamma, notes);
  };
  EXPECT_DOUBLE_EQ(read("uT^2/Hz", 4e7).densities_hz2_per_hz[0], 3 * 40 * 40);
  EXPECT_THAT(notes, testing::ElementsAre(testing::HasSubstr("gamma = 40MHz/T")));
  EXPECT_THAT([&] { read("Hz^2/Hz", 4e7); }, IsRefused("leave out --gamma"));
  EXPECT_THAT([&] { read("T^2/Hz", 0); }, IsRefused("gamma_hz_per_t is 0"));
  EXPECT_THAT([&] { read("T^2/Hz", 1e20); }, IsRefused("past the limit"));
}

}  // namespace
}  // namespace baht
