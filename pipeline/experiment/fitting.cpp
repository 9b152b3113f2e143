#include <fmt/format.h>

#include <cmath>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/experiment/brief_log.hpp"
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
  FieldFitter(const Experiment& experiment, Log log, const FieldCache& cache)
      : experiment_(experiment), log_(std::move(log)), cache_(cache) {}

  void complete(Environment& environment) {
    const Settings& settings = experiment_.config.settings[environment.settings].section;
    const auto& config = experiment_.config.environments[environment.config];
    const LoadedMap& map = experiment_.maps[environment.map];
    const Json key{environment.map, config.identity["fit"]};
    std::tie(environment.fitted, environment.field_error) = fits_.get(key, [&] {
      return std::visit([&](const auto& exact) { return fit(config, environment.map, exact); },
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
  Fit fit(const Resolved<EnvironmentConfig>& config, std::size_t map,
          const FieldPointer<Dim>& exact) {
    const Stopwatch stopwatch;
    const FitStage& stage = config.section.fit;
    // All margins share one fit, and one file in the cache.
    Json identity = config.identity;
    if (stage.margin != 0) identity["fit"].erase("margin");
    const char* origin = "reused";
    const MapField& plain = fits_without_margin_.get({map, identity["fit"]}, [&] {
      const IngestedMap& read = experiment_.maps[map].ingested;
      const std::string key = read.contents() + compact(identity);
      const std::string saved = cache_.load ? cache_.load(key) : "";
      origin = saved.empty() ? "fitted" : "loaded the cached";
      const FitInput<Dim> input{std::get<Map<Dim>>(read.file.map), exact, saved};
      FieldPointer<Dim> field = config.at_key("fit", [&] { return stage.fitter->fit(input); });
      if (cache_.store && saved.empty() && stopwatch.seconds() >= min_cached_seconds) {
        if (std::string bytes = field->save(); !bytes.empty()) cache_.store(key, std::move(bytes));
      }
      return MapField(std::move(field));
    });
    const FieldPointer<Dim> fitted = with_margin(std::get<FieldPointer<Dim>>(plain), stage.margin);
    if (fitted == exact) return {fitted, {}};
    const double seconds = stopwatch.seconds();
    Random random(0);
    const FieldError error = measure_field_error(*fitted, *exact, field_error_samples, random);
    log_(fmt::format("{} {} for {} in {:.2f} s: mean error {:.4f} m, largest overestimate {:.4f} m",
                     origin, stage.type, config.section.name, seconds, error.mean,
                     error.max_overestimate));
    if (error.max_overestimate > 1e-9) {
      log_(fmt::format(
          "warning: this field overstates distances, so its bubbles may not be safe; "
          "a fit.margin of {:.3f} m would offset the most that was found in {}",
          std::ceil(1000 * (stage.margin + error.max_overestimate)) / 1000, config.section.name));
    }
    return {fitted, error};
  }

  const Experiment& experiment_;
  Log log_;
  const FieldCache& cache_;
  Memo<Fit> fits_;
  Memo<MapField> fits_without_margin_;
};

}  // namespace

void fit_fields(Experiment& experiment, const Log& log, const FieldCache& cache) {
  BriefLog brief(log, experiment.maps.size());
  FieldFitter fitter(experiment, brief.as_log(), cache);
  for (std::size_t i = 0; i < experiment.environments.size(); ++i) {
    fitter.complete(experiment.environments[i]);
    brief.progress(i + 1, experiment.environments.size(), "fields fitted");
  }
  brief.finish();
}

}  // namespace bubblecover
