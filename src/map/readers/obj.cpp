#include <algorithm>
#include <set>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/make_map.hpp"

// Assimp is not used here, since it silently skips indented lines and numbers such as ".5".
namespace bubblecover::detail {
namespace {

std::string with_lines_joined(std::string text) {
  for (std::size_t at = text.find("\\\n"); at != std::string::npos; at = text.find("\\\n", at)) {
    text[at] = text[at + 1] = ' ';
  }
  return text;
}

// The words after the keyword and before any comment.
std::span<const std::string_view> obj_fields(Lines& lines) {
  const auto fields = std::span(lines.words()).subspan(1);
  return {fields.begin(), std::ranges::find_if(
                              fields, [](std::string_view word) { return word.starts_with('#'); })};
}

// A corner is "vertex/texture/normal". Its vertex counts from 1, or back from the latest.
std::size_t obj_vertex(const Lines& lines, std::string_view corner, std::int64_t vertices) {
  const auto number = lines.whole_number(corner.substr(0, corner.find('/')), "a vertex number",
                                         -vertices, vertices);
  if (number == 0) lines.fail("vertices count from 1");
  return number > 0 ? number - 1 : vertices + number;
}

// Statements about appearance or grouping, which do not affect the geometry.
bool is_harmless_statement(std::string_view type) {
  constexpr std::array harmless{"vt",    "vn",  "vp",       "vc",       "g",          "o",
                                "s",     "mg",  "mtllib",   "usemtl",   "maplib",     "usemap",
                                "bevel", "lod", "c_interp", "d_interp", "shadow_obj", "trace_obj"};
  return std::ranges::count(harmless, type) > 0;
}

}  // namespace

ParsedMap read_obj(const Source& source) {
  const std::string text = with_lines_joined(std::string(source.bytes));
  IndexedMesh mesh;
  std::set<std::string> skipped;
  bool in_object = false;
  bool in_group = false;
  for (Lines lines(text, source.name); lines.next_uncommented();) {
    const std::string type = lower_case(lines.words()[0]);
    const auto fields = obj_fields(lines);
    // Adds a face for each window of `size` consecutive corners, so a polyline becomes its
    // segments.
    const auto add_faces = [&](std::size_t size) {
      if (!source.submesh.empty() && !in_object && !in_group) return;
      for (std::size_t first = 0; first + size <= fields.size(); ++first) {
        for (const std::string_view corner : fields.subspan(first, size))
          mesh.corners.push_back(obj_vertex(lines, corner, std::ssize(mesh.vertices)));
        mesh.face_sizes.push_back(size);
      }
    };
    if (type == "v") {
      mesh.vertices.push_back(read_vertex(lines));
    } else if (type == "f" || type == "fo") {
      if (fields.size() < 3) lines.fail("a face needs 3 corners");
      add_faces(fields.size());
    } else if (type == "l" || type == "p") {
      add_faces(type == "l" ? 2 : 1);
    } else if (type == "surf") {
      lines.fail("curved surfaces are not supported; save the mesh with faces");
    } else if (!is_harmless_statement(type)) {
      skipped.insert(type);
    } else if (type == "o" || type == "g") {
      (type == "o" ? in_object : in_group) = trim(lines.line().substr(1)) == source.submesh;
    }
    source.options.limits.check_points(
        static_cast<double>(std::max(mesh.vertices.size(), mesh.face_sizes.size())), source.name);
  }
  if (mesh.vertices.empty()) source.fail("the file has no vertices");
  ParsedMap file = make_indexed_mesh_map(std::move(mesh), source);
  if (!skipped.empty()) {
    file.warnings.push_back("skipped the lines that start with " +
                            list_of_names(std::vector(skipped.begin(), skipped.end())) +
                            "; only faces, lines and points are read");
  }
  return file;
}

}  // namespace bubblecover::detail
