#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "bubblecover/io/detail/xml.hpp"
#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// An element of an SDF file.
struct SdfElement {
  const XmlFile* file = nullptr;
  pugi::xml_node node;

  explicit operator bool() const { return !node.empty(); }
  std::string_view tag() const { return node.name(); }
  SdfElement child(const char* name) const { return {file, node.child(name)}; }
  /// The child elements with this tag, or all.
  std::vector<SdfElement> children(std::string_view name = {}) const;
  std::string attribute(const char* name) const;
  std::string text() const { return XmlFile::text_of(node); }
  /// Parses as many numbers as `defaults` has. Returns `defaults` if the element is missing or
  /// empty.
  std::vector<double> numbers(std::vector<double> defaults) const {
    return file->numbers(node, std::move(defaults));
  }
  [[noreturn]] void fail(std::string_view message) const { file->fail(node, message); }
};

bool is_sdf_true(std::string_view text);

/// Finds and reads the files that a Gazebo world names. It never uses the network.
class SdfResources {
 public:
  explicit SdfResources(const Source& source);

  SdfElement root() const { return {&world_, world_.root()}; }

  /// The <sdf> element of the model that a <uri> names.
  SdfElement included(const SdfElement& uri);
  /// The file that a mesh's <uri> names.
  std::filesystem::path mesh_path(const SdfElement& uri);
  /// Reads a file, and adds it to `companions`.
  std::string read(const std::filesystem::path& path);

  /// Adds a warning, unless it is a duplicate.
  void warn(const std::string& warning);

  std::vector<std::filesystem::path> companions;
  std::vector<std::string> warnings;

 private:
  std::optional<std::filesystem::path> locate(const SdfElement& uri);
  std::vector<std::filesystem::path> folders_for(const SdfElement& uri) const;
  const XmlFile& parsed(const std::filesystem::path& path);
  const XmlFile& model_in(const std::filesystem::path& folder, const SdfElement& uri);

  const Source& source_;
  XmlFile world_;
  std::map<std::filesystem::path, std::unique_ptr<XmlFile>> files_;
  /// By the file that names it, and its URI.
  std::map<std::pair<const XmlFile*, std::string>, const XmlFile*> models_;
  std::set<std::string> seen_warnings_;
};

}  // namespace bubblecover::detail
