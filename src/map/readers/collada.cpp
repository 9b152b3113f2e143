#include <set>

#include "bubblecover/io/detail/xml.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/assimp.hpp"

// Assimp reads the mesh. This file checks the XML for features that Assimp would silently skip or
// misread.
namespace bubblecover::detail {
namespace {

class ColladaCheck final : public pugi::xml_tree_walker {
 public:
  explicit ColladaCheck(const XmlFile& file) : file_(file) { file.root().traverse(*this); }

  bool for_each(pugi::xml_node& node) override {
    const std::string_view name = node.name();
    const std::string_view url = node.attribute("url").value();
    const std::string_view parent = node.parent().name();
    if (name == "ph")
      file_.fail(node, "is a polygon with holes, which is not read; export the mesh as triangles");
    if (name == "skew")
      file_.fail(node, "is not read; export the mesh with its transforms applied");
    if ((name == "instance_geometry" || name == "instance_node") && !url.starts_with('#'))
      file_.fail(node, "refers to \"" + excerpt(url) + "\" in another file; export one whole file");
    if (name == "geometry") geometries_.emplace(node.attribute("id").value());
    if (name == "instance_geometry") used_.emplace(url.substr(1));
    if (name == "skin" || name == "morph") {
      const std::string_view mesh = node.attribute("source").value();
      used_.emplace(mesh.substr(mesh.starts_with('#') ? 1 : 0));
      warnings_.emplace("a skinned or morphed mesh is read in its pose at rest");
    }
    if (parent == "geometry" && (name == "spline" || name == "brep" || name == "convex_mesh"))
      warnings_.insert("skipped the geometry given as <" + std::string(name) +
                       ">; export it as triangles");
    if (name == "channel") warnings_.emplace(animations_warning);
    if (name == "visual_scene" && node.next_sibling("visual_scene"))
      warnings_.emplace("the file has several scenes, and only the one that it shows is read");
    if (parent == "asset" && node.parent().parent() != file_.root() && differs_from_root(node))
      warnings_.insert("a part has its own <" + std::string(name) +
                       ">, which is ignored for that of the file");
    return true;
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> unused;
    for (const std::string& id : geometries_) {
      if (!used_.contains(id)) unused.push_back(id);
    }
    std::vector<std::string> all(warnings_.begin(), warnings_.end());
    if (!unused.empty())
      all.push_back("skipped the geometry that no node places: " + list_of_names(unused));
    return all;
  }

  UpAxis up_axis() const {
    const std::string axis = XmlFile::text_of(file_.root().child("asset").child("up_axis"));
    if (axis == "X_UP") return UpAxis::x;
    return axis == "Z_UP" ? UpAxis::z : UpAxis::y;
  }

 private:
  bool differs_from_root(pugi::xml_node setting) const {
    const pugi::xml_node top = file_.root().child("asset").child(setting.name());
    const auto metres = [](pugi::xml_node unit) {
      return parse_number(unit.attribute("meter").value()).value_or(1);
    };
    const std::string_view name = setting.name();
    return (name == "unit" && metres(setting) != metres(top)) ||
           (name == "up_axis" && XmlFile::text_of(setting) != XmlFile::text_of(top));
  }

  const XmlFile& file_;
  std::set<std::string> geometries_;
  std::set<std::string> used_;
  std::set<std::string> warnings_;
};

}  // namespace

ParsedMap read_dae(const Source& source) {
  const auto [warnings, up_axis] = [&] {
    const XmlFile file(source.bytes, source.name);
    const ColladaCheck check(file);
    return std::pair(check.warnings(), check.up_axis());
  }();
  ParsedMap file = read_with_assimp(source, ".dae");
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
  file.stated_up_axis = up_axis;
  return file;
}

}  // namespace bubblecover::detail
