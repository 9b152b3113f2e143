#include "bubblecover/map/readers/stl.hpp"

#include <fmt/format.h>

#include <array>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {
namespace {

// The header ends with the number of triangles. Each has a normal, three corners and two spare
// bytes.
constexpr std::size_t stl_header_size = 84;
constexpr std::size_t stl_triangle_size = 50;

std::size_t stl_triangles(std::string_view bytes) {
  return load_count(&bytes[stl_header_size - 4], 4);
}

std::vector<Facet<3>> read_text_stl(const Source& source) {
  constexpr std::array<std::string_view, 7> steps{"facet",  "outer",   "vertex",  "vertex",
                                                  "vertex", "endloop", "endfacet"};
  std::vector<Facet<3>> triangles;
  std::size_t step = 0;
  std::string first;
  Lines lines(source.bytes, source.name);
  while (lines.next()) {
    first = lower_case(lines.words()[0]);
    if (step == 0 && (first == "solid" || first == "endsolid")) continue;
    if (first != steps[step])
      lines.fail(fmt::format(R"(found "{}" in place of "{}")", excerpt(first), steps[step]));
    if (first == "facet") triangles.emplace_back();
    if (first == "vertex") triangles.back()[step - 2] = read_vertex(lines);
    source.options.limits.check_points(static_cast<double>(triangles.size()), source.name);
    step = (step + 1) % steps.size();
  }
  if (first != "endsolid") lines.fail("the file ends before endsolid");
  return triangles;
}

std::vector<Facet<3>> read_binary_stl(const Source& source) {
  const std::string_view bytes = source.bytes;
  const std::size_t count = stl_triangles(bytes);
  if (const std::size_t available = (bytes.size() - stl_header_size) / stl_triangle_size;
      available < count) {
    source.fail_at(bytes.size(),
                   fmt::format("the file ends after {} of {} triangles", available, count));
  }
  source.check_ends_at(stl_header_size + count * stl_triangle_size);
  source.options.limits.check_points(static_cast<double>(count), source.name);
  std::vector<Facet<3>> triangles(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t at = stl_header_size + i * stl_triangle_size + 12;
    for (Point<3>& corner : triangles[i]) {
      for (int axis = 0; axis < 3; ++axis, at += 4)
        corner[axis] = load_scalar(&bytes[at], {ScalarType::Kind::real, 4});
      if (!is_finite(corner)) source.fail_at(at - 12, "a vertex is not finite");
    }
  }
  return triangles;
}

}  // namespace

bool is_complete_binary_stl(std::string_view bytes) {
  return bytes.size() >= stl_header_size &&
         bytes.size() == stl_header_size + stl_triangles(bytes) * stl_triangle_size;
}

// In a binary file the top byte of the triangle count is zero. Text has no zero bytes, unless it is
// in a wide encoding such as UTF-16.
bool is_binary_stl(std::string_view bytes) {
  return is_complete_binary_stl(bytes) ||
         (bytes.size() >= stl_header_size && bytes[stl_header_size - 1] == '\0' &&
          !is_wide_text(bytes));
}

ParsedMap read_stl(const Source& source) {
  const bool is_binary = is_binary_stl(source.bytes);
  MeshParts parts;
  parts.triangles = is_binary ? read_binary_stl(source) : read_text_stl(source);
  if (parts.triangles.empty()) source.fail("the mesh has no triangles");
  ParsedMap file = make_mesh_map(std::move(parts), source);
  file.is_single_precision = is_binary;
  return file;
}

}  // namespace bubblecover::detail
