#include "bubblecover/stages/fit/margin.hpp"

namespace bubblecover {
namespace {

template <int Dim>
class FieldWithMargin final : public Field<Dim> {
 public:
  FieldWithMargin(FieldPointer<Dim> field, double margin)
      : field_(std::move(field)), margin_(margin) {}

  const Box<Dim>& bounds() const override { return field_->bounds(); }

  double distance(const Point<Dim>& point) const override {
    return field_->distance(point) - margin_;
  }

  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    field_->distances(points, out);
    for (double& value : out) value -= margin_;
  }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    return field_->distance_and_gradient(point, gradient) - margin_;
  }

  void distances_and_gradients(std::span<const Point<Dim>> points, std::span<double> out,
                               std::span<Point<Dim>> gradients) const override {
    field_->distances_and_gradients(points, out, gradients);
    for (double& value : out) value -= margin_;
  }

  int preferred_batch() const override { return field_->preferred_batch(); }

  double quick_distance(const Point<Dim>& point, double margin,
                        Point<Dim>* gradient) const override {
    return field_->quick_distance(point, margin + margin_, gradient) - margin_;
  }

  bool has_clearance(const Point<Dim>& point, double margin) const override {
    return field_->has_clearance(point, margin + margin_);
  }

 private:
  FieldPointer<Dim> field_;
  double margin_;
};

}  // namespace

template <int Dim>
FieldPointer<Dim> with_margin(FieldPointer<Dim> field, double margin) {
  if (margin == 0) return field;
  return std::make_shared<FieldWithMargin<Dim>>(std::move(field), margin);
}

template FieldPointer<2> with_margin(FieldPointer<2>, double);
template FieldPointer<3> with_margin(FieldPointer<3>, double);

}  // namespace bubblecover
