#include "bubblecover/map/readers/gltf/mesh.hpp"

namespace bubblecover::detail {
namespace {

enum class Topology {
  points,
  lines,
  line_loop,
  line_strip,
  triangles,
  triangle_strip,
  triangle_fan
};

std::vector<double> morphed_positions(GltfDocument& document, const JsonCursor& primitive,
                                      const std::vector<double>& weights) {
  std::vector<double> positions = document.numbers(primitive.at("attributes").at("POSITION"), 3);
  const std::vector<JsonCursor> targets = gltf_list(primitive, "targets");
  for (std::size_t i = 0; i < std::min(targets.size(), weights.size()); ++i) {
    const auto accessor = targets[i].find("POSITION");
    if (!accessor || weights[i] == 0) continue;
    const std::vector<double> shifts = document.numbers(*accessor, 3);
    if (shifts.size() != positions.size()) accessor->fail("does not have a shift for each vertex");
    for (std::size_t k = 0; k < shifts.size(); ++k) positions[k] += weights[i] * shifts[k];
  }
  return positions;
}

// In the order in which they are drawn.
std::vector<Point<3>> primitive_vertices(GltfDocument& document, const JsonCursor& primitive,
                                         const std::vector<double>& weights) {
  const std::vector<double> positions = morphed_positions(document, primitive, weights);
  const std::size_t count = positions.size() / 3;
  std::vector<Point<3>> vertices;
  const auto add = [&](std::size_t i) {
    vertices.emplace_back(std::span(positions).subspan(3 * i, 3));
  };
  const auto indices = primitive.find("indices");
  for (std::size_t i = 0; !indices && i < count; ++i) add(i);
  if (!indices) return vertices;
  for (const double index : document.numbers(*indices, 1)) {
    if (!(index >= 0 && index < static_cast<double>(count)))
      indices->fail("names a vertex that is not there");
    add(static_cast<std::size_t>(index));
  }
  return vertices;
}

void add_primitive(const JsonCursor& primitive, const std::vector<Point<3>>& v, MeshParts& parts) {
  using enum Topology;
  const std::size_t mode = gltf_count(primitive, "mode", 4);
  if (mode > 6) primitive.at("mode").must("be from 0 to 6");
  const auto topology = static_cast<Topology>(mode);
  if ((topology == triangles && v.size() % 3 != 0) || (topology == lines && v.size() % 2 != 0))
    primitive.fail("has vertices left over after its last triangle or line");
  for (std::size_t i = 0; i < v.size(); ++i) {
    if (topology == points) parts.points.push_back(v[i]);
    if (topology == lines ? i % 2 == 1 : topology == line_strip && i > 0)
      parts.add({v[i - 1], v[i]});
    if (topology == line_loop) parts.add({v[i], v[(i + 1) % v.size()]});
    if (topology == triangles ? i % 3 == 2 : topology >= triangle_strip && i > 1)
      parts.triangles.push_back({v[topology == triangle_fan ? 0 : i - 2], v[i - 1], v[i]});
  }
}

}  // namespace

MeshParts read_gltf_mesh(GltfDocument& document, const JsonCursor& mesh,
                         const std::vector<double>& weights, const InputLimits& limits) {
  MeshParts parts;
  for (const JsonCursor& primitive : gltf_list(mesh, "primitives")) {
    // Without positions there is nothing to draw.
    if (!primitive.at("attributes").find("POSITION")) continue;
    add_primitive(primitive, primitive_vertices(document, primitive, weights), parts);
    limits.check_points(static_cast<double>(parts.size()), mesh.file());
  }
  return parts;
}

}  // namespace bubblecover::detail
