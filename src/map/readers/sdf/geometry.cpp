#include "bubblecover/map/readers/sdf/geometry.hpp"

#include <fmt/format.h>

#include <numbers>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/map/detail/triangulate.hpp"
#include "bubblecover/map/readers/formats.hpp"

namespace bubblecover::detail {
namespace {

Point<3> scaled_per_axis(Point<3> point, const Point<3>& scale) {
  for (int axis = 0; axis < 3; ++axis) point[axis] *= scale[axis];
  return point;
}

// The defaults are those of SDF's specification.
Point<3> lengths_in(const SdfElement& shape, const char* name,
                    const std::vector<double>& defaults) {
  const std::vector<double> values = shape.child(name).numbers(defaults);
  if (std::ranges::min(values) < 0 || std::ranges::max(values) > 1e12)
    shape.child(name).fail("must hold lengths from 0 to 1e12");
  return Point<3>(values);
}

double length_in(const SdfElement& shape, const char* name, double fallback) {
  return lengths_in(shape, name, {fallback})[0];
}

// A pyramid that encloses the cone, and exceeds its radius by 0.03%.
void add_cone(double radius, double half_height, Map<3>& map) {
  constexpr int sides = 128;
  constexpr double step = 2 * std::numbers::pi / sides;
  const auto rim = [&](int side) {
    const auto [sin, cos] = portable::sincos(step * (side % sides));
    const double circumradius = radius / portable::cos(step / 2);
    return Point<3>{circumradius * cos, circumradius * sin, -half_height};
  };
  for (int side = 0; side < sides; ++side) {
    for (const double z : {half_height, -half_height})
      map.facets.push_back({rim(side), rim(side + 1), {0, 0, z}});
  }
}

void add_prism(const SdfElement& polyline, const Point<3>& scale, Map<3>& map) {
  std::vector<Point<3>> outline;
  for (const SdfElement& point : polyline.children("point"))
    outline.push_back(scaled_per_axis(Point<3>(point.numbers({0, 0})), scale));
  outline.erase(std::ranges::unique(outline).begin(), outline.end());
  if (outline.size() > 1 && outline.back() == outline.front()) outline.pop_back();
  if (outline.size() < 2) polyline.fail("needs at least 2 points");
  const Point<3> rise{0, 0, scale[2] * length_in(polyline, "height", 1)};
  triangulate(outline, map.facets);
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point<3>& next = outline[(i + 1) % outline.size()];
    triangulate({outline[i], next, next + rise, outline[i] + rise}, map.facets);
  }
  for (Point<3>& corner : outline) corner = corner + rise;
  triangulate(outline, map.facets);
}

void add_primitive(const SdfElement& shape, const Point<3>& scale, SdfShapes& shapes) {
  Map<3>& map = shapes.solids;
  const std::string_view tag = shape.tag();
  const auto radius = [&](double fallback) {
    return std::max(scale[0], scale[1]) * length_in(shape, "radius", fallback);
  };
  const auto half_length = [&] { return scale[2] * length_in(shape, "length", 1) / 2; };
  if (tag == "box") {
    map.blocks.push_back({{}, 0.5 * scaled_per_axis(lengths_in(shape, "size", {1, 1, 1}), scale)});
  } else if (tag == "sphere") {
    map.balls.push_back({{}, std::ranges::max(scale) * length_in(shape, "radius", 1)});
  } else if (tag == "cylinder") {
    map.cylinders.push_back({{}, {0, 0, 1}, half_length(), radius(1)});
  } else if (tag == "capsule") {
    map.cylinders.push_back({{}, {0, 0, 1}, half_length(), radius(0.5)});
    for (const double end : {-1, 1})
      map.balls.push_back({{0, 0, end * half_length()}, radius(0.5)});
  } else if (tag == "ellipsoid") {
    const Point<3> radii = scaled_per_axis(lengths_in(shape, "radii", {1, 1, 1}), scale);
    if (std::ranges::min(radii) < 1e-12) shape.fail("must have radii above 0");
    map.ellipsoids.push_back({{}, radii});
  } else if (tag == "cone") {
    add_cone(radius(0.5), half_length(), map);
  } else if (tag == "polyline") {
    add_prism(shape, scale, map);
  } else if (tag == "plane") {
    const Point<3> normal(shape.child("normal").numbers({0, 0, 1}));
    if (!std::isnormal(norm(normal))) shape.fail("must have a normal that is not zero");
    shapes.half_spaces.push_back({{}, (1 / norm(normal)) * normal});
  } else if (tag != "empty") {
    shape.fail("is not read as collision geometry; give it as a mesh");
  }
}

}  // namespace

SdfGeometry::SdfGeometry(SdfResources& resources, const ReadOptions& options)
    : resources_(resources) {
  mesh_options_.limits = options.limits;
  // Gazebo applies a mesh's unit, but ignores its up axis.
  mesh_options_.up_axis = UpAxis::z;
}

const SdfShapes& SdfGeometry::shapes_of(const SdfElement& geometry, const Point<3>& scale) {
  const auto [entry, is_new] = shapes_.try_emplace({geometry.node, {scale[0], scale[1], scale[2]}});
  SdfShapes& shapes = entry->second;
  if (!is_new) return shapes;
  for (const SdfElement& shape : geometry.children()) {
    if (shape.tag() == "mesh") {
      add_mesh(shape, scale, shapes.solids);
    } else if (shape.tag().find(':') == std::string_view::npos) {
      add_primitive(shape, scale, shapes);
    }
  }
  if (geometry.children("polyline").size() > 1)
    resources_.warn("each of several polylines is solid, so one inside another cuts no hole");
  return shapes;
}

const std::vector<Facet<3>>& SdfGeometry::mesh_of(const SdfElement& mesh) {
  if (!mesh.child("uri")) mesh.fail("needs a <uri>");
  const std::filesystem::path path = resources_.mesh_path(mesh.child("uri"));
  const std::string part = mesh.child("submesh").child("name").text();
  const auto [entry, is_new] = meshes_.try_emplace({path, part});
  if (!is_new) return entry->second;
  ParsedMap file;
  try {
    file = read_mesh(path, resources_.read(path), mesh_options_, part);
  } catch (const InputError& error) {
    mesh.fail(fmt::format("cannot be read: {}", error.what()));
  }
  // Gazebo ignores animations too, so that warning does not apply.
  std::erase(file.warnings, animations_warning);
  for (const std::string& warning : file.warnings)
    resources_.warn(fmt::format("{}: {}", path.filename().string(), warning));
  resources_.companions.insert(resources_.companions.end(), file.companions.begin(),
                               file.companions.end());
  return entry->second = std::move(std::get<Map<3>>(file.map).facets);
}

void SdfGeometry::add_mesh(const SdfElement& mesh, const Point<3>& scale, Map<3>& map) {
  Map<3> own;
  own.facets = mesh_of(mesh);
  facets_ += static_cast<double>(own.facets.size());
  mesh_options_.limits.check_points(facets_, resources_.root().file->name());
  const Box<3> box = surface_extent(own);
  const bool is_centered = is_sdf_true(mesh.child("submesh").child("center").text());
  const Point<3> center = is_centered ? 0.5 * (box.min + box.max) : Point<3>();
  const Point<3> factors = scaled_per_axis(Point<3>(mesh.child("scale").numbers({1, 1, 1})), scale);
  for (Facet<3>& facet : own.facets) {
    for (Point<3>& corner : facet) corner = scaled_per_axis(corner - center, factors);
    map.facets.push_back(facet);
  }
}

}  // namespace bubblecover::detail
