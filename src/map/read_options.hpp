#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "bubblecover/io/limits.hpp"
#include "bubblecover/map/free_space.hpp"
#include "bubblecover/map/number_array.hpp"
#include "bubblecover/map/scans.hpp"

namespace bubblecover {

/// How to treat space that the map marks as unknown, or that no scan observed.
enum class Unknown { blocked, free };

/// The file's axis that becomes z. `automatic` is what the format says, or else z.
enum class UpAxis { automatic, x, y, z, minus_x, minus_y, minus_z };

/// A range of heights. Both ends may be the same.
struct HeightBand {
  double low = 0;
  double high = 0;
};

/// How Gaussian splats become solid ellipsoids.
struct SplatOptions {
  /// Fainter splats are dropped.
  double min_opacity = 0.1;
  /// The radii, in standard deviations.
  double extent = 1;
};

/// How a file becomes a map. The steps from `scale` to `slice` are taken in this order.
struct ReadOptions {
  /// The name of one of `map_formats()`, or "auto" to tell from the file.
  std::string format = "auto";

  /// Metres per unit of the file.
  double scale = 1;
  UpAxis up_axis = UpAxis::automatic;
  Placement<3> transform;
  /// Narrows the bounds, and drops the points outside.
  std::optional<Box<any_dimension>> crop;
  /// Keeps one point of a cloud for each square or cube of this side.
  std::optional<double> voxel_size;
  /// The lowest and the highest corner, to replace the map's own bounds.
  std::optional<Box<any_dimension>> bounds;
  /// Makes a 2D map by projecting everything within this band of heights onto the xy plane.
  std::optional<HeightBand> slice;

  Unknown unknown = Unknown::blocked;
  /// For meshes and clouds.
  FreeSpace free_space = FreeSpace::automatic;
  /// The side of an array's cells, or of those that record the free space of scans, meshes and
  /// clouds.
  std::optional<double> cell_size;
  ScanOptions scans;
  ArrayOptions array;
  InputLimits limits;

  /// Callbacks that read HDF5 and MATLAB files. Both formats need libhdf5, which this library does
  /// not link. `with_all_readers` sets them.
  std::function<NumberArray(const std::filesystem::path&, const ReadOptions&)> read_hdf5;
  std::function<std::vector<LaserScan>(const std::filesystem::path&, const ReadOptions&)> read_mat;

  /// A position known to be free, in the map's final coordinates. It settles which side of a mesh
  /// or a cloud is free.
  std::vector<double> free_point{};
  /// Drops the returns of scans and clouds that are nearer to the sensor than this.
  double min_range = 0;
  /// The angle that the beams of a CARMEN log's FLASER lines span.
  std::optional<double> fov_degrees{};
  /// Whether a PCD file's points are in the sensor's frame, and are moved by its VIEWPOINT.
  bool apply_viewpoint = false;
  SplatOptions splats{};
  /// Folders in which a Gazebo world's `model://` and `package://` are looked up first.
  std::vector<std::filesystem::path> model_paths{};
};

}  // namespace bubblecover
