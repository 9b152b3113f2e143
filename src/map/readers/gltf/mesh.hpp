#pragma once

#include "bubblecover/map/readers/gltf/document.hpp"
#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {

/// One of a document's meshes in its own coordinates, with its morph targets at these weights.
MeshParts read_gltf_mesh(GltfDocument& document, const JsonCursor& mesh,
                         const std::vector<double>& weights, const InputLimits& limits);

}  // namespace bubblecover::detail
