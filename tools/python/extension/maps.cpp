#include "bindings.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/metrics/clearance.hpp"

namespace bubblecover::python {
namespace {

// With `bytes`, the path is only a name for messages.
MapHandle read_map_file(const std::filesystem::path& path, const std::string& options,
                        const std::optional<nb::bytes>& bytes) {
  const std::string caller = bytes ? "map_from_array" : "load_map";
  Json ingest = parse_json(options, caller);
  const auto limits = read_stage<Limits>(ingest.value("limits", Json::object()), caller, "limits");
  ingest.erase("limits");
  ingest["path"] = "-";
  auto stage = read_stage<IngestStage>(ingest, caller);
  stage.path = path;
  std::string contents = bytes ? std::string(bytes->c_str(), bytes->size()) : "";

  const nb::gil_scoped_release unlocked;
  MapFile file =
      (bytes ? stage.parse(std::move(contents), limits.input) : stage.run(limits.input)).file;
  MapField exact = exact_field_of(file.map);
  const bool has_no_walls = lacks_walls(file, stage.read);
  return {std::move(file), std::move(exact), has_no_walls};
}

FieldHandle fit_field(const MapHandle& map, const std::string& options) {
  const auto stage = read_stage<FitStage>(parse_json(options, "field"), "field");
  const nb::gil_scoped_release unlocked;
  const auto fit = [&]<int Dim>(const FieldPointer<Dim>& exact) {
    return FieldHandle{stage.run<Dim>({std::get<Map<Dim>>(map.file.map), exact})};
  };
  return std::visit(fit, map.exact);
}

double least_distance_along(const MapHandle& map, const InputArray<3>& points) {
  const Trajectory trajectory = to_curve(points);
  const nb::gil_scoped_release unlocked;
  const auto audit = [&](const auto& exact) {
    return least_distance(*exact, trajectory, MetricsStage().clearance_tolerance);
  };
  return std::visit(audit, map.exact);
}

nb::object points_of(const MapHandle& handle) {
  return std::visit([]<int Dim>(const Map<Dim>& map) { return to_array<Dim>(map.points, Dim); },
                    handle.file.map);
}

}  // namespace

void bind_maps(nb::module_& core) {
  nb::class_<MapHandle>(core, "Map")
      .def_prop_ro("warnings", [](const MapHandle& map) { return map.file.warnings; })
      .def("points", points_of)
      .def("fit", fit_field)
      .def("least_distance", least_distance_along);
  core.def("read_map", read_map_file, nb::arg("path"), nb::arg("options"),
           nb::arg("contents").none());
}

}  // namespace bubblecover::python
