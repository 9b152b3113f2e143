#pragma once

#include <array>
#include <string>
#include <vector>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/map/readers/readers.hpp"

// What the readers of one kind of map share.
namespace bubblecover::detail {

bool is_finite(const Point<3>& point);

/// Drops, with a warning, the points that are not finite and those that are no return of the
/// sensor. Throws InputError if none is left.
ParsedMap make_cloud_map(std::vector<Point<3>> points, const Source& source,
                         const Point<3>& sensor = {});

/// What a mesh is made of.
struct MeshParts {
  std::vector<Facet<3>> triangles;
  /// Each is a triangle with no area.
  std::vector<Facet<3>> lines;
  std::vector<Point<3>> points;

  /// A face, a line or a point, by the number of its corners.
  void add(const std::vector<Point<3>>& corners);
  std::size_t size() const { return triangles.size() + lines.size() + points.size(); }
};

/// A cloud if there are only points. Beside faces, lines and points are obstacles and are named in
/// a warning. A few that lie far from all faces are dropped.
ParsedMap make_mesh_map(MeshParts parts, const Source& source);

struct IndexedMesh {
  std::vector<Point<3>> vertices;
  /// The vertex numbers of all faces, and how many each face has.
  std::vector<std::size_t> corners;
  std::vector<std::size_t> face_sizes;
};

/// A cloud if there are no faces. Otherwise vertices that no face uses are dropped with a warning.
ParsedMap make_indexed_mesh_map(IndexedMesh mesh, const Source& source);

/// From a line of a keyword and three finite numbers, which more may follow.
Point<3> read_vertex(Lines& lines);

/// Unit cells from the origin. Throws InputError, starting with `place`, if they are too many.
template <int Dim>
Grid<Dim> checked_grid(const std::array<double, Dim>& shape, const InputLimits& limits,
                       std::string_view place);

/// `free_cells` says in words which cells the file calls free.
template <int Dim>
ParsedMap make_grid_map(CellMask<Dim> mask, std::string free_cells);

/// The same for a format that has unknown cells, as is all space beyond its grid. The mask has them
/// as the options say.
template <int Dim>
ParsedMap make_grid_map_with_unknown(CellMask<Dim> mask, std::size_t unknown_cells,
                                     const Source& source);

}  // namespace bubblecover::detail
