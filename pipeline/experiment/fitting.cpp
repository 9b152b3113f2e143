#include <fmt/format.h>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

constexpr int field_error_samples = 20'000;
// A quicker fit is not worth its room on the disk.
constexpr double least_cached_seconds = 0.2;

class FieldFitter {
 public:
  FieldFitter(const Experiment& experiment, const Log& log, const FieldCache& cache)
      : experiment_(experiment), log_(log), cache_(cache) {}

  template <int Dim>
  void complete(Environment& environment, Fields<Dim>& fields) {
    const Settings& settings = experiment_.config.settings[environment.settings].section;
    const auto& config = experiment_.config.environments[environment.config];
    const Json key{environment.map, config.identity["fit"]};
    const auto& [fitted, error] = fits_.get(key, [&] {
      return fit<Dim>(config, experiment_.maps[environment.map].ingested, fields.exact);
    });
    fields.fitted = std::get<Fields<Dim>>(fitted).fitted;
    environment.field_error = error;
    if constexpr (Dim == 2) {
      if (auto& joints = environment.joint_space) {
        // The constants were checked on the exact field. A fitted one may jump, but only below it.
        auto constraints =
            config.at_key("arm", [&] { return arm_constraints(joints->arm, fields.fitted); });
        joints->fields.fitted =
            make_lipschitz_field(joints->arm.joint_limits, std::move(constraints), 0).field;
        return;
      }
    }

    const ReachableAreaOptions& area = settings.metrics.reachable_area;
    if (!area.wanted) return;
    Random random(Digest().add("reachable_area").add(settings.seed).seed());
    fields.free_sample = config.at_key("ingest", [&] {
      return std::make_shared<FreeSample<Dim>>(*fields.exact, settings.robot_radius, area.samples,
                                               random);
    });
  }

 private:
  using Fit = std::pair<AnyFields, FieldError>;

  template <int Dim>
  Fit fit(const Resolved<EnvironmentConfig>& config, const IngestedMap& map,
          const FieldPointer<Dim>& exact) const {
    const Stopwatch stopwatch;
    const std::string key = map.contents() + compact(config.identity);
    const std::string saved = cache_.load ? cache_.load(key) : "";
    const FitInput<Dim> input{std::get<Map<Dim>>(map.file.map), exact, saved};
    const Fields<Dim> fields{
        exact, config.at_key("fit", [&] { return config.section.fit.run(input); }), nullptr};
    if (fields.fitted == fields.exact) return {fields, {}};
    const double seconds = stopwatch.seconds();
    if (cache_.store && saved.empty() && seconds >= least_cached_seconds) {
      if (std::string bytes = fields.fitted->save(); !bytes.empty())
        cache_.store(key, std::move(bytes));
    }
    Random random(0);
    const FieldError error =
        measure_field_error(*fields.fitted, *fields.exact, field_error_samples, random);
    log_(fmt::format("{} {} for {} in {:.2f} s: mean error {:.4f} m, largest overestimate {:.4f} m",
                     saved.empty() ? "fitted" : "loaded the cached", config.section.fit.type,
                     config.section.name, seconds, error.mean, error.max_overestimate));
    if (error.max_overestimate > 1e-9) {
      log_("warning: this field overstates distances, so its bubbles may not be safe");
    }
    return {fields, error};
  }

  const Experiment& experiment_;
  const Log& log_;
  const FieldCache& cache_;
  Memo<Fit> fits_;
};

}  // namespace

void fit_fields(Experiment& experiment, const Log& log, const FieldCache& cache) {
  FieldFitter fitter(experiment, log, cache);
  for (Environment& environment : experiment.environments) {
    std::visit([&](auto& fields) { fitter.complete(environment, fields); }, environment.fields);
  }
}

}  // namespace bubblecover
