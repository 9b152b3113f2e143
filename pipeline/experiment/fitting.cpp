#include <fmt/format.h>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/experiment/memo.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

constexpr int field_error_samples = 20'000;
// A faster fit is not worth the disk space.
constexpr double min_cached_seconds = 0.2;

class FieldFitter {
 public:
  FieldFitter(const Experiment& experiment, const Log& log, const FieldCache& cache)
      : experiment_(experiment), log_(log), cache_(cache) {}

  void complete(Environment& environment) {
    const Settings& settings = experiment_.config.settings[environment.settings].section;
    const auto& config = experiment_.config.environments[environment.config];
    const LoadedMap& map = experiment_.maps[environment.map];
    const Json key{environment.map, config.identity["fit"]};
    std::tie(environment.fitted, environment.field_error) = fits_.get(key, [&] {
      return std::visit([&](const auto& exact) { return fit(config, map.ingested, exact); },
                        map.exact);
    });
    environment.space = config.at_key(config.section.robot_key,
                                      [&] { return environment.robot->space(environment.fitted); });

    // The reachable area is a share of the map, so it has no meaning in joint space.
    const ReachableAreaOptions& area = settings.metrics.reachable_area;
    if (!area.wanted || std::holds_alternative<FieldPointer<any_dimension>>(environment.space))
      return;
    Random random(Digest().add("reachable_area").add(settings.seed).seed());
    const auto draw = [&]<int Dim>(const FieldPointer<Dim>& exact) {
      environment.free_sample =
          FreeSample<Dim>(*exact, settings.robot_radius, area.samples, random);
    };
    config.at_key("ingest", [&] { std::visit(draw, map.exact); });
  }

 private:
  using Fit = std::pair<MapField, FieldError>;

  template <int Dim>
  Fit fit(const Resolved<EnvironmentConfig>& config, const IngestedMap& map,
          const FieldPointer<Dim>& exact) const {
    const Stopwatch stopwatch;
    const std::string key = map.contents() + compact(config.identity);
    const std::string saved = cache_.load ? cache_.load(key) : "";
    const FitInput<Dim> input{std::get<Map<Dim>>(map.file.map), exact, saved};
    const FieldPointer<Dim> fitted =
        config.at_key("fit", [&] { return config.section.fit.run(input); });
    if (fitted == exact) return {fitted, {}};
    const double seconds = stopwatch.seconds();
    if (cache_.store && saved.empty() && seconds >= min_cached_seconds) {
      if (std::string bytes = fitted->save(); !bytes.empty()) cache_.store(key, std::move(bytes));
    }
    Random random(0);
    const FieldError error = measure_field_error(*fitted, *exact, field_error_samples, random);
    log_(fmt::format("{} {} for {} in {:.2f} s: mean error {:.4f} m, largest overestimate {:.4f} m",
                     saved.empty() ? "fitted" : "loaded the cached", config.section.fit.type,
                     config.section.name, seconds, error.mean, error.max_overestimate));
    if (error.max_overestimate > 1e-9) {
      log_("warning: this field overstates distances, so its bubbles may not be safe");
    }
    return {fitted, error};
  }

  const Experiment& experiment_;
  const Log& log_;
  const FieldCache& cache_;
  Memo<Fit> fits_;
};

}  // namespace

void fit_fields(Experiment& experiment, const Log& log, const FieldCache& cache) {
  FieldFitter fitter(experiment, log, cache);
  for (Environment& environment : experiment.environments) fitter.complete(environment);
}

}  // namespace bubblecover
