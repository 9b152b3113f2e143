#include "bubblecover/stages/cover/reusable.hpp"

#include <map>
#include <mutex>
#include <tuple>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/reusable_cover.hpp"
#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

class Reusable final : public Sampler {
 public:
  void declare(OptionSet& options) override {
    declare_min_gain(options, refinement_);
    options.number("shared_queries", shared_queries_, between(2, 1e8),
                   "Limit on the field queries of the cover that all trials on a field share. They "
                   "are no part of any trial's effort.");
  }

  void prepare(const Field<2>& field, const CoverSettings& settings) const override {
    cover_of(field, settings);
  }
  void prepare(const Field<3>& field, const CoverSettings& settings) const override {
    cover_of(field, settings);
  }
  void prepare(const Field<any_dimension>& field, const CoverSettings& settings) const override {
    cover_of(field, settings);
  }
  void grow(CoverBuilder<2>& builder, Random& /*random*/) const override { answer(builder); }
  void grow(CoverBuilder<3>& builder, Random& /*random*/) const override { answer(builder); }
  void grow(CoverBuilder<any_dimension>& builder, Random& /*random*/) const override {
    answer(builder);
  }

 private:
  template <int Dim>
  using Covers = std::map<std::tuple<const Field<Dim>*, double, double>, ReusableCover<Dim>>;

  template <int Dim>
  const ReusableCover<Dim>& cover_of(const Field<Dim>& field, CoverSettings settings) const {
    settings.budget = {};
    settings.budget.max_queries = shared_queries_;
    // All trials share this cover, so one trial's time limit must not interrupt its growth.
    const InterruptScope unlimited(nullptr, std::nullopt);
    const std::scoped_lock lock(mutex_);
    return std::get<Covers<Dim>>(covers_)
        .try_emplace({&field, settings.robot_radius, settings.min_radius}, field, settings)
        .first->second;
  }

  template <int Dim>
  void answer(CoverBuilder<Dim>& builder) const {
    cover_of(builder.field(), {builder.robot_radius(), builder.min_radius(), {}})
        .answer(builder, refinement_);
  }

  GuidedOptions refinement_;
  std::int64_t shared_queries_ = 200'000;
  mutable std::mutex mutex_;
  mutable std::tuple<Covers<2>, Covers<3>, Covers<any_dimension>> covers_;
};

}  // namespace

std::shared_ptr<Sampler> make_reusable_sampler() { return std::make_shared<Reusable>(); }

}  // namespace bubblecover
