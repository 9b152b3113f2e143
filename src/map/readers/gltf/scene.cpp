#include <fmt/format.h>

#include <set>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/assimp.hpp"
#include "bubblecover/map/readers/gltf/mesh.hpp"

// Assimp is not used for glTF 2, since it drops instances and misreads quantised positions.
namespace bubblecover::detail {
namespace {

// A `Placement` whose axes need not be orthonormal. `apply` and `then` are still valid for it.
using Affine = Placement<3>;

constexpr std::string_view instancing = "EXT_mesh_gpu_instancing";
constexpr std::string_view quantization = "KHR_mesh_quantization";
constexpr std::string_view draco = "KHR_draco_mesh_compression";

bool affects_only_appearance(std::string_view extension) {
  constexpr std::array topics{"_materials_", "_texture_",    "_lights_",
                              "_xmp",        "_techniques_", "_technique_"};
  return std::ranges::any_of(
      topics, [&](const char* topic) { return extension.find(topic) != std::string_view::npos; });
}

// The extensions listed under `key` that may affect geometry.
std::vector<std::string> extensions_in(const JsonCursor& root, std::string_view key) {
  std::vector<std::string> names;
  for (const JsonCursor& name : gltf_list(root, key)) {
    if (!affects_only_appearance(name.text())) names.push_back(name.text());
  }
  return names;
}

bool is_supported_extension(const std::string& extension) {
  return extension == instancing || extension == quantization;
}

Affine scaled_pose(const Point<3>& translation, std::span<const double> xyzw, const Point<3>& scale,
                   const JsonCursor& owner) {
  const auto rotation = quaternion_rotation(xyzw[3], Point<3>(xyzw));
  if (!rotation) owner.fail("has a rotation whose quaternion is zero");
  Affine pose{rotation->axes, translation};
  for (int axis = 0; axis < 3; ++axis) pose.axes[axis] = scale[axis] * pose.axes[axis];
  return pose;
}

Affine node_pose(const JsonCursor& node) {
  if (const auto matrix = node.find("matrix")) {
    const std::vector<double> values = matrix->numbers(16);
    const auto column = [&](int i) { return Point<3>(std::span(values).subspan(4 * i)); };
    return {{column(0), column(1), column(2)}, column(3)};
  }
  const auto numbers = [&](std::string_view key, const std::vector<double>& fallback) {
    const auto value = node.find(key);
    return value ? value->numbers(static_cast<int>(fallback.size())) : fallback;
  };
  return scaled_pose(Point<3>(numbers("translation", {0, 0, 0})), numbers("rotation", {0, 0, 0, 1}),
                     Point<3>(numbers("scale", {1, 1, 1})), node);
}

class GltfScene {
 public:
  GltfScene(GltfDocument& document, const Source& source) : document_(document), source_(source) {
    struct Pending {
      JsonCursor index;
      Affine parent_pose;
      std::size_t depth;
      bool is_wanted;
    };
    const std::size_t nodes = gltf_list(document.root(), "nodes").size();
    std::vector<Pending> pending;
    for (const JsonCursor& root : roots()) pending.push_back({root, {}, 1, source.submesh.empty()});
    while (!pending.empty()) {
      const Pending next = std::move(pending.back());
      pending.pop_back();
      const JsonCursor node = document.item("nodes", next.index);
      if (next.depth > nodes) node.fail("is its own ancestor");
      const Affine pose = node_pose(node).then(next.parent_pose);
      const bool is_wanted = next.is_wanted || is_submesh(node);
      if (node.find("mesh")) place_mesh(node, pose, is_wanted);
      for (const JsonCursor& child : gltf_list(node, "children")) {
        count_parts(1);
        pending.push_back({child, pose, next.depth + 1, is_wanted});
      }
    }
  }

  ParsedMap build() const {
    MeshParts all;
    // Rounding to float matters only if the stored vertices are large, not if a node's translation
    // moves them far from the origin.
    double stored = 0;
    double placed = 0;
    for (const auto& [mesh, pose] : instances_) {
      const auto place = [&](const Point<3>& point) {
        const Point<3> moved = pose.apply(point);
        if (!is_finite(moved)) source_.fail("a vertex is not finite once its node has placed it");
        stored = std::max(stored, norm(moved - pose.offset));
        placed = std::max(placed, norm(moved));
        return moved;
      };
      for (const auto& [a, b, c] : mesh->triangles)
        all.triangles.push_back({place(a), place(b), place(c)});
      for (const auto& [a, b, c] : mesh->lines) all.lines.push_back({place(a), place(b), place(c)});
      for (const Point<3>& point : mesh->points) all.points.push_back(place(point));
    }
    ParsedMap file = make_mesh_map(std::move(all), source_);
    file.is_single_precision = stored > placed / 2;
    file.companions = document_.companions();
    warn_of_skipped(file.warnings);
    return file;
  }

 private:
  struct Instance {
    const MeshParts* mesh;
    Affine pose;
  };

  // The root nodes of the default scene or, if there is no scene, all nodes without a parent.
  std::vector<JsonCursor> roots() {
    const JsonCursor root = document_.root();
    const std::vector<JsonCursor> scenes = gltf_list(root, "scenes");
    if (!scenes.empty())
      return gltf_list(root.find("scene") ? document_.item("scenes", root.at("scene")) : scenes[0],
                       "nodes");
    const std::vector<JsonCursor> nodes = gltf_list(root, "nodes");
    std::set<std::size_t> children;
    for (const JsonCursor& node : nodes) {
      for (const JsonCursor& child : gltf_list(node, "children"))
        children.insert(gltf_count(child));
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!children.contains(i)) parentless_.push_back(i);
    }
    return JsonCursor(parentless_, source_.name, "nodes").elements();
  }

