#include "bubblecover/map/moveit/messages.hpp"

#include <fmt/format.h>

#include <numbers>

#include "bubblecover/geometry/detail/rotations.hpp"
#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

using ShapeKind = CollisionShape::Kind;
constexpr double max_length = 1e6;

// [x, y, z] or {x: , y: , z: }, and the same with w. What is left out is 0, as in ROS.
std::vector<double> read_components(const Yaml& vector, std::size_t count) {
  std::vector<double> values;
  if (vector.is_list()) {
    values = vector.numbers();
  } else {
    vector.allow_only({"x", "y", "z", count == 4 ? "w" : "z"});
    for (const char* key : {"x", "y", "z", "w"}) values.push_back(vector[key].number_or(0));
    values.resize(count);
  }
  if (values.size() != count)
    vector.fail(fmt::format("has {} numbers; it must have {}", values.size(), count));
  for (const double value : values) {
    if (std::abs(value) > max_length) vector.fail("must hold numbers between -1e6 and 1e6");
  }
  return values;
}

Point<3> read_vector(const Yaml& vector) { return Point<3>(read_components(vector, 3)); }

CollisionShape mesh_shape(std::vector<Facet<3>> triangles) {
  return {.kind = ShapeKind::mesh,
          .triangles = std::make_shared<const std::vector<Facet<3>>>(std::move(triangles))};
}

// A pyramid that encloses the cone, and exceeds its radius by 0.12%. The tip is at +z.
CollisionShape cone_shape(double height, double radius) {
  constexpr int sides = 64;
  constexpr double step = 2 * std::numbers::pi / sides;
  const double outer = radius / portable::cos(step / 2);
  const auto rim = [&](int side) {
    const auto [sin, cos] = portable::sincos(step * (side % sides));
    return Point<3>{outer * cos, outer * sin, -height / 2};
  };
  std::vector<Facet<3>> triangles;
  for (int side = 0; side < sides; ++side) {
    triangles.push_back({rim(side), rim(side + 1), {0, 0, height / 2}});
    triangles.push_back({rim(side + 1), rim(side), {0, 0, -height / 2}});
  }
  return mesh_shape(std::move(triangles));
}

CollisionShape read_primitive(const Yaml& primitive) {
  primitive.allow_only({"type", "dimensions", "polygon"});
  const std::string type = lower_case(primitive.at("type").text());
  const auto lengths = [&](std::size_t count, std::string_view form) {
    const Yaml dimensions = primitive.at("dimensions");
    std::vector<double> values = dimensions.numbers();
    // MoveIt ignores further numbers, and some writers pad with zeros.
    while (values.size() > count && values.back() == 0) values.pop_back();
    if (values.size() != count || std::ranges::min(values) < 0 ||
        std::ranges::max(values) > max_length) {
      dimensions.fail(fmt::format("must be {}, from 0 to 1e6 m", form));
    }
    return Point<3>(values);
  };
  if (type == "box" || type == "1")
    return {.kind = ShapeKind::box, .half_size = 0.5 * lengths(3, "a box's [x, y, z]")};
  if (type == "sphere" || type == "2")
    return {.half_size = Point<3>::filled(3, lengths(1, "a sphere's [radius]")[0])};
  if (type == "cylinder" || type == "3") {
    const Point<3> size = lengths(2, "a cylinder's [height, radius]");
    return {.kind = ShapeKind::cylinder, .half_size = {size[1], size[1], size[0] / 2}};
  }
  if (type == "cone" || type == "4") {
    const Point<3> size = lengths(2, "a cone's [height, radius]");
    return cone_shape(size[0], size[1]);
  }
  primitive["type"].fail(fmt::format(
      "is \"{}\"; it must be box (1), sphere (2), cylinder (3) or cone (4), so give it as a mesh",
      type == "5" ? "prism" : excerpt(type)));
}

CollisionShape read_mesh_message(const Yaml& mesh, MeshResources& meshes) {
  mesh.allow_only({"vertices", "triangles", "resource", "dimensions"});
  // Robowflex, which wrote MotionBenchMaker, names a file instead.
  if (const Yaml resource = mesh["resource"]) {
    const std::string uri = resource.text();
    const Point<3> scale = mesh["dimensions"] ? read_vector(mesh["dimensions"]) : Point<3>{1, 1, 1};
    try {
      return meshes.read(uri, scale);
    } catch (const InputError& error) {
      resource.fail(error.what());
    }
  }
  std::vector<Point<3>> vertices;
  for (const Yaml& vertex : mesh.at("vertices").elements()) vertices.push_back(read_vector(vertex));
  std::vector<Facet<3>> triangles;
  for (const Yaml& triangle : mesh.at("triangles").elements()) {
    const auto corners = (triangle.is_list() ? triangle : triangle.at("vertex_indices")).numbers();
    if (corners.size() != 3) triangle.fail("must have 3 vertices");
    Facet<3>& facet = triangles.emplace_back();
    for (int i = 0; i < 3; ++i) {
      const double index = corners[i];
      if (index < 0 || index >= static_cast<double>(vertices.size()) || index != std::floor(index))
        triangle.fail(fmt::format("names vertex {}, but there are {}", index, vertices.size()));
      facet[i] = vertices[static_cast<std::size_t>(index)];
    }
  }
  if (triangles.empty()) mesh.fail("has no triangles");
  meshes.limits.check_points(meshes.triangles += static_cast<double>(triangles.size()),
                             meshes.file.string());
  return mesh_shape(std::move(triangles));
}

