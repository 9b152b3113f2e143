#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/map/readers/ply.hpp"

namespace bubblecover::detail {
namespace {

constexpr std::array<std::string_view, 8> splat_properties{
    "opacity", "scale_0", "scale_1", "scale_2", "rot_0", "rot_1", "rot_2", "rot_3"};

// The scales are logarithms, and the quaternion has w first. Empty unless all is finite.
std::optional<Ellipsoid> splat_ellipsoid(const Point<3>& center, std::span<const double> values,
                                         bool is_flat, double extent) {
  const auto rotation = quaternion_rotation(values[4], {values[5], values[6], values[7]});
  Point<3> radii;
  for (int axis = 0; axis < (is_flat ? 2 : 3); ++axis)
    radii[axis] = extent * portable::exp(values[1 + axis]);
  if (!rotation || !is_finite(center) || !(norm(radii) < 1e12)) return std::nullopt;
  // Radii must not be zero, since the distance to an ellipsoid divides by them.
  const double min_radius = std::max(1e-6 * std::ranges::max(radii), 1e-12);
  for (double& radius : radii) radius = std::max(radius, min_radius);
  return Ellipsoid{{rotation->axes, center}, radii};
}

bool values_look_linear(std::span<const double> values) {
  for (; !values.empty(); values = values.subspan(splat_properties.size())) {
    if (!(values[0] >= 0 && values[0] <= 1 && values[1] > 0 && values[2] > 0)) return false;
  }
  return true;
}

}  // namespace

bool has_splats(const PlyHeader& header) {
  const PlyElement* vertex = header.find("vertex");
  const PlyElement* face = header.find("face");
  if (vertex == nullptr || (face != nullptr && face->count > 0)) return false;
  const auto has = [&](std::string_view name) { return vertex->find(name) != nullptr; };
  return has("packed_position") || (has("scale_0") && has("rot_0"));
}

ParsedMap read_splats(const Source& source) {
  const PlyHeader header = parse_ply_header(source.bytes, source.name);
  const PlyElement* vertex = header.find("vertex");
  if (vertex != nullptr && vertex->find("packed_position"))
    source.fail(
        "these Gaussian splats are compressed; export them as a plain PLY, as SuperSplat can");
  for (const std::string_view name : splat_properties) {
    if (vertex == nullptr || (!vertex->find(name) && name != "opacity" && name != "scale_2"))
      source.fail(fmt::format("Gaussian splats need the vertex property {}", name));
  }
  PlyBody body = read_ply_body(source, header, splat_properties);
  const SplatOptions& options = source.options.splats;
  const bool has_opacity = vertex->find("opacity") != nullptr;
  const bool is_flat = vertex->find("scale_2") == nullptr;

  ParsedMap file;
  auto& map = file.map.emplace<Map<3>>();
  const std::size_t count = body.mesh.vertices.size();
  std::size_t faint = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto values =
        std::span(body.properties).subspan(i * splat_properties.size(), splat_properties.size());
    // The opacity is stored as a logit.
    if (has_opacity && 1 / (1 + portable::exp(-values[0])) < options.min_opacity) {
      ++faint;
    } else if (const auto splat =
                   splat_ellipsoid(body.mesh.vertices[i], values, is_flat, options.extent)) {
      map.ellipsoids.push_back(*splat);
    }
  }
  if (map.ellipsoids.empty())
    source.fail(faint > 0 ? "min_opacity drops every splat; lower it" : "no splat is finite");
  map.bounds = splat_extent(map);
  file.surfaces = Surfaces::splats;
  file.is_single_precision = body.is_single_precision;
  file.warnings = std::move(body.warnings);
  if (faint > 0) {
    file.warnings.push_back(
        fmt::format("dropped {} of {} splats whose opacity is below {:g}; an ingest.min_opacity of "
                    "0 keeps them",
                    faint, count, options.min_opacity));
  }
  if (const std::size_t broken = count - faint - map.ellipsoids.size(); broken > 0)
    file.warnings.push_back(
        fmt::format("dropped {} splats that are not finite or have no rotation", broken));
  if (values_look_linear(body.properties)) {
    file.warnings.emplace_back(
        "the splats' opacities and scales look like plain values, but are read as logits and "
        "logarithms, which is the usual form");
  }
  return file;
}

}  // namespace bubblecover::detail
