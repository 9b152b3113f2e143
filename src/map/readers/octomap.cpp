#include "bubblecover/map/readers/make_map.hpp"

#ifdef BUBBLECOVER_WITH_OCTOMAP

#include <fmt/format.h>
#include <octomap/ColorOcTree.h>
#include <octomap/OcTree.h>
#include <octomap/OcTreeStamped.h>

#include <memory>
#include <sstream>

#include "bubblecover/io/detail/isolated.hpp"

namespace bubblecover::detail {
namespace {

// In cells of the finest level. Cell 0 starts at the origin.
struct OctreeLeaf {
  Grid<3>::Cell corner;
  int side;
  int is_free;
};

template <class Tree>
std::vector<OctreeLeaf> list_leaves(const Tree& tree, const Source& source) {
  const int middle = 1 << (tree.getTreeDepth() - 1);
  std::vector<OctreeLeaf> leaves;
  for (auto leaf = tree.begin_leafs(); leaf != tree.end_leafs(); ++leaf) {
    // The iterator stops at the deepest level, whatever hangs below it.
    if (tree.nodeHasChildren(&*leaf) || std::isnan(leaf->getLogOdds()))
      source.fail("the tree is damaged");
    const int side = 1 << (tree.getTreeDepth() - leaf.getDepth());
    OctreeLeaf& listed =
        leaves.emplace_back(OctreeLeaf{{}, side, tree.isNodeOccupied(*leaf) ? 0 : 1});
    for (int axis = 0; axis < 3; ++axis)
      listed.corner[axis] = leaf.getKey()[axis] / side * side - middle;
  }
  return leaves;
}

std::unique_ptr<octomap::AbstractOcTree> load_tree(const Source& source) {
  std::istringstream stream{std::string(source.bytes)};
  // The library would read on past the end.
  stream.exceptions(std::ios::failbit | std::ios::eofbit);
  std::unique_ptr<octomap::AbstractOcTree> tree;
  try {
    if (!source.bytes.starts_with("# Octomap OcTree binary")) {
      tree.reset(octomap::AbstractOcTree::read(stream));
    } else if (auto binary = std::make_unique<octomap::OcTree>(1); binary->readBinary(stream)) {
      tree = std::move(binary);
    }
  } catch (const std::ios::failure&) {
    source.fail_at(source.bytes.size(),
                   "the file ends before its tree does, or its header is damaged");
  }
  if (!tree) source.fail("not a whole OctoMap: its header does not fit its tree");
  if (tree->size() > 0 && stream.rdbuf()->in_avail() > 2)
    source.fail_at(stream.tellg(), "the tree ends before the file does");
  return tree;
}

// The resolution, then the leaves.
ByteBuffers import_tree(const Source& source) {
  const std::unique_ptr<octomap::AbstractOcTree> tree = load_tree(source);
  const auto serialize = [&](const auto& typed) {
    return ByteBuffers{to_bytes(std::vector{tree->getResolution()}),
                       to_bytes(list_leaves(typed, source))};
  };
  if (const auto* plain = dynamic_cast<octomap::OcTree*>(tree.get())) return serialize(*plain);
  if (const auto* coloured = dynamic_cast<octomap::ColorOcTree*>(tree.get()))
    return serialize(*coloured);
  if (const auto* stamped = dynamic_cast<octomap::OcTreeStamped*>(tree.get()))
    return serialize(*stamped);
  source.fail(fmt::format("a {} holds no occupancy", tree->getTreeType()));
}

}  // namespace

ParsedMap read_octomap(const Source& source) {
  const InputLimits& limits = source.options.limits;
  const ByteBuffers buffers =
      read_isolated(source.name, source.bytes.size(), limits, [&] { return import_tree(source); });
  const double resolution = from_bytes<double>(buffers[0])[0];
  const auto leaves = from_bytes<OctreeLeaf>(buffers[1]);
  if (leaves.empty()) source.fail("the tree is empty");

  auto box = Box<3>::empty();
  for (const auto& [corner, side, is_free] : leaves) {
    const Point<3> low{1.0 * corner[0], 1.0 * corner[1], 1.0 * corner[2]};
    box.include(low);
    box.include(low + Point<3>::filled(3, side));
  }
  Grid<3> grid =
      checked_grid<3>({box.size()[0], box.size()[1], box.size()[2]}, limits, source.name);
  grid.origin = resolution * box.min;
  grid.cell_size = resolution;

  // If unknown cells are blocked, list the free leaves. Otherwise list the occupied leaves and take
  // the complement.
  const bool lists_free = source.options.unknown == Unknown::blocked;
  CellRuns::Builder listed(grid);
  std::size_t unknown = grid.cells();
  for (auto [corner, side, is_free] : leaves) {
    unknown -= static_cast<std::size_t>(side) * side * side;
    if ((is_free != 0) != lists_free) continue;
    for (int axis = 0; axis < 3; ++axis) corner[axis] -= static_cast<int>(box.min[axis]);
    for (int z = corner[2]; z < corner[2] + side; ++z) {
      for (int y = corner[1]; y < corner[1] + side; ++y)
        listed.add(grid.row({0, y, z}), corner[0], corner[0] + side);
    }
  }
  CellRuns runs = std::move(listed).build();
  return make_grid_map_with_unknown<3>({grid, lists_free ? std::move(runs) : runs.complement()},
                                       unknown, source);
}

}  // namespace bubblecover::detail

#else

bubblecover::detail::ParsedMap bubblecover::detail::read_octomap(const Source& source) {
  source.fail_missing_library("liboctomap-dev", "OCTOMAP");
}

#endif