// The field is a byte, which ROS 2 writes as a character or in base64.
void check_operation(const Yaml& operation) {
  const std::string word = lower_case(trim(operation.text()));
  for (const std::string_view adds : {"", "0", "2", "add", "append", "aa==", "ag==", "\2"}) {
    if (word == adds || word == std::string(1, '\0')) return;
  }
  operation.fail("removes or moves an object; only a whole scene, of added objects, is read");
}

HeldObject read_held_object(const Yaml& attached, MeshResources& meshes) {
  attached.allow_only({"link_name", "object", "touch_links", "detach_posture", "weight"});
  const Yaml object = attached.at("object");
  auto [name, shapes] = read_collision_object(object, meshes);
  HeldObject held{std::move(name),
                  attached.at("link_name").text(),
                  read_frame_name(object["header"]["frame_id"]),
                  std::move(shapes),
                  {}};
  for (const Yaml& link : attached["touch_links"].elements())
    held.touch_links.push_back(link.text());
  return held;
}

}  // namespace

bool has_yaml_key(std::string_view text, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    for (auto at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
      const auto before = text.substr(0, at).find_last_not_of(" \"'");
      const auto after = text.find_first_not_of(" \"'", at + key.size());
      if (after != std::string_view::npos && text[after] == ':' &&
          (before == std::string_view::npos || text.find_first_of("\n{,", before) == before)) {
        return true;
      }
    }
  }
  return false;
}

Placement<3> read_ros_pose(const Yaml& pose) {
  pose.allow_only({"position", "orientation", "translation", "rotation"});
  const auto q = read_components(pose["rotation"] ? pose["rotation"] : pose["orientation"], 4);
  // MoveIt too takes a quaternion that was never set as no rotation.
  Placement<3> placement = quaternion_rotation(q[3], Point<3>(q)).value_or(Placement<3>());
  placement.offset = read_vector(pose["translation"] ? pose["translation"] : pose["position"]);
  return placement;
}

std::string read_frame_name(const Yaml& name) {
  const std::string text = name.text();
  return text.starts_with('/') ? text.substr(1) : text;
}

std::vector<Yaml> one_for_each(const Yaml& names, const Yaml& values) {
  std::vector<Yaml> all = values.elements();
  if (const std::size_t count = names.elements().size(); count != all.size())
    values.fail(fmt::format("has {} entries, but {} has {}", all.size(), names.key(), count));
  return all;
}

MoveItObject read_collision_object(const Yaml& object, MeshResources& meshes) {
  object.allow_only({"header", "pose", "id", "type", "primitives", "primitive_poses", "meshes",
                     "mesh_poses", "planes", "plane_poses", "subframe_names", "subframe_poses",
                     "operation", "color"});
  check_operation(object["operation"]);
  MoveItObject result{object["id"].text().empty() ? object.key() : object["id"].text(), {}};
  if (!object["planes"].is_unset()) {
    object["planes"].fail(
        fmt::format("of \"{}\" are not read; give each plane as a wide box", excerpt(result.name)));
  }
  const Placement<3> pose = read_ros_pose(object["pose"]);
  const auto add = [&](const Yaml& shapes, const Yaml& poses, const auto& read) {
    const std::vector<Yaml> all = shapes.elements();
    // A single shape may rely on the object's pose alone.
    const bool has_poses = !poses.is_unset() || all.size() > 1 || !object["pose"];
    const std::vector<Yaml> own = has_poses ? one_for_each(shapes, poses) : std::vector<Yaml>();
    for (std::size_t i = 0; i < all.size(); ++i) {
      result.shapes.push_back(read(all[i]));
      result.shapes.back().pose = has_poses ? read_ros_pose(own[i]).then(pose) : pose;
    }
  };
  add(object["primitives"], object["primitive_poses"], read_primitive);
  add(object["meshes"], object["mesh_poses"],
      [&](const Yaml& mesh) { return read_mesh_message(mesh, meshes); });
  return result;
}

MoveItState read_robot_state(const Yaml& state, MeshResources& meshes) {
  state.allow_only(
      {"joint_state", "multi_dof_joint_state", "attached_collision_objects", "is_diff"});
  MoveItState result;
  const auto read_joints = [](const Yaml& names, const Yaml& values, auto& all, const auto& read) {
    const std::vector<Yaml> each = one_for_each(names, values);
    for (std::size_t i = 0; const Yaml& name : names.elements()) {
      if (!all.emplace(name.text(), read(each[i++])).second)
        name.fail(fmt::format("repeats the joint \"{}\"", excerpt(name.text())));
    }
  };
  const Yaml single = state["joint_state"];
  single.allow_only({"header", "name", "position", "velocity", "effort"});
  read_joints(single["name"], single["position"], result.joint_values,
              [](const Yaml& value) { return value.number(); });
  const Yaml multiple = state["multi_dof_joint_state"];
  multiple.allow_only({"header", "joint_names", "transforms", "twist", "wrench"});
  read_joints(multiple["joint_names"], multiple["transforms"], result.joint_poses, read_ros_pose);
  for (const Yaml& attached : state["attached_collision_objects"].elements())
    result.held_objects.push_back(read_held_object(attached, meshes));
  result.is_diff = state["is_diff"].flag();
  return result;
}

}  // namespace bubblecover::detail
