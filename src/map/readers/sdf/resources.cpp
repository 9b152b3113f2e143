#include "bubblecover/map/readers/sdf/resources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "bubblecover/io/detail/uri.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view model_paths_advice =
    "add the folder that holds its model or package to ingest.model_paths";

// "model://table/a.dae" is "table/a.dae". So is Fuel's
// "https://HOST/1.0/OWNER/models/table/2/files/a.dae".
std::string path_of_uri(std::string uri) {
  std::ranges::replace(uri, '\\', '/');
  const std::size_t scheme_end = uri.find("://");
  if (scheme_end == std::string::npos) return uri;
  const std::size_t models = uri.find("/models/");
  if (!uri.starts_with("http") || models == std::string::npos) return uri.substr(scheme_end + 3);
  const std::string rest = uri.substr(models + 8);
  const std::size_t files = rest.find("/files/");
  return rest.substr(0, rest.find('/')) +
         (files == std::string::npos ? "" : rest.substr(files + 6));
}

std::optional<fs::path> find_ignoring_case(fs::path folder, const fs::path& relative) {
  std::error_code ignored;
  for (const fs::path& name : relative) {
    if (exists(folder / name, ignored)) {
      folder /= name;
      continue;
    }
    std::set<fs::path> matches;
    for (fs::directory_iterator entry(folder, ignored); !ignored && entry != end(entry);
         entry.increment(ignored)) {
      if (lower_case(entry->path().filename().native()) == lower_case(name.native()))
        matches.insert(entry->path());
    }
    if (matches.empty()) return std::nullopt;
    folder = *matches.begin();
  }
  return folder;
}

// The sun and the ground plane ship with Gazebo, so worlds include them without providing their
// files.
const XmlFile* built_in_model(const std::string& uri) {
  static const XmlFile sun("<sdf><light/></sdf>", "sun");
  static const XmlFile ground(
      "<sdf><model name='ground_plane'><link name='link'><collision><geometry><plane/></geometry>"
      "</collision></link></model></sdf>",
      "ground_plane");
  std::string name = lower_case(decode_uri(path_of_uri(uri)));
  if (name.ends_with('/')) name.pop_back();
  if (name == "sun") return &sun;
  return name == "ground_plane" || name == "ground plane" ? &ground : nullptr;
}

}  // namespace

std::vector<SdfElement> SdfElement::children(std::string_view name) const {
  std::vector<SdfElement> found;
  for (const pugi::xml_node each : node.children()) {
    if (each.type() == pugi::node_element && (name.empty() || name == each.name()))
      found.push_back({file, each});
  }
  return found;
}

std::string SdfElement::attribute(const char* name) const {
  return std::string(trim(node.attribute(name).value()));
}

bool is_sdf_true(std::string_view text) { return text == "1" || lower_case(text) == "true"; }

SdfResources::SdfResources(const Source& source)
    : source_(source), world_(source.bytes, source.name) {
  for (const fs::path& folder : source.options.model_paths) {
    if (std::error_code ignored; !is_directory(folder, ignored))
      warn(fmt::format("model_paths names {}, which is not a folder", folder.string()));
  }
}

void SdfResources::warn(const std::string& warning) {
  if (seen_warnings_.insert(warning).second) warnings.push_back(warning);
}

std::string SdfResources::read(const fs::path& path) {
  if (std::ranges::count(companions, path) == 0) companions.push_back(path);
  if (std::error_code ignored; !is_regular_file(path, ignored))
    throw InputError(path.string() + ": not a regular file");
  return read_file(path, source_.options.limits);
}

