#include <gmock/gmock.h>

#include "baht/core/formats/sequence_text.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

Sequence read_table(std::string_view text) { return read_sequence_file(text, ""); }

TEST(FrameTable, ReadsTheSameHoweverItWasSaved) {
  const Sequence expected = {Frame{{0, 0, 1}, {0, 250e-9}}, Frame{{-0.5, 2, 0}, {0, 1.5e-6}}};
  for (const char* text : {
           "x,y,z,length_s\n0,0,1,2.5e-7\n-0.5,2,0,1.5e-6\n",
           "x,y,z,duration\r\n0,0,1,2.5e-7\r\n−0.5,2,0,1.5 µs",
           "sep=;\nLength [µs];X;Y;Z\n0,25;0;0;1\n1,500;-0,5;2;0\n",
           "Frames in x y z\n\n,x,,y,z,length/ns,\n,0,,0,1,250,\n,,,,,,\n,-.5,,+2,0,1500,\n",
           "# x y z length (ns)\n0  0 1 250 # first\n# second\n  -0.5\t2 0 1.5 us\n",
           "# x, y, z, length\nx\ty\tz\tlength\n0\t0\t1\t250ns\n-0,5\t2\t0\t1,5us\n",
           "\"x\",\"y\",\"z\",\"length\n(ns)\"\n\"0\",0,1,250\n\"-0,5\",2,0,1500\n",
           "pulses\tx\ty\tz\tlength ns\n\t0\t0\t1\t250\n90x 90y\t-0.5\t2\t0\t1500\n",
           ",x,y,z,length_ns\n0,0,0,1,250\n1,-0.5,2,0,1500\n",
       }) {
    EXPECT_EQ(read_table(text), expected) << text;
  }
}

TEST(FrameTable, ReadsFrequenciesTausAndSignals) {
  const Sequence expected = {Frame{{1e3, 2e6, 3}, {2, 0}, Components{0, 0, -1}, true},
                             Frame{{0, 0, 5e3}, {1, 0}, std::nullopt, true}};
  EXPECT_EQ(read_table("x (kHz),y [MHz],z_hz,length,Signal X,signal_y,signal_z\n"
                       "1,2,3,2tau,0,0,-1\n0,0,5kHz,τ\n"),
            expected);
}

TEST(FrameTable, ReadsWhatTheFramesCommandWrites) {
  const Sequence expected = {Frame{{0, 0, 1}, {1, 0}}, Frame{{0, 1, 0}, {2, 0}}};
  EXPECT_EQ(read_table("frame,pulses,start_taus,length_taus,axis,x,y,z,sign\n1,,0,1,+z,0,0,1,1\n"
                       "2,90x,1,2,+y,0,1,0,1\n3,90-x,3,0,+z,0,0,1,0\n"),
            expected);
}

TEST(FrameTable, ReadsAnAxisThatWasGuardedFromOrTakenForAFormula) {
  const Sequence expected = {Frame{{0, 0, -1}, {1, 0}}};
  for (const std::string axis : {"'-z", "\"'-z\"", "=-z", "#NAME?"}) {
    EXPECT_EQ(read_table("pulses,length,axis,x,y,z\n'-180x,tau," + axis + ",0,0,-1\n"), expected)
        << axis;
  }
}

TEST(FrameTable, LeavesNotationWithATableLikeCommentAlone) {
  EXPECT_EQ(read_table("# x y z length\n90x 90y 90z 1us"), read_sequence("90x 90y 90z 1us"));
}

TEST(FrameTable, RefusalsNameTheCause) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"x,y,z,length,phase\n0,0,1,1us,0", "line 1: 'phase' is not known"},
           {"x,y,length\n0,0,1us", "the column z is missing"},
           {"x,y,z,length,signal_x\n0,0,1,1us,1", "the column signal_y is missing"},
           {"x,y,z,length,duration\n0,0,1,1us,1us", "'length' and 'duration' give the same thing"},
           {"x,y,z,length\n", "no rows"},
           {"x,y,z,length\n0,0,1,0", "every frame has length 0"},
           {"x,y,z,length\n\n0,,1,1us", "line 3: 'y' is empty"},
           {"x,y,z,length\n#REF!,0,1,1us", "'x' is '#REF!'"},
           {"x,y,z,length\n0,0,nan,1us", "'z' is 'nan'"},
           {"x,y,z,length\n0,0,1,2", "'length' is '2'; give it a unit"},
           {"x,y,z,length\n0,0,1,-1us", "cannot be negative"},
           {"x,y,z,length\n0,0,1,2tau+1us", "write one number"},
           {"x_hz,y,z,length\n1,0,1,1us", "'z' is '1'; other fields are frequencies"},
           {"x (mT),y,z,length\n1,0,1,1us", "the unit 'mT'"},
           {"x,y,z,length\n0,0,1,0,5us", "line 2 has 5 cells"},
           {"x,y,z,length\n0,0,\"1,1us", "line 2 opens a quote"},
           {"x,y,z,length_ns\n0,0,1,\"1,250\"", "thousands"},
           {"x;y;z;length_ns\n0;0;0,5;1.250", "thousands"},
           {"0,0,1,1us\nx,y,z,length\n0,0,1,1us", "numbers above the header"},
           {"x,y,z,length,axis\n0,0,1,1us,-z", "'axis' is '-z'"},
           {"x,y,z,length,axis\n0,0,1,1us,'-z", "do not point that way"},
           {"x,y,z,length,start\n0,0,1,1us,0\n0,0,1,1us,2us", "line 3: 'start' is '2us'"},
           {"x,y,z,length,sign\n0,0,1,1us,2", "'sign' is '2'"},
       }) {
    EXPECT_THAT(refusal_of([&] { read_table(text); }), testing::HasSubstr(message));
  }
  EXPECT_THAT(refusal_of([] {
                read_sequence_file("x,y,z,length\n0,0,1,tau\n0,0,1,tau", "", {.steps = 1});
              }),
              testing::HasSubstr("limit of 1 rows"));
}

TEST(FrameTable, AFieldMayBeAnAngularFrequency) {
  for (const char* text :
       {"x,y,z,length\n0,0,2pi*1MHz,1us", "x,y,z (rad/us),length\n0,0,6.283185307179586,1us"}) {
    const Frame frame = std::get<Frame>(read_sequence_file(text, "").at(0));
    EXPECT_TRUE(frame.in_hz) << text;
    EXPECT_NEAR(frame.field[2], 1e6, 1e-8) << text;
  }
}

}  // namespace
}  // namespace baht
