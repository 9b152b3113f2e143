#include "bubblecover/map/readers/assimp.hpp"

#ifdef BUBBLECOVER_WITH_ASSIMP

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>

#include "bubblecover/io/detail/isolated.hpp"
#include "bubblecover/io/detail/uri.hpp"
#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {
namespace {

// glTF names its buffers by URI.
std::string unescaped(const std::filesystem::path& uri) {
  if (std::error_code ignored; exists(uri, ignored)) return uri;
  return uri.parent_path() / decode_uri(uri.filename().native());
}

// Serves the decoded bytes under a name whose extension chooses Assimp's reader, and notes which
// other files that reader opens.
class MeshFiles final : public Assimp::IOSystem {
 public:
  MeshFiles(std::string name, std::string_view bytes, ByteBuffers& opened)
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
    return disk_.Open(path.c_str(), mode);
  }

  void Close(Assimp::IOStream* stream) override { delete stream; }
  char getOsSeparator() const override { return '/'; }

 private:
  std::string name_;
  std::string_view bytes_;
  ByteBuffers& opened_;
  Assimp::DefaultIOSystem disk_;
};

class SceneWalk {
 public:
  SceneWalk(const aiScene& scene, const Source& source) : scene_(scene), source_(source) {
    visit(*scene.mRootNode, {}, source.submesh.empty());
  }

  MeshParts parts;

 private:
  using Matrix = aiMatrix4x4t<double>;

  void visit(const aiNode& node, const Matrix& parent_transform, bool is_wanted) {
    is_wanted = is_wanted || node.mName.C_Str() == source_.submesh;
    const Matrix matrix = parent_transform * static_cast<Matrix>(node.mTransformation);
    for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) {
      if (mesh >= scene_.mNumMeshes) source_.fail("a node names a mesh that is not there");
      if (is_wanted || scene_.mMeshes[mesh]->mName.C_Str() == source_.submesh)
        add(*scene_.mMeshes[mesh], matrix);
    }
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
      visit(*child, matrix, is_wanted);
  }

  void add(const aiMesh& mesh, const Matrix& matrix) {
    const std::size_t count = parts.size() + std::max(mesh.mNumFaces, mesh.mNumVertices / 3);
    source_.options.limits.check_points(static_cast<double>(count), source_.name);
    const auto vertex = [&](unsigned number) {
      if (number >= mesh.mNumVertices) source_.fail("a face names a vertex that is not there");
      const auto [x, y, z] = matrix * static_cast<aiVector3t<double>>(mesh.mVertices[number]);
      if (!is_finite({x, y, z}))
        source_.fail(fmt::format("vertex {} of a mesh is not finite", number));
      return Point<3>{x, y, z};
    };
    for (unsigned i = 0; mesh.mNumFaces == 0 && i < mesh.mNumVertices; ++i)
      parts.points.push_back(vertex(i));
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      std::vector<Point<3>> polygon;
      for (const unsigned number : std::span(face.mIndices, face.mNumIndices))
        polygon.push_back(vertex(number));
      parts.add(polygon);
    }
  }

  const aiScene& scene_;
  const Source& source_;
};

// Returns the paths of the other files that Assimp read, then the triangles, the lines and the
// points.
ByteBuffers import_mesh(const Source& source, const std::string& extension) {
  const std::string name = std::filesystem::absolute(source.path).string() + extension;
  ByteBuffers buffers;
  Assimp::Importer importer;
  importer.SetIOHandler(new MeshFiles(name, source.bytes, buffers));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  // Otherwise it turns the file's up axis to y.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION,
                           source.options.up_axis != UpAxis::automatic);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, !source.submesh.empty());
  const aiScene* scene = importer.ReadFile(name, 0);
  if (!scene || !scene->mRootNode) {
    std::string reason = importer.GetErrorString();
    if (const auto at = reason.find(name); at != std::string::npos)
      reason.replace(at, name.size(), source.name);
    source.fail("cannot read the mesh: " + reason.substr(0, 300));
  }
  const SceneWalk walk(*scene, source);
  buffers.insert(buffers.end(), {to_bytes(walk.parts.triangles), to_bytes(walk.parts.lines),
                                 to_bytes(walk.parts.points)});
  return buffers;
}

}  // namespace

ParsedMap read_with_assimp(const Source& source, const std::string& extension) {
  const ByteBuffers buffers = read_isolated(source.name, source.bytes.size(), source.options.limits,
                                            [&] { return import_mesh(source, extension); });
  const auto parts = buffers.end() - 3;
  ParsedMap file = make_mesh_map({from_bytes<Facet<3>>(parts[0]), from_bytes<Facet<3>>(parts[1]),
                                  from_bytes<Point<3>>(parts[2])},
                                 source);
  file.companions.assign(buffers.begin(), parts);
  file.is_single_precision = true;
  return file;
}

}  // namespace bubblecover::detail

#else

namespace bubblecover::detail {

ParsedMap read_with_assimp(const Source& source, const std::string& /*extension*/) {
  source.fail_missing_library("libassimp-dev", "ASSIMP");
}

}  // namespace bubblecover::detail

#endif
