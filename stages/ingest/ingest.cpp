#include "bubblecover/stages/ingest/ingest.hpp"

#include "bubblecover/io/file.hpp"
#include "bubblecover/stages/ingest/readers.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

void declare_scans(OptionSet& options, ScanOptions& scans) {
  options.number("sensor_offset", scans.sensor_offset, {},
                 "Scans: metres by which the laser is ahead of the pose. By default 0.08 in a "
                 "MATLAB file, as in the Gazebo Room, and 0 in a CARMEN log.");
  options.number("max_range", scans.max_range, above(0),
                 "Scans: a range of this many metres or more is no return. By default it is found "
                 "from the ranges.");
  options.number("scan_stride", scans.stride, at_least(1), "Scans: use every n-th.");
  options.number("min_hit_share", scans.min_hit_share, between(0, 1),
                 "Scans: a return is dropped as a passer-by if a smaller share of the scans that "
                 "saw its place hit it. By default 0.2 in a CARMEN log, and 0 in a MATLAB file.");
}

void declare_array(OptionSet& options, ArrayOptions& array) {
  options.enumeration("values", array.values, {"auto", "occupancy", "free", "distance", "points"},
                      "Arrays: what the numbers are.");
  options.enumeration("axes", array.axes, {"xyz", "zyx"},
                      "Arrays: the order of the indices. With `zyx`, a 2D array is `[y][x]`.");
  options.add(point_option("origin", array.origin, "Arrays: the lowest corner of the first cell."));
  options.number("free_threshold", array.free_threshold, at_least(0),
                 "Arrays: an occupancy from 0 up to this is free.");
  options.text("dataset", array.dataset, "HDF5: the dataset, if the file holds several.");
}

void declare_formats(OptionSet& options, ReadOptions& read) {
  options.number("fov_degrees", read.fov_degrees, {0, 360, true},
                 "CARMEN: the angle that the beams of a `FLASER` line span. By default what the "
                 "log's parameters say, or else 100 for 400 or 401 beams and 180 for others.");
  options.flag("apply_viewpoint", read.apply_viewpoint,
               "PCD: moves the points by the pose in `VIEWPOINT`.");
  options.number("min_opacity", read.splats.min_opacity, between(0, 1),
                 "Gaussian splats: fainter ones are dropped.");
  options.number("splat_extent", read.splats.extent, between(1e-3, 100),
                 "Gaussian splats: the radii of each ellipsoid, in standard deviations.");
  options.paths("model_paths", read.model_paths,
                "Gazebo: folders in which `model://` and `package://` are looked up first.");
}

}  // namespace

std::string IngestedMap::contents() const {
  std::string all = sha256;
  for (const std::string& companion : companion_sha256) all += companion;
  return all;
}

void IngestStage::declare(OptionSet& options) {
  options.path("path", path, "The map file. With `*`, each file that matches is an environment.")
      .required = true;
  std::vector<std::string> formats = map_formats();
  formats.insert(formats.begin(), "auto");
  options.choice("format", read.format, formats, "`auto` tells from the file.");
  options.number("scale", read.scale, between(1e-9, 1e9),
                 "Metres per unit of the file: 0.001 for millimetres.");
  options.enumeration(
      "up_axis", read.up_axis, {"auto", "x", "y", "z", "-x", "-y", "-z"},
      "The file's axis that becomes z. `auto` is y in glTF, what a DAE file says, and else z.");
  options.section("transform", "Moves the map, after `scale` and `up_axis`.",
                  [this](OptionSet& section) { transform.declare(section); });
  options.add(box_option("crop", read.crop,
                         "Narrows the bounds to this box, and drops the points outside."));
  options.add(
      band_option("slice", read.slice, "Makes a 2D map of all that reaches into these heights."));
  options.number(
      "voxel_size", read.voxel_size, above(0),
      "Clouds and scans: keeps one point to a voxel of this side, grown to hold the others.");
  options.add(
      box_option("bounds", read.bounds, "Replaces the map's own bounds, which are a wall."));
  options.enumeration("unknown", read.unknown, {"blocked", "free"},
                      "Grids and scans: what unknown or unseen space counts as.");
  options.enumeration("free_space", read.free_space, {"auto", "inside", "outside", "everywhere"},
                      "Meshes and clouds: what is free around the surfaces.");
  options.number("cell_size", read.cell_size, above(0),
                 "Side of an array's cells, or in metres of those that record free space. By "
                 "default 0.05 for scans, "
                 "and about two million cells for meshes and clouds.");
  options.add(
      point_option("free_point", read.free_point,
                   "A position known to be free. It settles which side of a mesh or a cloud "
                   "is free, and random queries come from its connected part."));
  options.number("min_range", read.min_range, at_least(0),
                 "Scans and clouds: drops the returns nearer to the sensor than this many metres.");
  declare_scans(options, read.scans);
  declare_array(options, read.array);
  declare_formats(options, read);
}

IngestedMap IngestStage::run(const InputLimits& limits) const {
  return parse(read_file(path, limits), limits);
}

IngestedMap IngestStage::parse(std::string bytes, const InputLimits& limits) const {
  ReadOptions options = with_all_readers(read);
  options.transform = transform.placement();
  options.limits = limits;
  std::string sha256 = Digest().add_bytes(bytes).hex();
  IngestedMap map{parse_map(path, std::move(bytes), options), std::move(sha256), {}};
  for (const std::filesystem::path& companion : map.file.companions) {
    map.companion_sha256.push_back(Digest().add_bytes(read_file(companion, limits)).hex());
  }
  return map;
}

}  // namespace bubblecover
