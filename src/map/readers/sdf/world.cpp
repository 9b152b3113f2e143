#include <fmt/format.h>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/transform.hpp"
#include "bubblecover/map/readers/sdf/frames.hpp"
#include "bubblecover/map/readers/sdf/geometry.hpp"

namespace bubblecover::detail {
namespace {

// In metres. A link whose saved pose is farther than this from its declared pose was thrown there
// by an unstable simulation.
constexpr double max_displacement = 500;

std::string scoped_name(const std::string& outer, const std::string& name) {
  return outer.empty() ? name : outer + "::" + name;
}

// What a saved world's <state> says of its models and links, by scoped name. Its poses are all in
// the world's frame.
class SavedState {
 public:
  explicit SavedState(const SdfElement& state) {
    std::vector<std::pair<SdfElement, std::string>> pending{{state, ""}};
    while (!pending.empty()) {
      const auto [outer, prefix] = std::move(pending.back());
      pending.pop_back();
      for (const SdfElement& entry : outer.children()) {
        if (entry.tag() != "model" && entry.tag() != "link") continue;
        const std::string name = scoped_name(prefix, entry.attribute("name"));
        if (name.size() > 10'000) entry.fail("is nested too deep");
        entries_[name] = entry;
        pending.emplace_back(entry, name);
      }
    }
    for (const SdfElement& name : state.child("deletions").children("name"))
      deleted_.insert(name.text());
  }

  bool is_deleted(const std::string& name) const { return deleted_.contains(name); }

  /// The <pose> or the <scale>, if there is one.
  SdfElement find(const std::string& name, const char* property) const {
    const auto entry = entries_.find(name);
    return entry == entries_.end() ? SdfElement() : entry->second.child(property);
  }

 private:
  std::map<std::string, SdfElement> entries_;
  std::set<std::string> deleted_;
};

class WorldReader {
 public:
  explicit WorldReader(const Source& source)
      : source_(source),
        resources_(source),
        frames_(resources_, source.options.limits),
        geometry_(resources_, source.options),
        state_(frames_.world().element.child("state")) {}

  ParsedMap read() {
    add_model(frames_.world(), {{}, {}, {1, 1, 1}, ""});
    ParsedMap file;
    auto& map = file.map.emplace<Map<3>>();
    for (const auto& [shapes, pose] : collisions_) {
      append_placed(shapes->solids, pose, map);
      for (const auto& [point, normal] : shapes->half_spaces)
        file.half_spaces.push_back({pose.apply(point), pose.turn(normal)});
    }
    if (map.facets.empty() && count_solids(map) == 0 && !source_.options.bounds)
      source_.fail(
          "the world has no collision geometry that could set its bounds; give ingest.bounds");
    map.bounds = shape_extent(map);
    file.surfaces = Surfaces::collision;
    file.companions = std::move(resources_.companions);
    file.warnings = std::move(resources_.warnings);
    if (!only_visual_.empty())
      file.warnings.push_back(
          "these links are visible but have no <collision>, and are no obstacles: " +
          list_of_names(only_visual_));
    if (!displaced_.empty()) {
      file.warnings.push_back(fmt::format(
          "dropped what the saved <state> has over {} m from its place in the world: {}",
          max_displacement, list_of_names(displaced_)));
    }
    return file;
  }

 private:
  struct Instance {
    /// Poses in the world's frame: as declared by the models, and after applying the saved <state>.
    Placement<3> declared;
    Placement<3> pose;
    Point<3> scale;
    std::string name;
  };

  Instance instance_of(const SdfFrame& frame, const Instance& model) {
    const Placement<3> local = frames_.pose_of(frame);
    Instance instance{local.then(model.declared), local.then(model.pose), model.scale,
                      frame.is_merged ? model.name : scoped_name(model.name, frame.name)};
    if (frame.is_merged) return instance;
    if (const SdfElement pose = state_.find(instance.name, "pose")) {
      // Where a simulation has blown up, Gazebo saves "nan".
      const bool has_diverged = pose.text().find("nan") != std::string::npos ||
                                pose.text().find("inf") != std::string::npos;
      instance.pose = has_diverged ? Placement<3>{.offset = {HUGE_VAL, 0, 0}} : read_sdf_pose(pose);
    }
    if (const SdfElement scale = state_.find(instance.name, "scale")) {
      instance.scale = Point<3>(scale.numbers({1, 1, 1}));
      if (std::ranges::min(instance.scale) <= 0) scale.fail("must be above 0");
    }
    return instance;
  }

  void add_model(const SdfFrame& model, const Instance& instance) {
    for (const SdfFrame* child : model.children) {
      const bool is_link = child->element.tag() == "link";
      if (!is_link && child->element.tag() != "model") continue;
      const Instance own = instance_of(*child, instance);
      if (state_.is_deleted(own.name)) continue;
      if (!child->name.empty() && state_.find(own.name, "pose") &&
          !named_in_state_.insert(own.name).second && !child->is_merged)
        child->element.fail("has the name of another, so the saved <state> cannot tell them apart");
      if (!is_link) {
        add_model(*child, own);
      } else if (!(distance(own.pose.offset, own.declared.offset) <= max_displacement)) {
        displaced_.push_back(own.name);
      } else {
        add_link(*child, own);
        if (child->children.empty() && child->element.child("visual"))
          only_visual_.push_back(own.name);
      }
    }
  }

  void add_link(const SdfFrame& link, const Instance& instance) {
    for (const SdfFrame* collision : link.children) {
      const SdfElement geometry = collision->element.child("geometry");
      if (!geometry) collision->element.fail("needs a <geometry>");
      Placement<3> pose = frames_.pose_of(*collision);
      if (!collision->relative_to.empty()) pose = pose.then(inverse(frames_.pose_of(link)));
      pose = pose.then(instance.pose);
      if (!(norm(pose.offset) < 1e12))
        collision->element.fail("lies beyond 1e12 m from the origin");
      const SdfShapes& shapes = geometry_.shapes_of(geometry, instance.scale);
      // The limit is checked here, before `read` copies any facets.
      facets_ += static_cast<double>(shapes.solids.facets.size());
      source_.options.limits.check_points(facets_, source_.name);
      collisions_.emplace_back(&shapes, pose);
    }
  }

  static void append_placed(Map<3> shapes, const Placement<3>& pose, Map<3>& map) {
    transform_shapes(shapes, 1, pose);
    const auto append = [](auto& all, const auto& more) {
      all.insert(all.end(), more.begin(), more.end());
    };
    append(map.facets, shapes.facets);
    append(map.blocks, shapes.blocks);
    append(map.balls, shapes.balls);
    append(map.cylinders, shapes.cylinders);
    append(map.tilted_blocks, shapes.tilted_blocks);
    append(map.ellipsoids, shapes.ellipsoids);
  }

  const Source& source_;
  SdfResources resources_;
  SdfFrames frames_;
  SdfGeometry geometry_;
  SavedState state_;
  std::vector<std::pair<const SdfShapes*, Placement<3>>> collisions_;
  double facets_ = 0;
  std::set<std::string> named_in_state_;
  std::vector<std::string> only_visual_;
  std::vector<std::string> displaced_;
};

}  // namespace

ParsedMap read_sdf(const Source& source) { return WorldReader(source).read(); }

}  // namespace bubblecover::detail
