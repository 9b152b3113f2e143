#include "bubblecover/stages/fit/fit.hpp"

#include <nlohmann/json.hpp>

#include "bubblecover/field/grid_field.hpp"
#include "bubblecover/stages/fit/log_gpis.hpp"

namespace bubblecover {
namespace {

struct ExactFitter {
  void declare(OptionSet& /*options*/) {}

  template <int Dim>
  FieldPointer<Dim> fit(const FitInput<Dim>& input) const {
    return input.exact;
  }
};

struct GridFitter {
  std::optional<double> cell_size;

  void declare(OptionSet& options) {
    options.number("cell_size", cell_size, above(0),
                   "In metres. By default the bounds get a million cells.");
  }

  template <int Dim>
  FieldPointer<Dim> fit(const FitInput<Dim>& input) const {
    return input.saved.empty() ? fit_grid_field(input.exact, cell_size)
                               : restore_grid_field(input.saved, input.exact);
  }
};

void declare_margin(OptionSet& options, double& margin) {
  OptionSet plain;
  plain.number("margin", margin, at_least(0),
               "Metres subtracted from the field, to allow for its error. 0 by default.");
  Option option = plain.options().front();
  // 0 is left out of the trials' identity, so that results from before this option are reused.
  option.value = [&margin] { return margin == 0 ? Json() : Json(margin); };
  options.add(std::move(option));
}

}  // namespace

Registry<Fitter>& fitters() {
  static Registry<Fitter> registry = [] {
    Registry<Fitter> built_in;
    built_in.add("exact", make_fitter<ExactFitter>, "The true distance to the map.", "");
    built_in.add(
        "log_gpis", [] { return std::make_shared<LogGpisFitter>(); },
        "A Gaussian process on surface points or simulated scans.", "");
    built_in.add("grid", make_fitter<GridFitter>, "Stored distances that never overstate.", "");
    return built_in;
  }();
  return registry;
}

void FitStage::declare(OptionSet& options) {
  Option& option = fitters().declare(options, type, fitter, "The kind of distance field.");
  option.declare_variant = [this, declare_type = option.declare_variant](const std::string& chosen,
                                                                         OptionSet& own) {
    declare_type(chosen, own);
    // A user's field may have an option of this name, which keeps its meaning.
    if (std::ranges::count(own.options(), "margin", &Option::name) == 0)
      declare_margin(own, margin);
  };
}

}  // namespace bubblecover
