#pragma once

#include <memory>
#include <string>

#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

/// Field and query to cover.
struct CoverStage {
  std::string type = "guided";
  double min_radius = CoverSettings().min_radius;
  Budget budget;
  std::shared_ptr<Sampler> sampler;

  void declare(OptionSet& options);

  /// Grows the cover in `builder` to the last of `budgets`, and says where each of them ends it.
  template <int Dim>
  std::span<const CoverProgress> run(const Field<Dim>& field, const Query<Dim>& query,
                                     double robot_radius, std::span<const Budget> budgets,
                                     Random& random, CoverBuilder<Dim>& builder) const {
    const CoverSettings settings{robot_radius, min_radius, budgets.back()};
    sampler->prepare(field, settings);
    if (builder.begin(field, query, settings, budgets.first(budgets.size() - 1))) {
      sampler->grow(builder, random);
    }
    return builder.finish();
  }
};

}  // namespace bubblecover
