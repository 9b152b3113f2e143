#pragma once

#include <memory>
#include <string_view>

#include "bubblecover/field/field.hpp"
#include "bubblecover/map/map.hpp"
#include "bubblecover/stages/options/registry.hpp"

namespace bubblecover {

template <int Dim>
using FieldPointer = std::shared_ptr<const Field<Dim>>;

template <int Dim>
struct FitInput {
  const Map<Dim>& map;
  /// The map's exact field, which the metrics need anyway.
  FieldPointer<Dim> exact;
  /// If not empty, what `save` gave for the same map and options.
  std::string_view saved{};
};

/// One way to make a field.
class Fitter : public Method {
 public:
  virtual FieldPointer<2> fit(const FitInput<2>& input) const = 0;
  virtual FieldPointer<3> fit(const FitInput<3>& input) const = 0;
};

/// Makes a fitter of any struct with `declare` and one `fit` template for both dimensions:
///
///     fitters().add("mine", make_fitter<Mine>);
template <class Own>
std::shared_ptr<Fitter> make_fitter() {
  struct Adapter final : Fitter {
    Own own;
    void declare(OptionSet& options) override { own.declare(options); }
    FieldPointer<2> fit(const FitInput<2>& input) const override { return own.fit(input); }
    FieldPointer<3> fit(const FitInput<3>& input) const override { return own.fit(input); }
  };
  return std::make_shared<Adapter>();
}

Registry<Fitter>& fitters();

}  // namespace bubblecover
