#include <gmock/gmock.h>

#include "baht/core/base/text.h"
#include "baht/core/base/units.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

double seconds(std::string_view text) { return parse_value(text, Quantity::kTime, "tau"); }
double hertz(std::string_view text) { return parse_value(text, Quantity::kFrequency, "detuning"); }
auto times(std::string_view text) { return parse_values(text, Quantity::kTime, "tau"); }

TEST(Units, EverySpellingOfATimeGivesTheNearestDouble) {
  for (const char* text : {"3.3us", "3.3 µs", "3.3μs", "3300NS", "3.3e-6", "+.0033 msec",
                           " 33e5ps ", "3.3\u00A0us", "3.3E−6 sec"}) {
    EXPECT_EQ(seconds(text), 3.3e-6) << text;
  }
}

TEST(Units, OnlyTheExactSpellingIsMillihertz) {
  EXPECT_EQ(hertz("1mhz"), 1e6);
  EXPECT_EQ(hertz("1000 kHz"), 1e6);
  EXPECT_EQ(hertz("−2.87GHZ"), -2.87e9);
  EXPECT_EQ(hertz("1mHz"), 1e-3);
}

TEST(Units, APureNumberMayBeAPercentage) {
  EXPECT_EQ(parse_value("7 %", Quantity::kPureNumber, "error"), 0.07);
}

TEST(Units, AUnitAtTheEndHoldsForAll) {
  EXPECT_THAT(std::get<1>(times("1,5us")), ElementsAre(1e-6, 5e-6));
  EXPECT_THAT(std::get<1>(times("1ns, 2us,0,3e-3")), ElementsAre(1e-9, 2e-6, 0, 3e-3));
  EXPECT_THAT(std::get<Range>(times("1..5us/9")), testing::FieldsAre(1e-6, 5e-6, 9, false));
  EXPECT_THAT(std::get<Range>(times("1ns .. 1ms / 1e3 LOG")),
              testing::FieldsAre(1e-9, 1e-3, 1000, true));
}

TEST(Units, ARefusalNamesTheFieldTheValueAndTheCause) {
  for (const auto& bad :
       std::vector<std::pair<std::string, std::string>>{{"nan", "finite"},
                                                        {"-Inf", "finite"},
                                                        {"1e999", "finite"},
                                                        {"1e-320ps", "finite"},
                                                        {"1e99999999999999999999", "finite"},
                                                        {"1MHz", "is a frequency"},
                                                        {"5%", "unit"},
                                                        {"", "missing"},
                                                        {"1us,", "missing"},
                                                        {"0x10", "unit"},
                                                        {"1,000ns", "thousands"},
                                                        {"1us,2", "no unit"},
                                                        {"1ns,2,3us", "no unit"},
                                                        {"0..1us", "count"},
                                                        {"0..1us/0", "count"},
                                                        {"0..1us/2.5", "count"},
                                                        {"0..1us/-3", "count"},
                                                        {"0..1us/1e30", "limit"},
                                                        {"0...5us/3", "two dots"},
                                                        {"0,5..1us/3", "comma"}}) {
    EXPECT_THAT(refusal_of([&] { times(bad.first); }),
                AllOf(HasSubstr("tau " + quote(bad.first)), HasSubstr(bad.second)));
  }
}

TEST(Units, ValuesAreShownWithThePrefixOfTheRoundedValue) {
  EXPECT_EQ(format_value(1.5e-6, "s"), "1.5 µs");
  EXPECT_EQ(format_value(-999'999.9, "Hz"), "-1 MHz");
  EXPECT_EQ(format_value(123'456, "Hz", 2), "120 kHz");
  EXPECT_EQ(format_value(-0.0, "Hz"), "0 Hz");
  EXPECT_EQ(format_value(3600, "s"), "3600 s");
  EXPECT_EQ(format_value(1e-30, "s"), "1e-30 s");
  EXPECT_EQ(format_value(0.25, ""), "0.25");
}

TEST(Quote, EscapesWhatCouldBreakALog) {
  EXPECT_EQ(quote("µ\n\x1b[0m\xff\xed\xa0\x80\u2028"), R"('µ\n\x1b[0m\xff\xed\xa0\x80\u2028')");
}

TEST(Quote, CutsBetweenCharacters) { EXPECT_EQ(quote("τττ", 3), "'ττ…'"); }

TEST(Text, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes : {"1 µs\n"s, "\xEF\xBB\xBF\x31 µs\r\n"s, "1\xA0\xB5s\r\x1A"s,
                                   "\xFF\xFE\x31\0 \0\xB5\0s\0\n\0"s, "1\0 \0\xB5\0s\0\n\0"s,
                                   "\0\x31\0 \0\xB5\0s\0\n"s, "\xFE\xFF\0\x31\0 \0\xB5\0s\0\n"s,
                                   "\xFF\xFE\0\0\x31\0\0\0 \0\0\0\xB5\0\0\0s\0\0\0\n\0\0\0"s,
                                   "\0\0\0\x31\0\0\0 \0\0\0\xB5\0\0\0s\0\0\0\n"s}) {
    EXPECT_EQ(decode_text(bytes), "1 µs\n") << quote(bytes);
  }
}

TEST(Text, ALongFileIsConvertedWhole) {
  EXPECT_EQ(decode_text(std::string(50'000, '\x96')).size(), 50'000 * "–"s.size());
}

TEST(Text, WhatIsNotTextIsRefused) {
  EXPECT_THAT(refusal_of([] { decode_text("\x7F\x45LF\x02\x01\0\0"s); }), HasSubstr("binary"));
  EXPECT_THAT(refusal_of([] { decode_text("PK\x03\x04"); }), HasSubstr("spreadsheet"));
  EXPECT_THAT(refusal_of([] { decode_text("\xFF\xFEt\0\n\0u"s); }),
              HasSubstr("line 2 is not valid UTF-16LE"));
}

}  // namespace
}  // namespace baht
