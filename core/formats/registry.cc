#include "baht/core/formats/registry.h"

#include <algorithm>
#include <array>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/formats/instruments/bruker_shape.h"
#include "baht/core/formats/instruments/pulse_streamer.h"
#include "baht/core/formats/instruments/qua_script.h"
#include "baht/core/formats/instruments/qudi.h"
#include "baht/core/formats/instruments/sampled_iq.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/open_controls/reader.h"
#include "baht/core/formats/open_controls/writer.h"
#include "baht/core/formats/qasm/reader.h"
#include "baht/core/formats/qasm/writer.h"
#include "baht/core/formats/tables/frame_matrix.h"
#include "baht/core/formats/tables/frame_table.h"
#include "baht/core/formats/tables/step_table.h"

namespace baht {
namespace {

// These fit a function of a file's bytes, or of its text, into a row.

template <auto kSniff>
bool sniff_bytes(SequenceFile& file) {
  return kSniff(file.bytes());
}

template <auto kSniff>
bool sniff_text(SequenceFile& file) {
  return kSniff(file.text());
}

template <auto kRead>
Sequence read_text(SequenceFile& file) {
  return kRead(file.text(), file.limits());
}

constexpr auto kSequenceFormats = std::to_array<SequenceFormat>({
    // Binary files come first, because asking for their text refuses them.
    {"Qudi pulse block or ensemble", sniff_bytes<is_qudi_pulse_object>},
    {"NumPy array", sniff_bytes<is_numpy_array>},

    // Notation comes before the other texts, because a comment in it may look like their headers.
    {"table of steps", is_step_table_behind_comment, read_text<read_step_table>},
    {.name = "notation",
     .sniff = [](SequenceFile& file) { return file.notation() != nullptr; },
     .read = [](SequenceFile& file) { return std::move(file.notation()->steps); },
     .write = {.lines = to_notation_lines, .symbolic = true}},

    // Texts with a signature.
    {.name = "OpenQASM",
     .sniff = sniff_text<is_qasm>,
     .read = [](SequenceFile& file) { return read_qasm(file.text(), file.dt_s(), file.limits()); },
     .write = {.lines = to_qasm, .ideal_pulses_only = true},
     .takes_dt = true},
    {"Bruker shape", sniff_text<is_bruker_shape>},
    {"QUA script", sniff_text<is_qua_script>},

    // Tables that are known by their header.
    {"Open Controls",
     sniff_text<is_open_controls>,
     read_text<read_open_controls>,
     {to_open_controls}},
    {"frame matrix", sniff_text<is_frame_matrix>, read_text<read_frame_matrix>},
    {"table of frames", sniff_text<is_frame_table>, read_text<read_frame_table>},
    {"table of steps", sniff_text<is_step_table>, read_text<read_step_table>},
    {"Qudi measurement", sniff_text<is_qudi_measurement>},
    {"Pulse Streamer sequence", sniff_text<is_pulse_streamer_sequence>},
    {"sampled I/Q", sniff_text<is_iq_table>},

    // Bare numbers, which are known only by how they are laid out.
    {"two columns of numbers, such as sampled I/Q", sniff_text<is_two_bare_columns>},
    {"frame matrix", may_be_headless_frame_matrix, read_headless_frame_matrix},
});

std::string names_of_readable_formats() {
  std::string names;
  for (const SequenceFormat& format : kSequenceFormats) {
    const bool listed =
        &*std::ranges::find(kSequenceFormats, format.name, &SequenceFormat::name) != &format;
    if (format.read == nullptr || listed) continue;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", format.name);
  }
  return names;
}

}  // namespace

std::span<const SequenceFormat> sequence_formats() { return kSequenceFormats; }

const SequenceFormat& readable_format_of(SequenceFile& file) {
  for (const SequenceFormat& format : kSequenceFormats) {
    if (!format.sniff(file)) continue;
    if (format.read != nullptr) return format;
    refuse("its format is {}, which baht does not read as a sequence; it reads these: {}",
           format.name, names_of_readable_formats());
  }
  file.refuse_as_notation();
}

const SequenceFormat& writable_format_named(std::string_view name) {
  for (const SequenceFormat& format : kSequenceFormats) {
    if (format.name == name && format.write.lines != nullptr) return format;
  }
  refuse("baht does not write the format {}", quote(name));
}

}  // namespace baht
