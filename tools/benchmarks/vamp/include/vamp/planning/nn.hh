// Takes the place of VAMP's header of this name, whose library (nigh) no registry has. Like nigh's
// it is a k-d tree with up to 128 nodes to a leaf, so a small tree is a single vectorised scan.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <utility>
#include <vamp/vector.hh>
#include <vector>

namespace vamp::planning {

template <std::size_t Dim>
struct NNFloatArray {
  float* v;
};

template <std::size_t Dim>
struct NNNode {
  std::size_t index;
  NNFloatArray<Dim> array;

  FloatVector<Dim> as_vector() const { return FloatVector<Dim>(array.v); }
};

template <std::size_t Dim>
class NN {
 public:
  NN() {
    leaves_.reserve(8);
    leaves_.emplace_back();
  }

  std::size_t size() const { return size_; }

  void insert(const NNNode<Dim>& node) {
    std::int32_t* link = &root_;
    while (*link >= 0) {
      Branch& branch = branches_[*link];
      link = &branch.children[node.array.v[branch.axis] >= branch.value];
    }
    Leaf& leaf = leaves_[~*link];
    leaf.add(node);
    if (leaf.size == capacity) split(*link);
    ++size_;
  }

  std::optional<std::pair<NNNode<Dim>, float>> nearest(const NNFloatArray<Dim>& point) const {
    if (size_ == 0) return std::nullopt;
    Search search{point.v};
    descend(root_, 0, search);
    return std::pair(*search.node, std::sqrt(search.square));
  }

 private:
  static constexpr std::uint32_t capacity = 128;
  static constexpr std::uint32_t block = 16;

  struct Leaf {
    alignas(64) float coordinates[Dim][capacity];
    NNNode<Dim> nodes[capacity];
    std::uint32_t size;

    // Not defaulted, which would clear the arrays.
    Leaf() : size(0) {}

    // Pads the last block with copies, so that scans need no mask.
    void add(const NNNode<Dim>& node) {
      for (std::size_t axis = 0; axis < Dim; ++axis) {
        if (size % block == 0) std::fill_n(&coordinates[axis][size], block, node.array.v[axis]);
        coordinates[axis][size] = node.array.v[axis];
      }
      nodes[size++] = node;
    }
  };

  struct Branch {
    std::size_t axis;
    float value;
    /// A branch's number, or the bitwise complement of a leaf's.
    std::array<std::int32_t, 2> children;
  };

  struct Search {
    const float* point;
    float square = std::numeric_limits<float>::max();
    const NNNode<Dim>* node = nullptr;
    /// From the point to the current cell, along each axis.
    std::array<float, Dim> gaps{};
  };

  static float square_to(const Leaf& leaf, std::uint32_t slot, const float* point) {
    float sum = 0;
    for (std::size_t axis = 0; axis < Dim; ++axis) {
      const float gap = leaf.coordinates[axis][slot] - point[axis];
      sum += gap * gap;
    }
    return sum;
  }

  // The slot replaces the lowest bits of the squared distance, so one integer minimum finds both.
  static void scan(const Leaf& leaf, Search& search) {
    const std::uint32_t padded = (leaf.size + block - 1) / block * block;
    std::uint32_t least = ~0U;
    for (std::uint32_t slot = 0; slot < padded; ++slot) {
      const float square = square_to(leaf, slot, search.point);
      std::uint32_t bits;
      std::memcpy(&bits, &square, sizeof bits);
      least = std::min(least, (bits & ~(capacity - 1)) | slot);
    }
    const float square = square_to(leaf, least % capacity, search.point);
    if (square >= search.square) return;
    search.square = square;
    search.node = &leaf.nodes[least % capacity];
  }

  void descend(std::int32_t link, float square_to_cell, Search& search) const {
    if (link < 0) return scan(leaves_[~link], search);
    const Branch& branch = branches_[link];
    const float gap = search.point[branch.axis] - branch.value;
    descend(branch.children[gap >= 0], square_to_cell, search);
    const float old_gap = search.gaps[branch.axis];
    const float square_to_other = square_to_cell + gap * gap - old_gap * old_gap;
    if (square_to_other >= search.square) return;
    search.gaps[branch.axis] = gap;
    descend(branch.children[gap < 0], square_to_other, search);
    search.gaps[branch.axis] = old_gap;
  }

  // At the median of the widest axis.
  void split(std::int32_t& link) {
    const std::int32_t low = ~link;
    const auto high = static_cast<std::int32_t>(leaves_.size());
    std::size_t axis = 0;
    float widest = 0;
    for (std::size_t other = 0; other < Dim; ++other) {
      const float* values = leaves_[low].coordinates[other];
      const auto [least, most] = std::minmax_element(values, values + capacity);
      if (*most - *least <= widest) continue;
      widest = *most - *least;
      axis = other;
    }
    std::array<NNNode<Dim>, capacity> nodes;
    std::copy_n(leaves_[low].nodes, capacity, nodes.begin());
    std::nth_element(nodes.begin(), nodes.begin() + capacity / 2, nodes.end(),
                     [&](const auto& a, const auto& b) { return a.array.v[axis] < b.array.v[axis]; });
    leaves_[low].size = 0;
    leaves_.emplace_back();
    for (std::uint32_t i = 0; i < capacity; ++i) leaves_[i < capacity / 2 ? low : high].add(nodes[i]);
    link = static_cast<std::int32_t>(branches_.size());
    branches_.push_back({axis, nodes[capacity / 2].array.v[axis], {~low, ~high}});
  }

  std::vector<Leaf> leaves_;
  std::vector<Branch> branches_;
  std::int32_t root_ = ~0;
  std::size_t size_ = 0;
};

}  // namespace vamp::planning
