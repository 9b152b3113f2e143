#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/stages/options/registry.hpp"

namespace bubblecover {

/// What a sampler has built for all queries on one field.
struct SharedWork {
  double seconds = 0;
  std::int64_t bytes = 0;
  /// A remark for the rows of its trials, or empty.
  std::string warning{};
  /// The caller holds this until `grow` has returned. The sampler may free what nobody holds.
  std::shared_ptr<const void> handle{};
};

/// One way to choose bubble centres, with its options. `grow` is called from many threads at once.
class Sampler : public Method {
 public:
  /// Whether a run to a large budget passes through the smaller ones: true of a sampler that adds
  /// no bubble once a limit is met. A sweep of budgets then takes one run.
  virtual bool passes_through_budgets() const { return false; }
  /// Work that many queries share. It comes before each of them, and is no part of their effort.
  virtual void prepare(const Field<2>& /*field*/, const CoverSettings& /*settings*/) const {}
  virtual void prepare(const Field<3>& /*field*/, const CoverSettings& /*settings*/) const {}
  virtual void prepare(const Field<any_dimension>& /*field*/,
                       const CoverSettings& /*settings*/) const {}
  virtual void grow(CoverBuilder<2>& builder, Random& random) const = 0;
  virtual void grow(CoverBuilder<3>& builder, Random& random) const = 0;
  virtual void grow(CoverBuilder<any_dimension>& builder, Random& random) const = 0;
  /// Override these instead of `prepare` to have the cost of that work recorded in the results.
  virtual SharedWork prepare_shared(const Field<2>& field, const CoverSettings& settings) const {
    prepare(field, settings);
    return {};
  }
  virtual SharedWork prepare_shared(const Field<3>& field, const CoverSettings& settings) const {
    prepare(field, settings);
    return {};
  }
  virtual SharedWork prepare_shared(const Field<any_dimension>& field,
                                    const CoverSettings& settings) const {
    prepare(field, settings);
    return {};
  }
};

/// Makes a sampler of any struct with `declare` and one `grow` template for all dimensions:
///
///     samplers().add("mine", make_sampler<Mine>);
template <class Own>
std::shared_ptr<Sampler> make_sampler() {
  struct Adapter final : Sampler {
    Own own;
    void declare(OptionSet& options) override { own.declare(options); }
    bool passes_through_budgets() const override {
      if constexpr (requires { Own::passes_through_budgets; }) {
        return Own::passes_through_budgets;
      }
      return false;
    }
    void grow(CoverBuilder<2>& builder, Random& random) const override {
      own.grow(builder, random);
    }
    void grow(CoverBuilder<3>& builder, Random& random) const override {
      own.grow(builder, random);
    }
    void grow(CoverBuilder<any_dimension>& builder, Random& random) const override {
      own.grow(builder, random);
    }
  };
  return std::make_shared<Adapter>();
}

Registry<Sampler>& samplers();

}  // namespace bubblecover
