#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace bubblecover::detail {

/// Eight doubles on one cache line: one quantity of eight boxes or items.
struct alignas(64) Octet {
  static constexpr int size = 8;
  std::array<double, size> lane;
};

/// A bounding-box tree with eight children to a node and eight items to a leaf, stored so that one
/// vector instruction works on a whole node or leaf. An item is a record of `fields` numbers, whose
/// meaning is up to the scan that reads it.
struct PackedTree {
  static constexpr std::uint32_t no_item = std::numeric_limits<std::uint32_t>::max();

  /// Writes the lowest and highest corner of a record's bounding box.
  using Bounds = std::function<void(const double* record, double* low, double* high)>;

  int dimension = 0;
  int fields = 0;
  /// [node][axis][low, high]. Node 0 is the root. An unused child has an empty box.
  std::vector<Octet> boxes;
  /// [node][child]: a node's number, or the bitwise complement of a leaf's number.
  std::vector<std::int32_t> children;
  /// [leaf][field]. The last leaf is filled up with copies of its last item.
  std::vector<Octet> leaves;
  /// [leaf][lane]: each item's index among the records, or `no_item` for padding.
  std::vector<std::uint32_t> items;

  template <class Archive>
  void archive(Archive& members) {
    members(dimension, fields, boxes, children, leaves, items);
  }

  bool empty() const { return children.empty(); }
};

PackedTree build_packed_tree(int dimension, int fields, std::span<const double> records,
                             const PackedTree::Bounds& bounds);

}  // namespace bubblecover::detail
