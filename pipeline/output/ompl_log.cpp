#include "bubblecover/pipeline/output/ompl_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/pipeline/store/outcome_columns.hpp"

namespace bubblecover {
namespace {

// OMPL's benchmark database keeps the first enum definition that it reads, so this must match
// OMPL's own.
constexpr std::string_view ompl_statuses =
    "Unknown status|Invalid start|Invalid goal|Unrecognized goal type|Timeout|"
    "Approximate solution|Exact solution|Crash|Unknown status";

// The index in `ompl_statuses` for each of `status::all`. OMPL uses its last one for a planner that
// gives up.
constexpr std::array<double, status::all.size()> ompl_status_of{6, 1, 2, 8, 4, 8, 7};

// The names become SQL columns. OMPL's own are used where it has the quantity.
std::array<std::pair<std::string_view, double>, 23> run_properties(const Trial& trial,
                                                                   const Outcome& outcome,
                                                                   bool safe) {
  const auto ending = std::ranges::find(status::all, outcome.status) - status::all.begin();
  const bool solved = outcome.status == status::solved;
  const auto real = [](std::int64_t count) {
    return count == not_counted ? not_measured : static_cast<double>(count);
  };
  return {{{"time REAL", outcome.seconds},
           {"solved BOOLEAN", solved ? 1 : 0},
           {"correct solution BOOLEAN", safe ? 1 : 0},
           {"approximate solution BOOLEAN", 0},
           {"status ENUM", ompl_status_of.at(ending)},
           {"outcome ENUM", real(ending)},
           {"solution length REAL", outcome.length},
           {"solution clearance REAL", outcome.min_clearance},
           {"solution segments INTEGER", solved ? real(outcome.segments) : not_measured},
           {"solution cost REAL", outcome.cost},
           {"solution duration REAL", outcome.duration},
           {"field queries INTEGER", real(outcome.field_queries)},
           {"field calls INTEGER", real(outcome.field_calls)},
           {"iterations INTEGER", real(outcome.iterations)},
           {"bubbles INTEGER", real(outcome.bubbles)},
           {"cpu time REAL", outcome.seconds_cpu},
           {"cover time REAL", outcome.seconds_cover},
           {"search time REAL", outcome.seconds_search},
           {"optimize time REAL", outcome.seconds_optimize},
           {"shared time REAL", outcome.seconds_shared},
           {"shared bytes INTEGER", real(outcome.shared_bytes)},
           {"query number INTEGER", real(trial.query)},
           {"repeat number INTEGER", real(trial.repeat)}}};
}

// OMPL's parser keeps only the last word of a line, so spaces become underscores.
std::string one_word(const std::string& text) {
  std::string word = printable(text);
  std::ranges::replace(word, ' ', '_');
  return word;
}

}  // namespace

OmplLogs::OmplLogs(const ResultsFile& results) : results_(results) {
  std::size_t row = 0;
  results.for_each_block(/*with_arrays=*/false, [&](const Rows& rows) {
    for (std::size_t i = 0; i < rows.trials.size(); ++i, ++row) {
      if (series_.empty() || !series_.back().trial.is_in_series_of(rows.trials[i]))
        series_.push_back({rows.trials[i], row});
      ++series_.back().count;
      series_.back().seconds += rows.outcomes[i].seconds;
    }
  });
}

void OmplLogs::write(std::size_t environment, std::ostream& out) const {
  const EnvironmentEntry& entry = results_.manifest().environments[environment];
  write_log(std::ranges::equal_range(series_, environment, {},
                                     [](const Series& each) { return each.trial.environment; }),
            entry.label(), entry.options, out);
}

void OmplLogs::write_all(std::ostream& out) const {
  const Manifest& manifest = results_.manifest();
  if (manifest.environments.size() == 1) return write(0, out);
  write_log(series_, as_text(manifest.config["name"]), manifest.config, out);
}

void OmplLogs::write_log(std::span<const Series> series, const std::string& name, const Json& setup,
                         std::ostream& out) const {
  const auto fact = [&](const char* key) {
    return printable(as_text(results_.root().attribute(key)));
  };
  const auto& environments = results_.manifest().environments;
  const EnvironmentEntry& first = environments[series.empty() ? 0 : series[0].trial.environment];
  double seconds = 0;
  std::size_t runs = 0;
  for (const Series& each : series) {
    seconds += each.seconds;
    runs = std::max(runs, each.count);
  }
  std::string date = fact("created");
  std::ranges::replace(date, 'T', ' ');
  std::erase(date, 'Z');
  out << fmt::format(
      "bubblecover version {}\nExperiment {}\n0 experiment properties\nRunning on {}\nStarting at "
      "{}\n"
      "<<<|\n{}\n|>>>\n<<<|\nmodel name: {}\n|>>>\n{} is the random seed\n{} seconds per run\n0 MB "
      "per run\n"
      "{} runs per planner\n{} seconds spent to collect the data\n"
      "2 enum types\nstatus|{}\noutcome|{}\n{} planners\n",
      one_word(fact("version")), one_word(name), one_word(fact("host")), date, compact(setup),
      fact("cpu"), first.seed, first.time_limit.value_or(0), runs, seconds, ompl_statuses,
      fmt::join(status::all, "|"), series.size());
  for (const Series& each : series) {
    write_series(each, series.front().trial.environment != series.back().trial.environment, out);
  }
}

void OmplLogs::write_series(const Series& series, bool name_environment, std::ostream& out) const {
  const Manifest& manifest = results_.manifest();
  const Entry& planner = manifest.planners[series.trial.planner];
  const std::string lead =
      name_environment ? manifest.environments[series.trial.environment].label() + ": " : "";
  const Json settings = planner.options.flatten();
  out << printable(lead + planner.label()) << '\n' << settings.size() << " common properties\n";
  for (const auto& [pointer, value] : settings.items()) {
    std::string key = pointer.substr(1);
    std::ranges::replace(key, '/', '.');
    out << key << " = " << printable(as_text(value)) << '\n';
  }

  Outcome any;
  any.status = status::solved;
  const auto properties = run_properties({}, any, /*safe=*/true);
  out << properties.size() << " properties for each run\n";
  for (const auto& property : properties) out << property.first << '\n';
  out << series.count << " runs\n";
  results_.for_each_block(series.first, series.count, /*with_arrays=*/false, [&](const Rows& rows) {
    const auto& safe =
        std::get<Integers>(std::ranges::find(rows.columns, "safe", &Column::name)->values);
    for (std::size_t i = 0; i < rows.trials.size(); ++i) {
      for (const auto& [name, value] :
           run_properties(rows.trials[i], rows.outcomes[i], safe[i] != 0)) {
        out << (std::isfinite(value) ? fmt::to_string(value) : "") << "; ";
      }
      out << '\n';
    }
  });
  out << ".\n";
}

}  // namespace bubblecover
