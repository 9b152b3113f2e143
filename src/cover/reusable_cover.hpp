#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "bubblecover/cover/guided.hpp"

namespace bubblecover {

/// The limit on the field queries of a `ReusableCover` whose budget sets none.
inline constexpr std::int64_t default_shared_queries = 1'500'000;

/// A cover that is grown once and then serves many queries, from any number of threads.
///
///     const ReusableCover<2> shared(field, settings);
///     if (builder.begin(field, query, settings)) shared.answer(builder, {});
template <int Dim>
class ReusableCover {
 public:
  /// Covers the field's free space with the largest bubbles that fit, ever more finely, until it
  /// follows the passages that clear the robot by twice `min_radius`, or the settings' budget is
  /// spent. It keeps no reference to the field.
  ReusableCover(const Field<Dim>& field, const CoverSettings& settings);
  /// Takes the bubbles of any sampler. Routes are then chosen by the distances between centres.
  explicit ReusableCover(const Cover<Dim>& cover);

  /// Adds the bubbles of a route to the builder, and refines that path as the guided sampler does.
  /// Where it has no route, the guided sampler plans on its own. The builder must have the field
  /// and the robot's radius that the cover was grown for.
  void answer(CoverBuilder<Dim>& builder, const GuidedOptions& options) const;

  /// Empty, or what the cover lacks because a limit was reached, in words.
  const std::string& warning() const;
  /// About the memory that it holds.
  std::size_t bytes() const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace bubblecover
