#include "bubblecover/pipeline/output/export.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bubblecover/io/json.hpp"

namespace bubblecover {
namespace {

void add_cell(std::string& line, std::int64_t value) { line += fmt::to_string(value); }

void add_cell(std::string& line, double value) {
  if (!std::isnan(value)) line += fmt::to_string(value);
}

void add_cell(std::string& line, std::string text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos &&
      std::string_view("=+-@\t\r\n").find(text[first]) != std::string::npos) {
    text.insert(0, "'");
  }
  // Semicolons and tabs separate cells in some locales.
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) {
    line += text;
    return;
  }
  line += '"';
  for (const char letter : text) line.append(letter == '"' ? 2 : 1, letter);
  line += '"';
}

Json points_as_json(std::span<const double> values, std::size_t dimension) {
  Json points = Json::array();
  for (std::size_t at = 0; at + dimension <= values.size(); at += dimension) {
    points.push_back(Reals(values.begin() + at, values.begin() + at + dimension));
  }
  return points;
}

Json segments_as_json(const Outcome& outcome, std::size_t dimension) {
  Json segments = Json::array();
  const std::size_t size = outcome.control_points.size() / outcome.durations.size();
  for (std::size_t i = 0; i < outcome.durations.size(); ++i) {
    const auto points = std::span(outcome.control_points).subspan(i * size, size);
    segments.push_back({{"duration", outcome.durations[i]},
                        {"control_points", points_as_json(points, dimension)}});
  }
  return segments;
}

Json scans_as_json(const Outcome& outcome, std::size_t dimension) {
  Json steps = Json::array();
  const Json positions = points_as_json(outcome.scan_positions, dimension);
  for (std::size_t scan = 0; scan < positions.size(); ++scan) {
    steps.push_back({{"position", positions[scan]},
                     {"segment_end", outcome.segment_ends.at(scan)},
                     {"bubble_begin", outcome.bubble_begins.at(scan)},
                     {"bubble_end", outcome.bubble_ends.at(scan)}});
  }
  return steps;
}

}  // namespace

std::string csv_cell(std::string text) {
  std::string cell;
  add_cell(cell, std::move(text));
  return cell;
}

void export_csv(const ResultsFile& results, std::ostream& out) {
  const auto write_line = [&](const std::vector<Column>& columns, auto add) {
    std::string line;
    for (const Column& column : columns) {
      add(line, column);
      line += ',';
    }
    line.back() = '\n';
    out << line;
  };
  write_line(results.read(0, 0, false).columns,
             [](std::string& line, const Column& column) { add_cell(line, column.name); });
  results.for_each_block(/*with_arrays=*/false, [&](const Rows& rows) {
    for (std::size_t row = 0; row < rows.trials.size(); ++row) {
      write_line(rows.columns, [row](std::string& line, const Column& column) {
        std::visit([&](const auto& values) { add_cell(line, values[row]); }, column.values);
      });
    }
  });
}

Json row_as_json(const Manifest& manifest, const Rows& rows, std::size_t row) {
  Json object = Json::object();
  for (const Column& column : rows.columns) {
    std::visit([&](const auto& values) { object[column.name] = values[row]; }, column.values);
  }
  const Trial& trial = rows.trials[row];
  const EnvironmentEntry& environment = manifest.environments[trial.environment];
  const Json ends = points_as_json(environment.pair(trial.query), environment.dimension);
  object["start"] = ends[0];
  object["goal"] = ends[1];
  if (environment.has_joints()) object["joints"] = joints_as_json(environment.joints);
  const Outcome& outcome = rows.outcomes[row];
  if (!outcome.durations.empty())
    object["segments"] = segments_as_json(outcome, environment.dimension);
  if (!outcome.radii.empty()) {
    object["bubble_cover"] = {{"centers", points_as_json(outcome.centers, environment.dimension)},
                              {"radii", outcome.radii},
                              {"path", outcome.path}};
  }
  if (!outcome.scan_positions.empty())
    object["steps"] = scans_as_json(outcome, environment.dimension);
  if (!outcome.reachable_share.empty()) object["reachable_share"] = outcome.reachable_share;
  return object;
}

void export_jsonl(const ResultsFile& results, std::ostream& out) {
  results.for_each_block(/*with_arrays=*/true, [&](const Rows& rows) {
    for (std::size_t row = 0; row < rows.trials.size(); ++row) {
      out << compact(row_as_json(results.manifest(), rows, row)) << '\n';
    }
  });
}

}  // namespace bubblecover
