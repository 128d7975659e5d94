#include "baht/core/formats/noise_text.h"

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
  EXPECT_THAT(run("f,psd (Hz/sqrt(Hz))\n1,1\n2,1\n"), IsRefused("'s.csv': line 1: the unit"));
  EXPECT_THAT(run("f (rad/s),psd\n1,1\n2,1\n"), IsRefused("the unit"));
  EXPECT_THAT(run("# omega, amplitude\n1,1\n2,1\n"), IsRefused("needs the header"));
  EXPECT_THAT(run("2,1\n1,1\n"), IsRefused("line 2"));
  EXPECT_THAT(run("f,psd\n1,-80\n2,-90\n"), IsRefused("line 2"));
}

}  // namespace
}  // namespace baht
