#include <algorithm>
#include <nlohmann/json.hpp>
#include <numbers>

#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {
namespace {

using Keys = std::vector<std::string>;

template <int Dim>
Point<Dim> read_point(const JsonCursor& value) {
  return Point<Dim>(value.numbers(Dim));
}

template <int Dim>
Box<Dim> read_corners(const JsonCursor& object) {
  const Box<Dim> box{read_point<Dim>(object.at("min")), read_point<Dim>(object.at("max"))};
  if (std::ranges::min(box.size()) <= 0) object.at("max").must("be above min on every axis");
  return box;
}

double read_angle(const JsonCursor& object, std::string_view key) {
  const auto degrees = object.find(key);
  return degrees ? degrees->number() * std::numbers::pi / 180 : 0;
}

Point<3> read_angles(const JsonCursor& object) {
  return {read_angle(object, "roll_degrees"), read_angle(object, "pitch_degrees"),
          read_angle(object, "yaw_degrees")};
}

template <int Dim>
Point<Dim> read_lengths(const JsonCursor& value) {
  const Point<Dim> lengths = read_point<Dim>(value);
  if (std::ranges::min(lengths) <= 0) value.must("be above 0 on every axis");
  return lengths;
}

template <int Dim>
void add_box(const JsonCursor& object, Map<Dim>& map) {
  Keys keys{"type", "name", "min", "max", "yaw_degrees"};
  if (Dim == 3) keys.insert(keys.end(), {"roll_degrees", "pitch_degrees"});
  Block<Dim> block;
  if (object.find("min") || object.find("max")) {
    object.allow_only(keys);
    const Box<Dim> box = read_corners<Dim>(object);
    block.center = 0.5 * (box.min + box.max);
    block.half_size = 0.5 * box.size();
  } else {
    keys.insert(keys.begin() + 2, {"center", "size"});
    object.allow_only(keys);
    block.center = read_point<Dim>(object.at("center"));
    block.half_size = 0.5 * read_lengths<Dim>(object.at("size"));
  }
  const Point<3> angles = read_angles(object);
  block.yaw = angles[2];
  if (angles[0] == 0 && angles[1] == 0) return map.blocks.push_back(block);
  map.tilted_blocks.push_back(
      {{roll_pitch_yaw(angles).axes, Point<3>(block.center)}, Point<3>(block.half_size)});
}

Ellipsoid read_ellipsoid(const JsonCursor& object) {
  object.allow_only(
      Keys{"type", "name", "center", "radii", "roll_degrees", "pitch_degrees", "yaw_degrees"});
  return {{roll_pitch_yaw(read_angles(object)).axes, read_point<3>(object.at("center"))},
          read_lengths<3>(object.at("radii"))};
}

template <int Dim>
Ball<Dim> read_ball(const JsonCursor& object) {
  object.allow_only(Keys{"type", "name", "center", "radius"});
  return {read_point<Dim>(object.at("center")), object.at("radius").positive_number()};
}

Cylinder read_cylinder(const JsonCursor& object) {
  object.allow_only(Keys{"type", "name", "center", "radius", "height", "axis"});
  Cylinder cylinder;
  cylinder.center = read_point<3>(object.at("center"));
  cylinder.radius = object.at("radius").positive_number();
  cylinder.half_height = object.at("height").positive_number() / 2;
  if (const auto axis = object.find("axis")) {
    const Point<3> direction = read_point<3>(*axis);
    if (!std::isnormal(norm(direction))) axis->must("be a direction of non-zero length");
    cylinder.axis = (1 / norm(direction)) * direction;
  }
  return cylinder;
}

template <int Dim>
void add_obstacle(const JsonCursor& object, Map<Dim>& map) {
  const JsonCursor type = object.at("type");
  const std::string name = lower_case(trim(type.text()));
  if (name == "box") {
    add_box(object, map);
  } else if (name == "sphere" || (name == "cylinder" && Dim == 2)) {
    map.balls.push_back(read_ball<Dim>(object));
  } else if (name == "cylinder") {
    map.cylinders.push_back(read_cylinder(object));
  } else if (name == "ellipsoid" && Dim == 3) {
    map.ellipsoids.push_back(read_ellipsoid(object));
  } else {
    Keys shapes{"box", "sphere", "cylinder"};
    if (Dim == 3) shapes.emplace_back("ellipsoid");
    type.must("name a shape; " + suggest(name, shapes));
  }
}

template <int Dim>
Map<Dim> read_scene_in(const JsonCursor& document) {
  Map<Dim> map;
  map.bounds = read_corners<Dim>(document.at("bounds"));
  for (const JsonCursor& object : document.at("obstacles").elements()) add_obstacle(object, map);
  return map;
}

}  // namespace

ParsedMap read_scene(const Source& source) {
  const Json parsed =
      with_plain_keys(parse_json(source.bytes, source.name, source.options.limits), source.name);
  const JsonCursor document(parsed, source.name);
  document.allow_only(Keys{"name", "description", "bounds", "obstacles"});
  document.at("bounds").allow_only(Keys{"min", "max"});
  const JsonCursor corner = document.at("bounds").at("min");
  const std::size_t dimension = corner.numbers().size();
  if (dimension != 2 && dimension != 3) corner.must("have 2 or 3 coordinates");

  ParsedMap file;
  file.map = dimension == 2 ? AnyMap(read_scene_in<2>(document)) : read_scene_in<3>(document);
  file.free_space = "the bounds, less the obstacles";
  return file;
}

}  // namespace bubblecover::detail
