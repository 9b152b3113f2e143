#include "bubblecover/pipeline/store/trial_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "bubblecover/pipeline/store/outcome_columns.hpp"
#include "bubblecover/stages/metrics/safety.hpp"

namespace bubblecover {
namespace {

template <class Values, class Items, class Get>
Values collect(const Items& items, Get get) {
  Values values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(get(item));
  return values;
}

Column text_column(std::string name, std::string description, Texts texts) {
  std::size_t width = 0;
  for (const std::string& text : texts) width = std::max(width, text.size());
  return {std::move(name), "", std::move(description), std::move(texts), width};
}

// An entry that does not sweep an option still shows its value, if it has one.
Json value_at(const Entry& entry, std::string key) {
  if (entry.swept.contains(key)) return entry.swept[key];
  std::ranges::replace(key, '.', '/');
  const Json::json_pointer pointer("/" + key);
  const bool plain = entry.options.contains(pointer) && entry.options[pointer].is_primitive();
  return plain ? entry.options[pointer] : Json();
}

Column swept_column(const std::string& key, const std::vector<Json>& values) {
  const std::string description =
      "The swept option " + key + "; NaN or empty where it does not apply";
  if (std::ranges::all_of(values, [](const Json& x) { return x.is_number_integer(); })) {
    return {key, "as the option", description,
            collect<Integers>(values, [](const Json& x) { return x.get<std::int64_t>(); })};
  }
  if (std::ranges::all_of(values, [](const Json& x) { return x.is_number() || x.is_null(); })) {
    return {key, "as the option", description, collect<Reals>(values, [](const Json& x) {
              return x.is_null() ? not_measured : x.get<double>();
            })};
  }
  return text_column(key, description, collect<Texts>(values, [](const Json& x) {
                       return x.is_null() ? "" : as_text(x);
                     }));
}

template <class Entries>
std::vector<Column> swept_columns(const Entries& entries) {
  // These two always have columns, swept or not.
  std::vector<std::string> keys{"seed", "robot_radius"};
  std::vector<Column> columns;
  for (const Entry& entry : entries) {
    for (const auto& item : entry.swept.items()) {
      if (std::ranges::count(keys, item.key()) > 0) continue;
      keys.push_back(item.key());
      const auto value = [&](const Entry& each) { return value_at(each, item.key()); };
      columns.push_back(swept_column(item.key(), collect<std::vector<Json>>(entries, value)));
    }
  }
  return columns;
}

Column look_up(const Column& by_entry, bool of_planner, std::span<const Trial> trials) {
  Column column{by_entry.name, by_entry.units, by_entry.description, {}, by_entry.width};
  const auto gather = [&]<class Values>(const Values& values) {
    column.values = collect<Values>(trials, [&](const Trial& trial) {
      return values[of_planner ? trial.planner : trial.environment];
    });
  };
  std::visit(gather, by_entry.values);
  return column;
}

template <class Get>
Column per_trial(const char* name, const char* units, const char* description,
                 std::span<const Trial> trials, Get get) {
  using Value = decltype(get(trials[0]));
  using Values = std::conditional_t<std::is_integral_v<Value>, Integers, std::vector<Value>>;
  return {name, units, description, collect<Values>(trials, get)};
}

std::vector<Coordinate> map_coordinates(const Manifest& manifest) {
  std::vector<Coordinate> all;
  for (const EnvironmentEntry& entry : manifest.environments) {
    while (!entry.has_joints() && std::ssize(all) < entry.dimension) {
      all.push_back({std::string(1, "xyz"[all.size()]), "m",
                     "A coordinate of the query; NaN if the map lacks the axis"});
    }
  }
  return all;
}

// The robots of an experiment share the columns, so each lists all their names and units.
std::vector<Coordinate> joint_coordinates(const Manifest& manifest) {
  std::vector<std::set<std::string>> names;
  std::vector<std::set<std::string>> units;
  for (const EnvironmentEntry& entry : manifest.environments) {
    names.resize(std::max(names.size(), entry.joints.size()));
    units.resize(names.size());
    for (std::size_t i = 0; i < entry.joints.size(); ++i) {
      names[i].insert(entry.joints[i].name);
      units[i].insert(entry.joints[i].unit);
    }
  }
  std::vector<Coordinate> all;
  for (std::size_t i = 0; i < names.size(); ++i) {
    all.push_back({fmt::format("q{}", i), fmt::format("{}", fmt::join(units[i], " or ")),
                   fmt::format("The query's value of the joint {}; NaN if the robot lacks it",
                               fmt::join(names[i], " or "))});
  }
  return all;
}

}  // namespace

Column safety_column(const Manifest& manifest, std::span<const Trial> trials,
                     std::span<const Outcome> outcomes) {
  Integers values;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const EnvironmentEntry& entry = manifest.environments[trials[i].environment];
    values.push_back(is_safe(outcomes[i], entry.robot_radius, entry.clearance_tolerance) ? 1 : 0);
  }
  return {"safe", "1", "1 where solved and the audit finds the radius kept, else 0",
          std::move(values)};
}

