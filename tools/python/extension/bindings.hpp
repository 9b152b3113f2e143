#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <nlohmann/json.hpp>
#include <variant>

#include "bubblecover/pipeline/experiment/experiment.hpp"

// The module bubblecover._core. It is private: the package's Python files are the interface.
namespace bubblecover::python {

namespace nb = nanobind;

using Reals = std::vector<double>;

struct FieldHandle {
  AnyField field;
  /// Set if `field` is the space of this robot in `world`.
  std::shared_ptr<const Robot> robot{};
  MapField world{};
};

struct MapHandle {
  MapFile file;
  MapField exact;
  bool lacks_walls = false;
};

template <std::size_t Rank>
using InputArray = nb::ndarray<const double, nb::ndim<Rank>, nb::c_contig, nb::device::cpu>;

/// A numpy array that owns the values.
template <class Number>
nb::object to_array(std::vector<Number> values, std::initializer_list<std::size_t> shape) {
  auto* kept = new std::vector<Number>(std::move(values));
  const nb::capsule owner(
      kept, [](void* held) noexcept { delete static_cast<std::vector<Number>*>(held); });
  return nb::ndarray<nb::numpy, Number>(kept->data(), shape, owner).cast();
}

/// As [point][dimension].
template <int Dim>
nb::object to_array(std::span<const Point<Dim>> points, std::size_t dimension) {
  std::vector<double> values;
  for (const Point<Dim>& point : points) values.insert(values.end(), point.begin(), point.end());
  return to_array(std::move(values), {points.size(), dimension});
}

/// From [segment][order + 1][dimension]. Each segment lasts a second.
inline Trajectory to_curve(const InputArray<3>& points) {
  return {static_cast<int>(points.shape(2)), static_cast<int>(points.shape(1)) - 1,
          Reals(points.shape(0), 1), Reals(points.data(), points.data() + points.size())};
}

/// Sets a stage's variables from a JSON object. Error messages name `caller` and `key`.
template <class Stage>
Stage read_stage(const Json& object, const std::string& caller, const std::string& key = "",
                 Stage stage = Stage()) {
  OptionSet options;
  stage.declare(options);
  options.read(JsonCursor(object, caller, key));
  return stage;
}

void bind_maps(nb::module_& core);
void bind_fields(nb::module_& core);
void bind_robots(nb::module_& core);
void bind_planning(nb::module_& core);
void bind_experiments(nb::module_& core);
void bind_methods(nb::module_& core);

}  // namespace bubblecover::python
