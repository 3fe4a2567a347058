#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "binding.hpp"
#include "decode/list_decoder.hpp"
#include "decode/simulation_job.hpp"
#include "segment.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::binding {
namespace {

SharedSegment make_segment(const py::bytes& message_rows, const py::bytes& crc_rows,
                           const std::vector<int>& copies, bool is_matrix) {
  sent_length(copies);  // which checks them
  const BitMatrix message = matrix_from_python(message_rows, static_cast<int>(copies.size()));
  const BitMatrix crc = matrix_from_python(crc_rows, static_cast<int>(copies.size()));
  return {without_gil(
      [&] { return std::make_shared<Segment>(SearchedCode(message, crc, copies, is_matrix)); })};
}

// Each message is followed by a bit that says whether it passed the CRC.
BitMatrix decoded_messages(const SearchedCode& code, std::string_view frames, int list_size) {
  constexpr double kCertain = ListDecoder<double>::kCertain;
  ListDecoder<double> decoder(code, list_size, Ties::kFill);
  std::vector<double> llrs(code.size());
  BitMatrix messages(0, code.dimension() + 1);
  for (const std::size_t bytes = sizeof(double) * llrs.size(); !frames.empty();
       frames.remove_prefix(bytes)) {
    if (frames.size() < bytes) throw std::invalid_argument("the LLRs are not whole frames");
    check_interrupt();
    std::memcpy(llrs.data(), frames.data(), bytes);
    for (double& llr : llrs) {
      if (std::isnan(llr)) throw std::invalid_argument("an LLR is NaN");
      llr = std::clamp(llr, -kCertain, kCertain);
    }
    const Decoded decoded = decoder.decode(llrs.data());
    const std::vector<Limb> message = code.message_of(decoded.u);
    Limb* row = messages.add_row();
    std::copy(message.begin(), message.end(), row);
    if (decoded.is_valid) flip_bit(row, code.dimension());
  }
  return messages;
}

py::tuple drawn_llrs(const std::vector<int>& copies, double sigma, std::uint64_t stream,
                     int batches, const std::string& simd) {
  constexpr std::int64_t kMostRows = 1 << 20;
  sent_length(copies);
  if (batches < 1 || batches * static_cast<std::int64_t>(copies.size()) > kMostRows) {
    throw std::invalid_argument("cannot draw " + std::to_string(batches) + " batches at once");
  }
  const Channel channel(copies, sigma, stream);
  const auto& kernels = kernels_named<DecodeKernels>(simd);
  std::vector<LaneRow> llrs(batches * copies.size());
  for (int k = 0; k < batches; ++k)
    channel.draw(kernels, Frame{k} * kRowLanes, &llrs[k * copies.size()]);
  const py::bytes data(reinterpret_cast<const char*>(llrs.data()), sizeof(LaneRow) * llrs.size());
  return py::make_tuple(data, channel.steps_per_sigma());
}

}  // namespace

void register_decoding(py::module_& module) {
  using py::literals::operator""_a;
  module.attr("MAX_FRAMES") = kMostFrames;
  module.attr("MAX_LIST_CELLS") = kMostListCells;
  py::class_<SharedSegment>(module, "Segment", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init(&make_segment), "message_rows"_a, "crc_rows"_a, "copies"_a,
           "is_matrix"_a = false)
      .def_property_readonly(
          "dimension", [](const SharedSegment& self) { return self.segment->code.dimension(); })
      .def("decode", [](const SharedSegment& self, const py::bytes& llrs, std::int64_t list_size) {
        const SearchedCode& code = self.segment->code;
        const int paths = checked_list_size(code, list_size);
        const std::string_view frames = llrs;
        return to_python(without_gil([&] { return decoded_messages(code, frames, paths); }));
      });
  module.def(
      "simulation_job",
      [](const std::vector<SharedSegment>& segments, std::int64_t list_size, double sigma,
         std::uint64_t stream, Frame first, Frame end, Frame bin_frames, bool shortcut,
         bool rounded, int least_width, const std::string& simd) {
        Simulation simulation{{},         list_size, sigma,   stream,      first, end,
                              bin_frames, shortcut,  rounded, least_width, simd};
        for (const SharedSegment& each : segments) simulation.segments.push_back(each.segment);
        return Guarded<Job>{simulation_job(simulation)};
      },
      "segments"_a, "list_size"_a, "sigma"_a, "stream"_a, "first"_a, "end"_a, "bin_frames"_a,
      py::kw_only(), "shortcut"_a = true, "rounded"_a = true,
      "least_width"_a = Simulation{}.least_width, "simd"_a = "");
  module.def("drawn_llrs", &drawn_llrs, "copies"_a, "sigma"_a, "stream"_a, "batches"_a,
             "simd"_a = "");
}

}  // namespace polarspectrum::binding
