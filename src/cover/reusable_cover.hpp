#pragma once

#include <memory>

#include "bubblecover/cover/guided.hpp"

namespace bubblecover {

/// A cover that is grown once and then serves many queries, from any number of threads.
///
///     const ReusableCover<2> shared(field, settings);
///     if (builder.begin(field, query, settings)) shared.answer(builder, {});
template <int Dim>
class ReusableCover {
 public:
  /// Grows an EBG cover from the random sample with the most clearance, until the settings' budget
  /// is spent.
  ReusableCover(const Field<Dim>& field, const CoverSettings& settings);
  /// Takes the bubbles of any sampler.
  explicit ReusableCover(const Cover<Dim>& cover);

  /// Adds the bubbles of a route to the builder, and refines that path as the guided sampler does.
  /// Where it has no route, the guided sampler plans on its own. The builder must have the field
  /// and the robot's radius that the cover was grown for.
  void answer(CoverBuilder<Dim>& builder, const GuidedOptions& options) const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace bubblecover
