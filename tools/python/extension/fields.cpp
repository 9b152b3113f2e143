#include <algorithm>
#include <cmath>

#include "bindings.hpp"
#include "bubblecover/io/error.hpp"

namespace bubblecover::python {
namespace {

// The function takes [point][dimension], and gives the distances and either gradients or None.
template <int Dim>
class FunctionField final : public Field<Dim> {
 public:
  FunctionField(nb::callable function, Box<Dim> bounds)
      : function_(std::move(function)), bounds_(std::move(bounds)) {}
  FunctionField(const FunctionField&) = delete;
  FunctionField& operator=(const FunctionField&) = delete;
  ~FunctionField() override {
    const nb::gil_scoped_acquire locked;
    function_.reset();
  }

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override {
    double value = 0;
    measure({&point, 1}, {&value, 1}, {});
    return value;
  }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    double value = 0;
    measure({&point, 1}, {&value, 1}, {&gradient, 1});
    return value;
  }

  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    measure(points, out, {});
  }

  void distances_and_gradients(std::span<const Point<Dim>> points, std::span<double> out,
                               std::span<Point<Dim>> gradients) const override {
    measure(points, out, gradients);
  }

  // A call to NumPy or a network takes tens of microseconds, and a further point less than one.
  int preferred_batch() const override { return 64; }

 private:
  using Answer = std::pair<InputArray<1>, std::optional<InputArray<2>>>;

  // One call for all points inside the bounds. `gradients` is empty if they are not wanted.
  void measure(std::span<const Point<Dim>> points, std::span<double> out,
               std::span<Point<Dim>> gradients) const {
    const std::size_t axes = bounds_.dimension();
    std::ranges::fill(gradients, Point<Dim>::filled(bounds_.dimension(), 0));
    Reals inside;
    inside.reserve(points.size() * axes);
    for (std::size_t i = 0; i < points.size(); ++i) {
      out[i] = bounds_.depth(points[i]);
      if (out[i] > 0) inside.insert(inside.end(), points[i].begin(), points[i].end());
    }
    if (inside.empty()) return;
    const std::size_t count = inside.size() / axes;
    const nb::gil_scoped_acquire locked;
    const auto [values, slopes] =
        nb::cast<Answer>(function_(to_array(std::move(inside), {count, axes})));
    for (std::size_t i = 0, row = 0; i < points.size(); ++i) {
      if (!(out[i] > 0)) continue;
      if (std::isnan(values(row))) throw InputError("one of the field's distances is NaN");
      if (values(row) <= out[i]) {
        out[i] = values(row);
        if (slopes && !gradients.empty()) copy_gradient(*slopes, row, gradients[i]);
      }
      ++row;
    }
  }

  // A gradient only guides the search, so a component that is not finite counts as unknown.
  static void copy_gradient(const InputArray<2>& slopes, std::size_t row, Point<Dim>& gradient) {
    for (int axis = 0; axis < gradient.size(); ++axis)
      gradient[axis] = std::isfinite(slopes(row, axis)) ? slopes(row, axis) : 0;
  }

  nb::callable function_;
  Box<Dim> bounds_;
};

template <int Dim>
FieldHandle function_field_in(const nb::callable& function, const Reals& low, const Reals& high) {
  return {std::make_shared<const FunctionField<Dim>>(function,
                                                     Box<Dim>{Point<Dim>(low), Point<Dim>(high)})};
}

FieldHandle function_field(const nb::callable& function, const Reals& low, const Reals& high) {
  if (low.size() == 2) return function_field_in<2>(function, low, high);
  if (low.size() == 3) return function_field_in<3>(function, low, high);
  return function_field_in<any_dimension>(function, low, high);
}

nb::object bounds_of(const FieldHandle& handle) {
  const auto corners = []<int Dim>(const FieldPointer<Dim>& field) {
    const Box<Dim>& box = field->bounds();
    return to_array<Dim>(std::array{box.min, box.max}, box.dimension());
  };
  return std::visit(corners, handle.field);
}

nb::object distances_at(const FieldHandle& handle, const InputArray<2>& positions) {
  const std::size_t count = positions.shape(0);
  const std::size_t axes = positions.shape(1);
  Reals out(count);
  const auto measure = [&]<int Dim>(const FieldPointer<Dim>& field) {
    const nb::gil_scoped_release unlocked;
    std::vector<Point<Dim>> points;
    for (std::size_t i = 0; i < count; ++i)
      points.emplace_back(std::span(positions.data() + i * axes, axes));
    field->distances(points, out);
  };
  std::visit(measure, handle.field);
  return to_array(std::move(out), {count});
}

}  // namespace

void bind_fields(nb::module_& core) {
  nb::class_<FieldHandle>(core, "Field").def("bounds", bounds_of).def("distances", distances_at);
  core.def("function_field", function_field);
}

}  // namespace bubblecover::python