TrialTable::TrialTable(const Manifest& manifest, std::size_t message_width)
    : manifest_(manifest),
      message_width_(message_width),
      map_columns_(map_coordinates(manifest)),
      joint_columns_(joint_coordinates(manifest)) {
  const auto name = [](const Entry& entry) { return entry.name; };
  names_ = {{text_column("environment", "The environment's name",
                         collect<Texts>(manifest.environments, name)),
             false},
            {text_column("planner", "The planner's name", collect<Texts>(manifest.planners, name)),
             true}};
  for (Column& column : swept_columns(manifest.environments))
    swept_.push_back({std::move(column), false});
  for (Column& column : swept_columns(manifest.planners))
    swept_.push_back({std::move(column), true});
}

std::vector<Column> TrialTable::columns(std::span<const Trial> trials,
                                        std::span<const Outcome> outcomes) const {
  std::vector<Column> all;
  for (const Label& label : names_)
    all.push_back(look_up(label.by_entry, label.of_planner, trials));
  all.push_back(per_trial("query", "1", "The start and goal pair, from 0 in the order given",
                          trials, [](const Trial& trial) { return trial.query; }));
  all.push_back(per_trial("repeat", "1", "The repeat, from 0", trials,
                          [](const Trial& trial) { return trial.repeat; }));
  for (const Label& label : swept_)
    all.push_back(look_up(label.by_entry, label.of_planner, trials));
  for (Column& column : outcome_columns(outcomes, manifest_.explores(), message_width_))
    all.push_back(std::move(column));
  all.push_back(safety_column(manifest_, trials, outcomes));
  add_problem(trials, all);
  all.push_back(per_trial("environment_index", "1", "The trial's group in /environments", trials,
                          [](const Trial& trial) { return trial.environment; }));
  all.push_back(per_trial("planner_index", "1", "The trial's group in /planners", trials,
                          [](const Trial& trial) { return trial.planner; }));
  all.push_back(per_trial("trial_id", "", "A digest of all that the trial depends on", trials,
                          [this](const Trial& trial) { return manifest_.key_of(trial).id(); }));
  if (const std::string_view unit = manifest_.length_unit(); unit != "m") {
    for (Column& column : all) {
      if (column.name == "length" || column.name == "optimal_length") column.units = unit;
      if (column.name == "cost") column.units += "; rad in place of m for an arm";
    }
  }
  return all;
}

void TrialTable::add_problem(std::span<const Trial> trials, std::vector<Column>& columns) const {
  const auto add = [&](const char* name, const char* units, const char* description, auto get) {
    columns.push_back(per_trial(name, units, description, trials, [&](const Trial& trial) {
      return get(manifest_.environments[trial.environment], trial.query);
    }));
  };
  add("seed", "1", "The experiment's seed",
      [](const EnvironmentEntry& entry, auto) { return entry.seed; });
  add("robot_radius", "m", "The robot's radius",
      [](const EnvironmentEntry& entry, auto) { return entry.robot_radius; });
  add("dimension", "1", "Coordinates of a position",
      [](const EnvironmentEntry& entry, auto) { return entry.dimension; });
  for (const bool of_joints : {false, true}) {
    const std::vector<Coordinate>& coordinates = of_joints ? joint_columns_ : map_columns_;
    for (const int end : {0, 1}) {
      for (int axis = 0; axis < std::ssize(coordinates); ++axis) {
        const auto& [name, units, description] = coordinates[axis];
        add(((end == 0 ? "start_" : "goal_") + name).c_str(), units.c_str(), description.c_str(),
            [&](const EnvironmentEntry& entry, std::int64_t query) {
              return entry.has_joints() == of_joints && axis < entry.dimension
                         ? entry.pair(query)[end * entry.dimension + axis]
                         : not_measured;
            });
      }
    }
  }
  add("optimal_length", "m", "The shortest length as given with the query; NaN if none was",
      [](const EnvironmentEntry& entry, std::int64_t query) {
        return entry.optimal_lengths[query];
      });
}

}  // namespace bubblecover