  bool is_submesh(const JsonCursor& object) const {
    const auto name = object.find("name");
    return name && name->value() == source_.submesh;
  }

  void count_parts(std::size_t more) {
    parts_ += more;
    source_.options.limits.check_parts(static_cast<double>(parts_), source_.name);
  }

  void place_mesh(const JsonCursor& node, const Affine& pose, bool is_wanted) {
    const JsonCursor mesh = document_.item("meshes", node.at("mesh"));
    placed_meshes_.insert(gltf_count(node.at("mesh")));
    if (!is_wanted && !is_submesh(mesh)) return;
    has_skin_ = has_skin_ || node.find("skin");
    std::vector<double> weights;
    for (const JsonCursor& weight : gltf_list(node.find("weights") ? node : mesh, "weights"))
      weights.push_back(weight.number());
    const InputLimits& limits = source_.options.limits;
    const auto [entry, is_new] = meshes_.try_emplace({mesh.path(), weights});
    if (is_new) entry->second = read_gltf_mesh(document_, mesh, weights, limits);
    const std::vector<Affine> copies = instance_poses(node);
    facets_ += static_cast<double>(copies.size() * entry->second.size());
    limits.check_points(facets_, source_.name);
    for (const Affine& copy : copies) instances_.push_back({&entry->second, copy.then(pose)});
  }

  std::vector<Affine> instance_poses(const JsonCursor& node) {
    const auto extension = node.section("extensions").find(instancing);
    if (!extension) return {Affine()};
    const JsonCursor attributes = extension->at("attributes");
    if (!attributes.value().is_object() || attributes.value().empty())
      attributes.must("name some accessors");
    const JsonCursor first = attributes.at(attributes.value().begin().key());
    const std::size_t count = gltf_count(document_.item("accessors", first).at("count"));
    count_parts(count);
    const auto read = [&](std::string_view key, const std::vector<double>& fallback) {
      const auto accessor = attributes.find(key);
      std::vector<double> values =
          accessor ? document_.numbers(*accessor, fallback.size()) : std::vector<double>();
      for (std::size_t i = 0; !accessor && i < count; ++i)
        values.insert(values.end(), fallback.begin(), fallback.end());
      if (values.size() != count * fallback.size())
        attributes.fail("has accessors of different lengths");
      return values;
    };
    const std::vector<double> translations = read("TRANSLATION", {0, 0, 0});
    const std::vector<double> rotations = read("ROTATION", {0, 0, 0, 1});
    const std::vector<double> scales = read("SCALE", {1, 1, 1});
    std::vector<Affine> poses;
    for (std::size_t i = 0; i < count; ++i) {
      poses.push_back(scaled_pose(Point<3>(std::span(translations).subspan(3 * i)),
                                  std::span(rotations).subspan(4 * i),
                                  Point<3>(std::span(scales).subspan(3 * i)), attributes));
    }
    return poses;
  }

  void warn_of_skipped(std::vector<std::string>& warnings) const {
    const JsonCursor root = document_.root();
    if (const std::size_t unplaced = gltf_list(root, "meshes").size() - placed_meshes_.size();
        unplaced > 0)
      warnings.push_back(fmt::format("skipped {} meshes that are not in the scene", unplaced));
    if (const std::size_t scenes = gltf_list(root, "scenes").size(); scenes > 1)
      warnings.push_back(fmt::format("the file has {} scenes, and only scene {} is read", scenes,
                                     gltf_count(root, "scene")));
    if (has_skin_) warnings.emplace_back("a skinned mesh is read in its pose at rest");
    if (!gltf_list(root, "animations").empty()) warnings.emplace_back(animations_warning);
    std::vector<std::string> unknown = extensions_in(root, "extensionsUsed");
    std::erase_if(unknown, is_supported_extension);
    if (!unknown.empty())
      warnings.push_back("ignored the optional extensions " + list_of_names(unknown));
  }

  GltfDocument& document_;
  const Source& source_;
  Json parentless_ = Json::array();
  std::map<std::pair<std::string, std::vector<double>>, MeshParts> meshes_;
  std::set<std::size_t> placed_meshes_;
  std::vector<Instance> instances_;
  std::size_t parts_ = 0;
  double facets_ = 0;
  bool has_skin_ = false;
};

ParsedMap read_gltf_with_assimp(const Source& source, std::string_view reason) {
  try {
    return read_with_assimp(source, source.bytes.starts_with("glTF") ? ".glb" : ".gltf");
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{} (Assimp reads this file, since it uses {})", error.what(), reason));
  }
}

}  // namespace

ParsedMap read_gltf(const Source& source) {
  const std::string_view bytes = source.bytes;
  if (bytes.starts_with("glTF") && bytes.size() >= 8 && load_count(&bytes[4], 4) == 1)
    return read_gltf_with_assimp(source, "glTF 1");
  GltfDocument document(source);
  const JsonCursor root = document.root();
  const JsonCursor version = root.at("asset").at("version");
  const std::string number =
      version.value().is_string() ? version.text() : compact(version.value());
  if (number.starts_with('1')) return read_gltf_with_assimp(source, "glTF 1");
  if (!number.starts_with('2')) version.must("be 1 or 2");

  std::vector<std::string> required = extensions_in(root, "extensionsRequired");
  if (required.size() == 1 && required[0] == draco &&
      std::ranges::none_of(extensions_in(root, "extensionsUsed"), is_supported_extension)) {
    return read_gltf_with_assimp(source, draco);
  }
  std::erase_if(required, is_supported_extension);
  if (!required.empty()) {
    source.fail(
        fmt::format("the file requires {}, which is not supported; save it without, as "
                    "`gltf-transform copy` does for compression",
                    list_of_names(required)));
  }
  return GltfScene(document, source).build();
}

}  // namespace bubblecover::detail