std::vector<fs::path> SdfResources::folders_for(const SdfElement& uri) const {
  std::vector<fs::path> folders = source_.options.model_paths;
  // Searches four levels up, which covers a file at PACKAGE/models/MODEL/model.sdf.
  for (const fs::path& file : {fs::path(uri.file->name()), source_.path}) {
    fs::path folder = absolute(file).lexically_normal();
    for (int level = 0; level < 4; ++level) {
      folder = folder.parent_path();
      folders.insert(folders.end(), {folder, folder / "models"});
    }
  }
  for (const char* variable :
       {"GZ_SIM_RESOURCE_PATH", "IGN_GAZEBO_RESOURCE_PATH", "GAZEBO_MODEL_PATH",
        "GAZEBO_RESOURCE_PATH", "SDF_PATH", "ROS_PACKAGE_PATH"}) {
    const char* value = std::getenv(variable);
    for (const std::string_view folder : split(value == nullptr ? "" : value, ':')) {
      if (!folder.empty()) folders.emplace_back(folder);
    }
  }
  if (const char* home = std::getenv("HOME")) folders.push_back(fs::path(home) / ".gazebo/models");
  return folders;
}

std::optional<fs::path> SdfResources::locate(const SdfElement& uri) {
  const std::string text = uri.text();
  const std::string relative = path_of_uri(text);
  if (relative.empty()) uri.fail("names no file");
  std::vector<fs::path> folders = folders_for(uri);
  // A plain path is first tried relative to the file that contains it.
  if (text.find("://") == std::string::npos || text.starts_with("file://"))
    folders.insert(folders.begin(), absolute(fs::path(uri.file->name())).parent_path());
  std::error_code ignored;
  for (const fs::path& folder : folders) {
    for (const std::string& name : {relative, decode_uri(relative)}) {
      if (exists(folder / name, ignored)) return folder / name;
    }
  }
  for (const fs::path& folder : folders) {
    const auto found = find_ignoring_case(folder, decode_uri(relative));
    if (!found) continue;
    warn(fmt::format("there is no {}, so {} is read, which differs in letter case", text,
                     found->string()));
    return found;
  }
  return std::nullopt;
}

const XmlFile& SdfResources::parsed(const fs::path& path) {
  std::error_code ignored;
  // Symbolic links are resolved, or an include cycle through one would go undetected.
  std::unique_ptr<XmlFile>& file = files_[weakly_canonical(path, ignored)];
  if (!file)
    file = std::make_unique<XmlFile>(decode_text(read(path), path.native()), path.string());
  return *file;
}

// model.config lists a file for each version of SDF, and the newest is taken.
const XmlFile& SdfResources::model_in(const fs::path& folder, const SdfElement& uri) {
  std::string name = "model.sdf";
  if (const auto path = find_ignoring_case(folder, "model.config")) {
    const XmlFile& config = parsed(*path);
    std::vector<double> newest;
    for (const SdfElement& entry : SdfElement{&config, config.root()}.children("sdf")) {
      const std::string stated = entry.attribute("version");
      std::vector<double> version;
      for (const std::string_view part : split(stated, '.'))
        version.push_back(parse_number(part).value_or(0));
      if (version <= newest) continue;
      newest = version;
      name = entry.text();
    }
  }
  const auto path = find_ignoring_case(folder, name);
  if (!path)
    uri.fail(fmt::format("names the folder {}, which has no {}", folder.string(), excerpt(name)));
  return parsed(*path);
}

SdfElement SdfResources::included(const SdfElement& uri) {
  const XmlFile*& file = models_[{uri.file, uri.text()}];
  if (file == nullptr) {
    std::error_code ignored;
    if (const auto path = locate(uri)) {
      file = is_directory(*path, ignored) ? &model_in(*path, uri) : &parsed(*path);
    } else {
      file = built_in_model(uri.text());
    }
  }
  if (file == nullptr) {
    uri.fail(fmt::format("names {}, which was not found; {}{}", uri.text(),
                         uri.text().starts_with("http") ? "download it, and " : "",
                         model_paths_advice));
  }
  return {file, file->root()};
}

fs::path SdfResources::mesh_path(const SdfElement& uri) {
  if (auto path = locate(uri)) return *path;
  uri.fail(fmt::format("names the collision mesh {}, which was not found; {}", uri.text(),
                       model_paths_advice));
}

}  // namespace bubblecover::detail
