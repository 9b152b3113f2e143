#include "bubblecover/map/detail/mesh_resource.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "bubblecover/io/detail/uri.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/formats.hpp"

namespace bubblecover::detail {
namespace {

using Paths = std::vector<std::filesystem::path>;

Paths folders_in_variable(const char* variable) {
  const char* value = std::getenv(variable);
  Paths folders;
  for (const std::string_view folder : split(value == nullptr ? "" : value, ':')) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

// Where "PACKAGE/REST" may be, the likeliest first. The package's folder may have another name, as
// in a downloaded repository, so REST alone is tried last.
Paths places_of_package_file(const std::string& name, const MeshResources& resources) {
  const std::string package = name.substr(0, name.find('/'));
  const std::string rest = name.substr(std::min(package.size() + 1, name.size()));
  Paths nearby = resources.model_paths;
  std::filesystem::path above = absolute(resources.file).lexically_normal();
  for (int level = 0; level < 5; ++level) nearby.push_back(above = above.parent_path());
  Paths roots = nearby;
  for (const auto& folder : folders_in_variable("ROS_PACKAGE_PATH")) roots.push_back(folder);
  for (const auto& prefix : folders_in_variable("AMENT_PREFIX_PATH"))
    roots.push_back(prefix / "share");
  Paths places;
  for (const auto& folder : roots) {
    places.push_back(folder / name);
    if (folder.filename() == package) places.push_back(folder / rest);
  }
  for (const auto& folder : nearby) places.push_back(folder / rest);
  return places;
}

std::filesystem::path locate_mesh(const std::string& uri, MeshResources& resources) {
  const std::size_t scheme_end = uri.find("://");
  const bool has_scheme = scheme_end != std::string::npos;
  const std::string scheme = has_scheme ? uri.substr(0, scheme_end) : "file";
  const std::string name = has_scheme ? uri.substr(scheme_end + 3) : uri;
  if (scheme != "file" && scheme != "package" && scheme != "model")
    throw InputError(fmt::format("names {}; download it, and give its path", excerpt(uri)));
  for (const std::string& spelling : {name, decode_uri(name)}) {
    Paths places{resources.file.parent_path() / spelling};
    for (const auto& folder : resources.model_paths) places.push_back(folder / spelling);
    if (scheme != "file") places = places_of_package_file(spelling, resources);
    for (const auto& place : places) {
      if (std::error_code ignored; !is_regular_file(place, ignored)) continue;
      if (!place.native().ends_with(spelling)) {
        resources.warnings.push_back(fmt::format(
            "there is no package \"{}\", so its meshes are taken from the folders of model_paths "
            "and those above the file",
            excerpt(name.substr(0, name.find('/')))));
      }
      return place;
    }
  }
  throw InputError(fmt::format(
      "names the mesh {}, which was not found; add the folder that holds {} to model_paths", uri,
      scheme == "file" ? "it" : "its package"));
}

}  // namespace

CollisionShape MeshResources::read(const std::string& uri, const Point<3>& scale) {
  const std::filesystem::path path = locate_mesh(uri, *this);
  ReadOptions options;
  options.limits = limits;
  options.up_axis = UpAxis::z;
  ParsedMap mesh;
  try {
    mesh = read_mesh(path, read_file(path, limits), options, "");
    triangles += static_cast<double>(std::get<Map<3>>(mesh.map).facets.size());
    limits.check_points(triangles, path.string());
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot be read: {}", error.what()));
  }
  mesh.companions.insert(mesh.companions.begin(), path);
  for (const auto& each : mesh.companions) {
    if (std::ranges::count(files, each) == 0) files.push_back(each);
  }
  std::erase(mesh.warnings, animations_warning);
  for (const std::string& warning : mesh.warnings)
    warnings.push_back(fmt::format("{}: {}", path.filename().string(), warning));
  std::ranges::sort(warnings);
  warnings.erase(std::ranges::unique(warnings).begin(), warnings.end());

  std::vector<Facet<3>>& facets = std::get<Map<3>>(mesh.map).facets;
  for (Facet<3>& facet : facets) {
    for (Point<3>& corner : facet) {
      for (int axis = 0; axis < 3; ++axis) corner[axis] *= scale[axis];
      if (!(norm(corner) < 1e6)) throw InputError("reaches beyond 1e6 m; check its scale");
    }
  }
  return {.kind = CollisionShape::Kind::mesh,
          .triangles = std::make_shared<const std::vector<Facet<3>>>(std::move(facets))};
}

}  // namespace bubblecover::detail
