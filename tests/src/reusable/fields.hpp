#pragma once

#include <functional>
#include <utility>

#include "bubblecover/field/field.hpp"

namespace bubblecover::test {

/// A field without a gradient, of a function and the sides of a box.
template <int Dim>
class FunctionField final : public Field<Dim> {
 public:
  FunctionField(Box<Dim> bounds, std::function<double(const Point<Dim>&)> function)
      : bounds_(std::move(bounds)), function_(std::move(function)) {}

  const Box<Dim>& bounds() const override { return bounds_; }
  double distance(const Point<Dim>& point) const override {
    return std::min(function_(point), bounds_.depth(point));
  }

 private:
  Box<Dim> bounds_;
  std::function<double(const Point<Dim>&)> function_;
};

}  // namespace bubblecover::test
