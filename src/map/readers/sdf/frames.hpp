#pragma once

#include <deque>
#include <map>
#include <optional>

#include "bubblecover/map/readers/sdf/resources.hpp"

namespace bubblecover::detail {

/// The value of a <pose>, which may be missing.
Placement<3> read_sdf_pose(const SdfElement& pose);

/// Something in SDF that has a pose: a world, a model, a link, a joint, a frame or a collision.
struct SdfFrame {
  SdfElement element;
  std::string name;
  /// The model or world in which its pose's frame names are looked up. Null for the world.
  const SdfFrame* scope = nullptr;
  SdfElement pose{};
  /// The name of the frame that the pose is given in. Empty for the scope's own.
  std::string relative_to{};
  /// For a model: the frame within it that the pose positions. Empty for the model's own frame.
  std::string placement_frame{};
  /// Whether the model is included with merge="true", so that its frames belong to its parent.
  bool is_merged = false;
  std::vector<const SdfFrame*> children{};
  std::map<std::string, const SdfFrame*, std::less<>> named{};
};

/// A world's frames, with all includes expanded. A file with only a model gets a world around it.
class SdfFrames {
 public:
  SdfFrames(SdfResources& resources, const InputLimits& limits);

  const SdfFrame& world() const { return frames_.front(); }

  /// The pose relative to the frame's scope. For a collision without `relative_to`, it is relative
  /// to the link instead.
  Placement<3> pose_of(const SdfFrame& frame, int depth = 0);

 private:
  SdfFrame& add(const SdfElement& element, const SdfFrame* scope);
  void add_children(SdfFrame& model, const SdfElement& element, int depth);
  SdfFrame* add_include(const SdfElement& include, SdfFrame& parent, int depth);
  void add_collisions(SdfFrame& link);
  std::optional<Placement<3>> pose_by_name(const SdfFrame& scope, std::string_view name, int depth);

  SdfResources& resources_;
  const InputLimits& limits_;
  std::deque<SdfFrame> frames_;
  /// The files whose includes are being expanded.
  std::vector<const XmlFile*> open_files_;
  std::map<const SdfFrame*, Placement<3>> poses_;
  double parts_ = 0;
};

}  // namespace bubblecover::detail
