#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "binding.hpp"
#include "decode/list_decoder.hpp"
#include "decode/received_frames.hpp"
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

py::tuple decoded_frames(const SharedSegment& self, const py::buffer& llrs, std::vector<int> sent,
                         std::int64_t list_size, std::int64_t crc_paths, bool final_list,
                         int threads, std::string simd) {
  const py::buffer_info held = llrs.request();
  if (held.ndim != 1 || held.itemsize != 1 || (held.size > 1 && held.strides[0] != 1)) {
    throw std::invalid_argument("the LLRs are not one run of bytes");
  }
  const std::string_view bytes(static_cast<const char*>(held.ptr), held.size);
  const ReceivedFrames received{bytes,   std::move(sent), list_size, final_list,
                                threads, std::move(simd), crc_paths};
  const DecodedFrames decoded =
      without_gil([&] { return decode_frames(self.segment->code, received); });
  const py::bytes metrics(reinterpret_cast<const char*>(decoded.metrics.data()),
                          sizeof(double) * decoded.metrics.size());
  return py::make_tuple(to_python(decoded.messages), metrics);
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
      .def("final_paths",
           [](const SharedSegment& self, std::int64_t list_size) {
             return checked_list_size(self.segment->code, list_size);
           })
      .def("decode", &decoded_frames, "llrs"_a, "sent"_a, "list_size"_a, py::kw_only(),
           "crc_paths"_a = kAllPaths, "final_list"_a = false, "threads"_a = 1, "simd"_a = "");
  module.def(
      "simulation_job",
      [](const std::vector<SharedSegment>& segments, std::int64_t list_size, double sigma,
         std::uint64_t stream, Frame first, Frame end, Frame bin_frames, std::int64_t crc_paths,
         bool shortcut, bool rounded, int least_width, const std::string& simd) {
        Simulation simulation{{},  list_size,  crc_paths, sigma,   stream,      first,
                              end, bin_frames, shortcut,  rounded, least_width, simd};
        for (const SharedSegment& each : segments) simulation.segments.push_back(each.segment);
        return Guarded<Job>{simulation_job(simulation)};
      },
      "segments"_a, "list_size"_a, "sigma"_a, "stream"_a, "first"_a, "end"_a, "bin_frames"_a,
      py::kw_only(), "crc_paths"_a = kAllPaths, "shortcut"_a = true, "rounded"_a = true,
      "least_width"_a = Simulation{}.least_width, "simd"_a = "");
  module.def("drawn_llrs", &drawn_llrs, "copies"_a, "sigma"_a, "stream"_a, "batches"_a,
             "simd"_a = "");
}

}  // namespace polarspectrum::binding
