#pragma once

#include <array>
#include <string>
#include <vector>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/map/readers/readers.hpp"

// Shared by the readers: builds a `ParsedMap` from points, faces or a grid.
namespace bubblecover::detail {

bool is_finite(const Point<3>& point);

/// Drops, with a warning, points that are not finite and points that stand for a beam with no
/// return. Throws InputError if none is left.
ParsedMap make_cloud_map(std::vector<Point<3>> points, const Source& source,
                         const Point<3>& sensor = {});

/// What a mesh is made of.
struct MeshParts {
  std::vector<Facet<3>> triangles;
  /// Each line is stored as a degenerate triangle.
  std::vector<Facet<3>> lines;
  std::vector<Point<3>> points;

  /// Adds a face, a line or a point, depending on the number of corners.
  void add(const std::vector<Point<3>>& corners);
  std::size_t size() const { return triangles.size() + lines.size() + points.size(); }
};

/// Makes a cloud if there are only points. If there are faces, loose lines and points are kept as
/// obstacles with a warning, except that a few far from all faces are dropped.
ParsedMap make_mesh_map(MeshParts parts, const Source& source);

struct IndexedMesh {
  std::vector<Point<3>> vertices;
  /// The vertex numbers of all faces, and how many each face has.
  std::vector<std::size_t> corners;
  std::vector<std::size_t> face_sizes;
};

/// A cloud if there are no faces. Otherwise vertices that no face uses are dropped with a warning.
ParsedMap make_indexed_mesh_map(IndexedMesh mesh, const Source& source);

/// Parses a line such as "v 1 2 3". The numbers must be finite, and further words are ignored.
Point<3> read_vertex(Lines& lines);

/// A grid of unit cells at the origin. Throws InputError, prefixed with `place`, if it has too many
/// cells.
template <int Dim>
Grid<Dim> checked_grid(const std::array<double, Dim>& shape, const InputLimits& limits,
                       std::string_view place);

/// `free_cells` says in words which cells the file calls free.
template <int Dim>
ParsedMap make_grid_map(CellMask<Dim> mask, std::string free_cells);

/// The same for a format with unknown cells, where the space outside the grid is unknown too.
/// `mask` must already treat unknown cells as `options.unknown` says.
template <int Dim>
ParsedMap make_grid_map_with_unknown(CellMask<Dim> mask, std::size_t unknown_cells,
                                     const Source& source);

}  // namespace bubblecover::detail
