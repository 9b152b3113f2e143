#include "bubblecover/stages/options/geometry_options.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numbers>

namespace bubblecover {
namespace {

using Rows = std::vector<std::vector<double>>;

Option shaped_option(std::string name, std::string meaning, std::string rule, const char* schema) {
  Option option;
  option.name = std::move(name);
  option.meaning = std::move(meaning);
  option.rule = std::move(rule);
  option.schema = [schema] { return Json::parse(schema); };
  return option;
}

Placement<3> matrix_placement(const Rows& rows) {
  Placement<3> placement;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) placement.axes[column][row] = rows[row][column];
    placement.offset[row] = rows[row][3];
  }
  return placement;
}

// Gram-Schmidt. Users give matrices with few digits, but only orthonormal axes preserve distances.
Placement<3> orthonormalized(Placement<3> placement) {
  for (int axis = 0; axis < 3; ++axis) {
    Point<3>& unit = placement.axes[axis];
    for (int other = 0; other < axis; ++other)
      unit = unit - dot(unit, placement.axes[other]) * placement.axes[other];
    unit = (1 / norm(unit)) * unit;
  }
  return placement;
}

Option matrix_option(Rows& rows) {
  Option option = shaped_option(
      "matrix", "A rigid motion or a mirroring, in place of the other keys.", "4 rows of 4 numbers",
      R"({"type": "array", "minItems": 4, "maxItems": 4, "items":
          {"type": "array", "minItems": 4, "maxItems": 4, "items": {"type": "number"}}})");
  option.read = [&rows](const JsonCursor& cursor) {
    for (const JsonCursor& row : cursor.elements()) rows.push_back(row.numbers(4));
    if (rows.size() != 4 || rows[3] != std::vector<double>{0, 0, 0, 1})
      cursor.must("have 4 rows, of which the last is [0, 0, 0, 1]");
    const Placement<3> written = matrix_placement(rows);
    for (int axis = 0; axis < 3; ++axis) {
      if (distance(written.axes[axis], orthonormalized(written).axes[axis]) < 5e-3) continue;
      cursor.must("keep distances; the option scale changes the size");
    }
  };
  option.value = [&rows] { return rows.empty() ? Json() : Json(rows); };
  return option;
}

}  // namespace

Option point_option(std::string name, std::vector<double>& target, std::string meaning) {
  Option option = shaped_option(std::move(name), std::move(meaning), "2 or 3 numbers",
                                R"({"$ref": "#/$defs/point"})");
  option.read = [&target](const JsonCursor& cursor) {
    target = cursor.numbers();
    if (target.size() != 2 && target.size() != 3) cursor.must("have 2 or 3 coordinates");
  };
  option.value = [&target] { return target.empty() ? Json() : Json(target); };
  return option;
}

Option box_option(std::string name, std::optional<Box<any_dimension>>& target,
                  std::string meaning) {
  Option option =
      shaped_option(std::move(name), std::move(meaning), R"(`{"min": [...], "max": [...]}`)",
                    R"({"type": "object", "required": ["min", "max"], "additionalProperties": false,
          "properties": {"min": {"$ref": "#/$defs/point"}, "max": {"$ref": "#/$defs/point"}}})");
  option.read = [&target](const JsonCursor& cursor) {
    cursor.allow_only(std::vector<std::string>{"min", "max"});
    const Point<any_dimension> min(cursor.at("min").numbers());
    const Point<any_dimension> max(cursor.at("max").numbers(min.size()));
    if (std::ranges::min(max - min) <= 0) cursor.at("max").must("be above min on every axis");
    target = {min, max};
  };
  option.value = [&target] {
    if (!target) return Json();
    return Json{{"min", std::vector(target->min.begin(), target->min.end())},
                {"max", std::vector(target->max.begin(), target->max.end())}};
  };
  return option;
}

Option band_option(std::string name, std::optional<HeightBand>& target, std::string meaning) {
  Option option = shaped_option(
      std::move(name), std::move(meaning), "a height, or `[low, high]`",
      R"({"type": ["number", "array", "null"], "minItems": 2, "maxItems": 2, "items": {"type": "number"}})");
  option.read = [&target](const JsonCursor& cursor) {
    if (cursor.value().is_null()) return;
    const std::vector<double> ends =
        cursor.value().is_number() ? std::vector(2, cursor.number()) : cursor.numbers(2);
    if (ends[0] > ends[1]) cursor.must("give the lower height first");
    target = {ends[0], ends[1]};
  };
  option.value = [&target] { return target ? Json::array({target->low, target->high}) : Json(); };
  return option;
}

void TransformOptions::declare(OptionSet& options) {
  options.number("roll_degrees", roll_degrees_, {}, "Turns about x, first.");
  options.number("pitch_degrees", pitch_degrees_, {}, "Then about y.");
  options.number("yaw_degrees", yaw_degrees_, {}, "Then about z, anticlockwise from above.");
  options.add(point_option("translation", translation_, "Then shifts, in metres."));
  options.add(matrix_option(matrix_));
  options.check([this](const JsonCursor& object) {
    const bool moves =
        roll_degrees_ != 0 || pitch_degrees_ != 0 || yaw_degrees_ != 0 || !translation_.empty();
    if (moves && !matrix_.empty())
      object.fail("has a matrix, so it may have no angle or translation");
  });
}

Placement<3> TransformOptions::placement() const {
  if (!matrix_.empty()) return orthonormalized(matrix_placement(matrix_));
  const auto turn = [](double degrees, int axis) {
    return Placement<3>::turning(std::fmod(degrees, 360) * std::numbers::pi / 180, axis);
  };
  Placement<3> motion =
      turn(roll_degrees_, 0).then(turn(pitch_degrees_, 1)).then(turn(yaw_degrees_, 2));
  motion.offset = Point<3>(translation_);
  return motion;
}

}  // namespace bubblecover
