#include <fmt/format.h>

#include "bindings.hpp"
#include "bubblecover/cover/roadmap.hpp"
#include "bubblecover/stages/cover/cover.hpp"
#include "bubblecover/stages/custom/custom.hpp"
#include "task_handle.hpp"

namespace bubblecover::python {
namespace {

using OptionValue = std::variant<bool, std::int64_t, double, std::string, std::filesystem::path>;
using OptionValues = std::vector<std::pair<std::string, OptionValue>>;

// The registries outlive the interpreter, so they hold a function's name and not the function.
struct RegisteredFunction {
  std::string name;
  OptionValues values;

  void declare(OptionSet& options) {
    for (auto& [key, value] : values) {
      const std::string meaning = fmt::format("An option of {}.", name);
      if (auto* flag = std::get_if<bool>(&value)) options.flag(key, *flag, meaning);
      if (auto* count = std::get_if<std::int64_t>(&value)) options.number(key, *count, {}, meaning);
      if (auto* number = std::get_if<double>(&value)) options.number(key, *number, {}, meaning);
      if (auto* text = std::get_if<std::string>(&value)) options.text(key, *text, meaning);
      if (auto* path = std::get_if<std::filesystem::path>(&value))
        options.path(key, *path, meaning);
    }
  }

  template <class... Arguments>
  nb::object call(const char* caller, Arguments&&... arguments) const {
    return nb::module_::import_("bubblecover._extend")
        .attr(caller)(name, values, std::forward<Arguments>(arguments)...);
  }
};

class PythonFitter final : public Fitter {
 public:
  explicit PythonFitter(RegisteredFunction function) : function_(std::move(function)) {}

  void declare(OptionSet& options) override { function_.declare(options); }
  FieldPointer<2> fit(const FitInput<2>& input) const override { return fit_in(input); }
  FieldPointer<3> fit(const FitInput<3>& input) const override { return fit_in(input); }

 private:
  template <int Dim>
  FieldPointer<Dim> fit_in(const FitInput<Dim>& input) const {
    // A copy, since the function may keep it.
    MapHandle map{{}, input.exact};
    map.file.map = input.map;
    const nb::gil_scoped_acquire locked;
    const auto made = nb::cast<FieldHandle>(function_.call("make_field", std::move(map)));
    return std::get<FieldPointer<Dim>>(made.field);
  }

  RegisteredFunction function_;
};

class PythonSampler final : public Sampler {
 public:
  explicit PythonSampler(RegisteredFunction function) : function_(std::move(function)) {}

  void declare(OptionSet& options) override { function_.declare(options); }
  bool passes_through_budgets() const override { return true; }
  void grow(CoverBuilder<2>& builder, Random& random) const override { grow_in(builder, random); }
  void grow(CoverBuilder<3>& builder, Random& random) const override { grow_in(builder, random); }
  void grow(CoverBuilder<any_dimension>& builder, Random& random) const override {
    grow_in(builder, random);
  }

 private:
  template <int Dim>
  void grow_in(CoverBuilder<Dim>& builder, Random& random) const {
    const Cover<Dim>& cover = builder.cover();
    const std::array corners{cover[0].center, cover[1].center, builder.bounds().min,
                             builder.bounds().max};
    const nb::gil_scoped_acquire locked;
    const nb::object next_center =
        function_.call("begin_sampling", to_array<Dim>(corners, cover.dimension()), random.bits());
    Roadmap<Dim> roadmap(builder);
    Reals new_radii = cover.radii;
    while (builder.next_iteration()) {
      const auto center = nb::cast<std::optional<Reals>>(next_center(new_radii));
      if (!center) return builder.mark_exhausted();
      new_radii = {roadmap.place(Point<Dim>(*center))};
    }
  }

  RegisteredFunction function_;
};

class PythonPlanner final : public CustomMethod {
 public:
  explicit PythonPlanner(RegisteredFunction function) : function_(std::move(function)) {}

  void declare(OptionSet& options) override { function_.declare(options); }
  void plan(PlannerTask<2>& task, Random& random) const override { plan_in(task, random); }
  void plan(PlannerTask<3>& task, Random& random) const override { plan_in(task, random); }
  void plan(PlannerTask<any_dimension>& task, Random& random) const override {
    plan_in(task, random);
  }

 private:
  template <int Dim>
  void plan_in(PlannerTask<Dim>& task, Random& random) const {
    const Box<Dim>& bounds = task.field().bounds();
    const std::array corners{task.query().start, task.query().goal, bounds.min, bounds.max};
    const nb::gil_scoped_acquire locked;
    const nb::object object = nb::cast(TaskHandle(task));
    auto& handle = nb::cast<TaskHandle&>(object);
    try {
      function_.call("run_planner", object, to_array<Dim>(corners, bounds.dimension()),
                     task.robot_radius(), random.bits());
    } catch (...) {
      handle.close();
      throw;
    }
    if (const std::exception_ptr cause = handle.close()) std::rethrow_exception(cause);
  }

  RegisteredFunction function_;
};

template <class Own, auto Registry>
void register_method(const std::string& name, const OptionValues& defaults,
                     const std::string& summary, const std::string& revision) {
  const RegisteredFunction function{name, defaults};
  Registry().add(
      name, [function] { return std::make_shared<Own>(function); }, summary, revision);
}

// The names that a method's own options must not have.
template <class Stage>
std::vector<std::string> options_of_stage() {
  Stage stage;
  OptionSet options;
  stage.declare(options);
  std::vector<std::string> names{"revision"};
  for (const Option& option : options.options()) names.push_back(option.name);
  return names;
}

}  // namespace

void bind_methods(nb::module_& core) {
  core.def("register_field", register_method<PythonFitter, fitters>);
  core.def("register_sampler", register_method<PythonSampler, samplers>);
  core.def("register_planner", register_method<PythonPlanner, planners>);
  nb::class_<TaskHandle>(core, "Task")
      .def("distances", &TaskHandle::distances)
      .def("next_iteration", &TaskHandle::next_iteration)
      .def("submit_corners", &TaskHandle::submit_corners)
      .def("submit_curve", &TaskHandle::submit_curve);
  core.def("custom_options", options_of_stage<CustomPlanner>);
  core.def("fit_options", options_of_stage<FitStage>);
  core.def("cover_options", options_of_stage<CoverStage>);
}

}  // namespace bubblecover::python
