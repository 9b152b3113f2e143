#pragma once

#include <gtest/gtest.h>

#include <memory>

#include "bubblecover/cover/guided.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "support/brute_force.hpp"

namespace bubblecover::test {

enum class Gradient { exact, none, wrong };

/// A map's exact values with a chosen kind of gradient. It records the largest call.
template <int Dim>
class WatchedField final : public Field<Dim> {
 public:
  explicit WatchedField(const Map<Dim>& map, Gradient gradient = Gradient::exact)
      : exact_(make_exact_field(map)), gradient_(gradient) {}

  const Box<Dim>& bounds() const override { return exact_->bounds(); }
  double distance(const Point<Dim>& point) const override { return exact_->distance(point); }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    const double value = exact_->distance_and_gradient(point, gradient);
    if (gradient_ == Gradient::none) gradient = {};
    if (gradient_ == Gradient::wrong) gradient = random_.direction<Dim>();
    return value;
  }

  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    largest_call_ = std::max(largest_call_, points.size());
    Field<Dim>::distances(points, out);
  }

  void distances_and_gradients(std::span<const Point<Dim>> points, std::span<double> out,
                               std::span<Point<Dim>> gradients) const override {
    largest_call_ = std::max(largest_call_, points.size());
    Field<Dim>::distances_and_gradients(points, out, gradients);
  }

  std::size_t largest_call() const { return largest_call_; }

 private:
  std::shared_ptr<const Field<Dim>> exact_;
  Gradient gradient_;
  mutable Random random_{1};
  mutable std::size_t largest_call_ = 1;
};

template <int Dim>
CoverBuilder<Dim> guided_cover(const Field<Dim>& field, const Query<Dim>& query,
                               const CoverSettings& settings = {}, int batch = 1) {
  CoverBuilder<Dim> builder;
  if (builder.begin(field, query, settings)) grow_guided(builder, {.batch = batch});
  return builder;
}

/// The builder's path is a chain from the start to the goal, and brute force finds it safe.
template <int Dim>
void expect_safe_chain(const Map<Dim>& map, const CoverBuilder<Dim>& builder) {
  const Cover<Dim>& cover = builder.cover();
  const std::vector<std::uint32_t>& chain = builder.path().bubbles;
  ASSERT_FALSE(chain.empty());
  const auto [start, goal] = builder.query();
  EXPECT_LE(distance(cover[chain.front()].center, start), cover.radii[chain.front()]);
  EXPECT_LE(distance(cover[chain.back()].center, goal), cover.radii[chain.back()]);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Bubble<Dim> bubble = cover[chain[i]];
    ASSERT_GE(brute_force_distance(map, bubble.center), bubble.radius + builder.robot_radius());
    ASSERT_TRUE(i == 0 || overlap(cover[chain[i - 1]], bubble));
  }
}

}  // namespace bubblecover::test
