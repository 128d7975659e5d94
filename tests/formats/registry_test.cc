#include "baht/core/formats/registry.h"

#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/sequence_text.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

using namespace std::string_literals;

constexpr std::string_view kShapeLabels =
    "##TITLE= ramp\n##JCAMP-DX= 5.00 Bruker JCAMP library\n##DATA TYPE= Shape Data\n"
    "##$SHAPE_PARAMETERS= Type: Ramp ; Phase 0\n##NPOINTS= 4\n##XYPOINTS= (XY..XY)\n";

std::string rows_of(std::string_view row, int count) {
  std::string text;
  while (count-- > 0) text += row;
  return text;
}

std::string why_file_is_refused(const std::string& bytes) {
  return refusal_of([&] { read_sequence_file(bytes, "file"); });
}

std::string_view format_name_of(const std::string& bytes) {
  SequenceFile file(bytes, {});
  return readable_format_of(file).name;
}

TEST(Registry, KnowsEachFormatThatItReadsByItsContent) {
  for (const auto& [bytes, name] : std::vector<std::pair<std::string, std::string_view>>{
           {"xy8\n", "notation"},
           {"X Y Z\n", "notation"},
           {"# angle phase\ntau 180x tau\n", "notation"},
           {"# angle axis width\npi/2 x 20ns\n", "table of steps"},
           {"angle (deg),wait (ns)\n90,5\n", "table of steps"},
           {"OPENQASM 3.0;\nqubit q;\nx q;\n", "OpenQASM"},
           {"{\"duration\": [1e-6]}", "Open Controls"},
           {"amplitude_x,amplitude_y,detuning,duration,maximum_rabi_rate\n", "Open Controls"},
           {"Fx,Fy,Fz,duration\n0,0,1,1\n", "frame matrix"},
           {"0,0,1,1\n0,1,0,1\n", "frame matrix"},
           {"x,y,z,length\n0,0,1,1us\n", "table of frames"}}) {
    EXPECT_EQ(format_name_of(bytes), name) << bytes;
  }
}

TEST(Registry, RefusesAnInstrumentsFileByItsFormatsName) {
  const std::string shape =
      std::string(kShapeLabels) + rows_of("5.0E01, 9.0E01\n", 40) + "##END=\n";
  for (const auto& [bytes, name] : std::vector<std::pair<std::string, std::string>>{
           {shape, "Bruker shape"},
           {"\xEF\xBB\xBF##TITLE= a\r\n##JCAMPDX= 5.0\r\n$$ b\r\n##XYPOINTS= (XY..XY)\r\n1, 0\r\n",
            "Bruker shape"},
           {"from qm.qua import *\n\nwith program() as prog:\n    wait(4)\n", "QUA script"},
           {"\x80\x03"s + "clogic.pulsed.pulse_objects\nPulseBlock\n", "Qudi pulse block"},
           {"\x80\x04\x95\x37\x02\0\0\0\0\0\0\x8C\x1Fqudi.logic.pulsed.pulse_objects"s,
            "Qudi pulse block"},
           {"#Saved Data from the class pulsed_measurement_logic on 1.1.2025\n1e-9\t1\t0.1\n",
            "Qudi measurement"},
           {"# [General]\n# [Metadata]\n# number of laser pulses=1\n1e-9\t1\t0.1\n",
            "Qudi measurement"},
           {"[(1000, 0, 0, 0), (20, 16, 0, -5)]", "Pulse Streamer"},
           {"[\n  [\n    976,\n    0,\n    -1,\n    0\n  ]\n]", "Pulse Streamer"},
           {"duration_ns,digital,analog0,analog1\n3000,128,0,0\n", "Pulse Streamer"},
           {"time (ns),I,Q\n0,0,0\n4,0.5,0\n", "sampled I/Q"},
           {rows_of("8192,8192\n", 1000), "two columns of numbers"},
           {"\x93NUMPY\x01\0v\0{'descr': '<c16'}"s, "NumPy array"}}) {
    EXPECT_THAT(why_file_is_refused(bytes),
                testing::AllOf(testing::HasSubstr("'file': its format is " + name),
                               testing::HasSubstr("notation, OpenQASM, Open Controls")));
  }
}

TEST(Registry, DoesNotTakeABrukerShapeOfFourPointsForAFrameMatrix) {
  const std::string points = "1, 0\n0, 0\n0, 1\n100, 90\n";
  const std::string labels = "##TITLE= a\n##JCAMP-DX= 5.00\n##XYPOINTS= (XY..XY)\n";
  EXPECT_EQ(format_name_of(points), "frame matrix");
  EXPECT_THAT(why_file_is_refused(labels + points), testing::HasSubstr("Bruker shape"));
}

TEST(Registry, AnInstrumentsHeaderInCommentsLeavesNotationAlone) {
  EXPECT_EQ(read_sequence_file(std::string(kShapeLabels) + "tau 180x tau", ""),
            parse_notation("tau 180x tau"));
  EXPECT_THAT(why_file_is_refused("# I Q\n# duration digital\ntau 180q"),
              testing::HasSubstr("line 3, column 5"));
  EXPECT_THAT(why_file_is_refused("[[1, 0, 0, 1], [0, 1, 0, 1]]"),
              testing::HasSubstr("line 1, column 1"));
}

TEST(Registry, ReadsBackWhatEachWriterWrites) {
  for (const SequenceFormat& format : sequence_formats()) {
    if (format.write.lines == nullptr) continue;
    const Sequence steps = parse_notation(
        format.write.ideal_pulses_only ? "250ns 180y 1us" : "250ns 20ns~25MHz@y 1us");
    std::string text;
    for (const std::string& line : format.write.lines(steps)) text += line + '\n';
    EXPECT_EQ(format_name_of(text), format.name);
    EXPECT_EQ(read_sequence_file(text, ""), steps) << format.name;
    EXPECT_EQ(&writable_format_named(format.name), &format);
  }
  EXPECT_THAT(refusal_of([] { writable_format_named("frame matrix"); }),
              testing::HasSubstr("does not write the format 'frame matrix'"));
}

}  // namespace
}  // namespace baht
