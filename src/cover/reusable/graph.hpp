#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bubblecover::detail {

inline constexpr std::uint32_t none = -1;

template <class Item>
std::size_t bytes_of(const std::vector<Item>& items) {
  return items.size() * sizeof(Item);
}

/// A list for each node, all in one array. Append a node's items, and then call `end_list`.
template <class Item>
struct Lists {
  std::vector<Item> items;
  std::vector<std::size_t> starts{0};

  void end_list() { starts.push_back(items.size()); }
  std::uint32_t size() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  std::span<const Item> operator[](std::uint32_t node) const {
    return std::span(items).subspan(starts[node], starts[node + 1] - starts[node]);
  }
  std::size_t bytes() const { return bytes_of(items) + bytes_of(starts); }
};

struct Edge {
  std::uint32_t to;
  double length;
};

using Graph = Lists<Edge>;

/// For each node of an undirected graph, the least node that it is connected to. An item names its
/// neighbour by `to`.
template <class Item>
std::vector<std::uint32_t> label_components(const Lists<Item>& graph) {
  std::vector<std::uint32_t> labels(graph.size(), none);
  std::vector<std::uint32_t> stack;
  for (std::uint32_t first = 0; first < graph.size(); ++first) {
    if (labels[first] != none) continue;
    labels[first] = first;
    for (stack.push_back(first); !stack.empty();) {
      const std::uint32_t node = stack.back();
      stack.pop_back();
      for (const Item& item : graph[node]) {
        if (labels[item.to] == none) stack.push_back(item.to);
        labels[item.to] = first;
      }
    }
  }
  return labels;
}

}  // namespace bubblecover::detail
