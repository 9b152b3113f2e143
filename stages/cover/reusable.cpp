#include "bubblecover/stages/cover/reusable.hpp"

#include <tuple>

#include "bubblecover/stages/cover/cover_cache.hpp"
#include "bubblecover/stages/cover/guided.hpp"

namespace bubblecover {
namespace {

class Reusable final : public Sampler {
 public:
  void declare(OptionSet& options) override {
    declare_min_gain(options, refinement_);
    options.number("shared_queries", shared_queries_, between(2, 1e8),
                   "Limit on the field queries of the cover that all trials on a field share. They "
                   "are no part of any trial's effort. `message` says if it cut the cover short.");
  }

  SharedWork prepare_shared(const Field<2>& field, const CoverSettings& settings) const override {
    return describe(field, settings);
  }
  SharedWork prepare_shared(const Field<3>& field, const CoverSettings& settings) const override {
    return describe(field, settings);
  }
  SharedWork prepare_shared(const Field<any_dimension>& field,
                            const CoverSettings& settings) const override {
    return describe(field, settings);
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
  typename CoverCache<Dim>::Built cover_of(const Field<Dim>& field, CoverSettings settings) const {
    settings.budget = {};
    settings.budget.max_queries = shared_queries_;
    return std::get<CoverCache<Dim>>(caches_).get(field, settings);
  }

  template <int Dim>
  SharedWork describe(const Field<Dim>& field, const CoverSettings& settings) const {
    const auto [cover, seconds] = cover_of(field, settings);
    return {seconds, static_cast<std::int64_t>(cover->bytes()), cover->warning(), cover};
  }

  template <int Dim>
  void answer(CoverBuilder<Dim>& builder) const {
    cover_of(builder.field(), {builder.robot_radius(), builder.min_radius(), {}})
        .cover->answer(builder, refinement_);
  }

  GuidedOptions refinement_;
  std::int64_t shared_queries_ = default_shared_queries;
  mutable std::tuple<CoverCache<2>, CoverCache<3>, CoverCache<any_dimension>> caches_;
};

}  // namespace

std::shared_ptr<Sampler> make_reusable_sampler() { return std::make_shared<Reusable>(); }

}  // namespace bubblecover
