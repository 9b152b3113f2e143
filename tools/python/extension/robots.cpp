#include <mutex>

#include "bindings.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/stages/urdf/model_json.hpp"
#include "bubblecover/stages/urdf/urdf.hpp"

namespace bubblecover::python {
namespace {

// The model and its base as JSON, and its meshes.
nb::tuple describe_model(const RobotModel& model) {
  MeshList meshes;
  const std::string text = compact(model_as_json(model, meshes));
  nb::list arrays;
  for (const Reals& mesh : meshes.meshes()) arrays.append(to_array(mesh, {mesh.size() / 9, 3, 3}));
  return nb::make_tuple(text, compact(matrix_as_json(model.base)), arrays);
}

class RobotHandle {
 public:
  explicit RobotHandle(const std::string& text) {
    Json options = parse_json(text, "load_robot");
    limits_ =
        read_stage<Limits>(options.value("limits", Json::object()), "load_robot", "limits").input;
    options.erase("limits");
    stage_ = read_stage<UrdfStage>(options, "load_robot");
    const nb::gil_scoped_release unlocked;
    model_ = with_padding(stage_.read_problem(make_site()).model, stage_.padding());
    // A scene or a request may settle these, so they wait until the robot is placed.
    warnings_.resize(warnings_.size() - model_.warnings.size());
  }

  nb::tuple model() const { return describe_model(model_); }

  std::vector<std::string> take_warnings() {
    const nb::gil_scoped_release unlocked;
    const std::scoped_lock lock(mutex_);
    return std::exchange(warnings_, {});
  }

  /// `map` is null for a field that comes with none. Otherwise `fit` made `field` of it.
  FieldHandle place(const FieldHandle& field, const MapHandle* map, const std::string& fit,
                    const std::optional<std::filesystem::path>& request) {
    const auto* given = std::get_if<FieldPointer<3>>(&field.field);
    if (given == nullptr || field.robot)
      throw InputError("a robot from a URDF needs a 3D map, or the field of one");
    const nb::gil_scoped_release unlocked;
    const std::scoped_lock lock(mutex_);
    MapField world = *given;
    RobotSite site = make_site();
    site.exact = map != nullptr ? map->exact : world;
    site.queries = request.value_or("");
    if (map != nullptr) site.scene = map->file.moveit;
    if (map != nullptr && map->lacks_walls) {
      site.set_bounds = [&](const Box<3>& bounds) {
        Map<3> bounded = std::get<Map<3>>(map->file.map);
        bounded.bounds = bounds;
        const auto exact = std::get<FieldPointer<3>>(exact_field_of(bounded));
        world = read_stage<FitStage>(parse_json(fit, "field"), "field").run<3>({bounded, exact});
        return MapField(exact);
      };
    }
    const std::shared_ptr<const Robot> robot = stage_.place(site);
    if (request && !robot->requested_query())
      throw InputError(request->string() + " is missing, or not a MoveIt request in YAML");
    return {robot->space(world), robot, world};
  }

 private:
  RobotSite make_site() {
    const auto keep = [this](const std::string& line) {
      warnings_.push_back(line.substr(line.find(' ') + 1));
    };
    return {.log = keep, .cache = cache_, .limits = limits_};
  }

  UrdfStage stage_;
  InputLimits limits_;
  RobotModel model_;
  std::mutex mutex_;
  RobotCache cache_;
  std::vector<std::string> warnings_;
};

std::optional<std::pair<Reals, Reals>> requested_ends(const FieldHandle& space) {
  const auto query = space.robot->requested_query();
  if (!query) return std::nullopt;
  return std::pair(Reals(query->start.begin(), query->start.end()),
                   Reals(query->goal.begin(), query->goal.end()));
}

double audit_motion(const FieldHandle& space, const InputArray<3>& points) {
  const Trajectory trajectory = to_curve(points);
  const nb::gil_scoped_release unlocked;
  return space.robot->least_distance(trajectory, MetricsStage().clearance_tolerance);
}

}  // namespace

void bind_robots(nb::module_& core) {
  nb::class_<RobotHandle>(core, "Robot")
      .def(nb::init<const std::string&>())
      .def("model", &RobotHandle::model)
      .def("take_warnings", &RobotHandle::take_warnings)
      .def("place", &RobotHandle::place, nb::arg("field"), nb::arg("map").none(), nb::arg("fit"),
           nb::arg("request").none());
  // These take only a field from `place`.
  core.def("model_of",
           [](const FieldHandle& space) { return describe_model(*space.robot->model()); });
  core.def("requested_ends", requested_ends);
  core.def("audit_motion", audit_motion);
  core.def("explain_collision", [](const FieldHandle& space, const Reals& pose) {
    return space.robot->explain_collision(space.world, pose);
  });
}

}  // namespace bubblecover::python
