#include "bubblecover/map/detail/readers/map_files.hpp"

#ifdef BUBBLECOVER_WITH_ASSIMP

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <charconv>

#include "bubblecover/io/detail/isolated.hpp"
#include "bubblecover/map/detail/triangulate.hpp"

namespace bubblecover::detail {
namespace {

// glTF names its buffers by URI, in which "%20" is a blank.
std::string unescaped(std::string uri) {
  if (std::error_code ignored; std::filesystem::exists(uri, ignored)) return uri;
  for (std::size_t at = uri.rfind('/') + 1; at + 2 < uri.size(); ++at) {
    unsigned code = 0;
    if (uri[at] == '%' &&
        std::from_chars(&uri[at + 1], &uri[at + 3], code, 16).ptr == &uri[at + 3]) {
      uri.replace(at, 3, 1, static_cast<char>(code));
    }
  }
  return uri;
}

// Serves the decoded bytes under a name whose extension chooses Assimp's reader, and notes which
// other files that reader opens.
class MeshFiles final : public Assimp::DefaultIOSystem {
 public:
  MeshFiles(std::string name, std::string_view bytes, Parcels& opened)
      : name_(std::move(name)), bytes_(bytes), opened_(opened) {}

  bool Exists(const char* file) const override {
    std::error_code ignored;
    return file == name_ || std::filesystem::is_regular_file(unescaped(file), ignored);
  }

  Assimp::IOStream* Open(const char* file, const char* mode) override {
    if (file == name_) {
      return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes_.data()),
                                        bytes_.size());
    }
    if (!Exists(file)) return nullptr;
    const std::string path = unescaped(file);
    if (std::ranges::count(opened_, path) == 0) opened_.push_back(path);
    return DefaultIOSystem::Open(path.c_str(), mode);
  }

 private:
  std::string name_;
  std::string_view bytes_;
  Parcels& opened_;
};

class SceneWalk {
 public:
  SceneWalk(const aiScene& scene, const Source& source) : scene_(scene), source_(source) {
    visit(*scene.mRootNode, {});
  }

  std::vector<Point<3>> points;
  std::vector<Facet<3>> triangles;

 private:
  using Matrix = aiMatrix4x4t<double>;

  void visit(const aiNode& node, const Matrix& above) {
    const Matrix matrix = above * static_cast<Matrix>(node.mTransformation);
    for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) {
      if (mesh >= scene_.mNumMeshes) source_.fail("a node names a mesh that is not there");
      add(*scene_.mMeshes[mesh], matrix);
    }
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) visit(*child, matrix);
  }

  void add(const aiMesh& mesh, const Matrix& matrix) {
    const std::size_t count =
        points.size() + triangles.size() + std::max(mesh.mNumFaces, mesh.mNumVertices / 3);
    source_.options.limits.check_points(static_cast<double>(count), source_.name);
    const auto vertex = [&](unsigned number) {
      if (number >= mesh.mNumVertices) source_.fail("a face names a vertex that is not there");
      const auto [x, y, z] = matrix * static_cast<aiVector3t<double>>(mesh.mVertices[number]);
      if (!is_finite({x, y, z}))
        source_.fail(fmt::format("vertex {} of a mesh is not finite", number));
      return Point<3>{x, y, z};
    };
    for (unsigned i = 0; mesh.mNumFaces == 0 && i < mesh.mNumVertices; ++i)
      points.push_back(vertex(i));
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      std::vector<Point<3>> polygon;
      for (const unsigned number : std::span(face.mIndices, face.mNumIndices))
        polygon.push_back(vertex(number));
      if (matrix.Determinant() < 0) std::ranges::reverse(polygon);
      if (polygon.size() == 1)
        points.push_back(polygon[0]);
      else
        triangulate(std::move(polygon), triangles);
    }
  }

  const aiScene& scene_;
  const Source& source_;
};

// The other files that it read, then the points, then the triangles.
Parcels import_mesh(const Source& source, const std::string& extension) {
  const std::string name = std::filesystem::absolute(source.path).string() + extension;
  Parcels parcels;
  Assimp::Importer importer;
  importer.SetIOHandler(new MeshFiles(name, source.bytes, parcels));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  // Otherwise it turns the file's up axis to y.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION,
                           source.options.up_axis != UpAxis::automatic);
  const aiScene* scene = importer.ReadFile(name, 0);
  if (!scene || !scene->mRootNode) {
    std::string reason = importer.GetErrorString();
    if (const auto at = reason.find(name); at != std::string::npos)
      reason.replace(at, name.size(), source.name);
    source.fail("cannot read the mesh: " + reason.substr(0, 300));
  }
  const SceneWalk walk(*scene, source);
  parcels.push_back(to_parcel(walk.points));
  parcels.push_back(to_parcel(walk.triangles));
  return parcels;
}

MapFile read_with_assimp(const Source& source, const std::string& extension) {
  const Parcels parcels = read_isolated(source.name, source.bytes.size(), source.options.limits,
                                        [&] { return import_mesh(source, extension); });
  auto points = from_parcel<Point<3>>(parcels[parcels.size() - 2]);
  auto triangles = from_parcel<Facet<3>>(parcels.back());
  if (points.empty() && triangles.empty()) source.fail("the file holds no mesh");
  const bool is_cloud = triangles.empty();
  for (std::size_t i = 0; !is_cloud && i < points.size(); ++i) triangulate({points[i]}, triangles);
  MapFile file = is_cloud ? cloud_file(std::move(points), source) : mesh_file(std::move(triangles));
  file.companions.assign(parcels.begin(), parcels.end() - 2);

  const Box<3>& bounds = std::get<Map<3>>(file.map).bounds;
  if (norm(bounds.min) > 1000 * norm(bounds.size())) {
    file.warnings.emplace_back(
        "this format is read in single precision, which is coarse so far from the origin");
  }
  return file;
}

}  // namespace
}  // namespace bubblecover::detail

#else

namespace bubblecover::detail {
namespace {

MapFile read_with_assimp(const Source& source, const std::string& /*extension*/) {
  source.fail_without("libassimp-dev", "ASSIMP");
}

}  // namespace
}  // namespace bubblecover::detail

#endif

namespace bubblecover::detail {

MapFile read_dae(const Source& source) { return read_with_assimp(source, ".dae"); }

MapFile read_gltf(const Source& source) {
  return read_with_assimp(source, source.bytes.starts_with("glTF") ? ".glb" : ".gltf");
}

}  // namespace bubblecover::detail
