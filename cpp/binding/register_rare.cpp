#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "rare/annealing.hpp"
#include "rare/light_errors.hpp"
#include "rare/shells.hpp"
#include "segment.hpp"

namespace polarspectrum::binding {
namespace {

using PythonLead = std::pair<std::vector<int>, double>;
using PythonShell = std::tuple<int, double, py::bytes>;

std::vector<Shell> shells_from_python(const std::vector<PythonShell>& given,
                                      const SharedSegment& segment) {
  std::vector<Shell> shells;
  shells.reserve(given.size());
  for (const auto& [weight, count, sample] : given) {
    shells.push_back({weight, count, matrix_from_python(sample, segment.segment->code.size())});
  }
  return shells;
}

Guarded<Job> annealing_job(const SharedSegment& segment, std::int64_t list_size,
                           std::vector<double> amplitudes, bool examines, std::uint64_t stream,
                           Frame first, Frame end, double start, int light_weight,
                           const std::optional<PythonLead>& lead,
                           const std::vector<PythonLead>& others, int frames, int draws,
                           double sweeps, double weight, double least_rate, int failing_weight,
                           const std::vector<PythonShell>& shells, std::int64_t crc_paths,
                           bool shortcut, std::string simd) {
  Annealing annealing{{segment.segment, list_size, crc_paths, shortcut, std::move(simd)},
                      {light_weight, {}, {}, failing_weight, shells_from_python(shells, segment)},
                      start,
                      std::move(amplitudes),
                      examines,
                      frames,
                      draws,
                      sweeps,
                      weight,
                      least_rate};
  if (lead) annealing.errors.with = {lead->first, lead->second};
  for (const auto& [bits, margin] : others) annealing.errors.without.push_back({bits, margin});
  return {runs_job(annealing_runs(std::move(annealing)), stream, {first, end})};
}

Guarded<Job> light_errors_job(const SharedSegment& segment, std::int64_t list_size,
                              std::vector<double> amplitudes, bool examines, std::uint64_t stream,
                              Frame first, Frame end, const std::vector<PythonShell>& shells,
                              int frames, bool fails, std::int64_t crc_paths, bool shortcut,
                              std::string simd) {
  LightErrors errors{{segment.segment, list_size, crc_paths, shortcut, std::move(simd)},
                     shells_from_python(shells, segment),
                     std::move(amplitudes),
                     examines,
                     frames,
                     fails};
  return {runs_job(light_error_runs(std::move(errors)), stream, {first, end})};
}

py::tuple shells_of(const Form& form, int above, int w_end, double work, int sample,
                    std::uint64_t seed) {
  const Listing listing =
      without_gil([&] { return list_shells(form, above, w_end, work, sample, seed); });
  std::vector<PythonShell> shells;
  shells.reserve(listing.shells.size());
  for (const Shell& shell : listing.shells) {
    shells.emplace_back(shell.weight, shell.count, to_python(shell.sample));
  }
  return py::make_tuple(shells, listing.is_whole, listing.work);
}

// Of each bit that the decoder searches.
std::map<int, int> searched_distances(const SharedSegment& segment) {
  const SearchedCode& code = segment.segment->code;
  const std::vector<int> all = coset_distances(code.copies());
  std::map<int, int> distances;
  for (int i = 0; i < code.size(); ++i) {
    if (code.row_at(i) >= 0) distances[i] = all[i];
  }
  return distances;
}

}  // namespace

void register_rare(py::module_& module) {
  using py::literals::operator""_a;
  module.attr("RATE_BITS") = kRateBits;
  module.def("annealing_job", &annealing_job, "segment"_a, "list_size"_a, "amplitudes"_a,
             "examines"_a, "stream"_a, "first"_a, "end"_a, py::kw_only(), "start"_a,
             "light_weight"_a, "lead"_a, "other_leads"_a, "frames"_a, "draws"_a, "sweeps"_a,
             "weight"_a, "least_rate"_a, "failing_weight"_a = 0,
             "shells"_a = std::vector<PythonShell>{}, "crc_paths"_a = kAllPaths,
             "shortcut"_a = true, "simd"_a = "");
  module.def("light_errors_job", &light_errors_job, "segment"_a, "list_size"_a, "amplitudes"_a,
             "examines"_a, "stream"_a, "first"_a, "end"_a, py::kw_only(), "shells"_a, "frames"_a,
             "fails"_a = false, "crc_paths"_a = kAllPaths, "shortcut"_a = true, "simd"_a = "");
  module.def("list_shells", &shells_of, "form"_a, "above"_a, "w_end"_a, "work"_a, "sample"_a,
             "seed"_a);
  module.def("searched_distances", &searched_distances, "segment"_a);
  module.def("thermodynamic_length", &thermodynamic_length);
}

}  // namespace polarspectrum::binding
