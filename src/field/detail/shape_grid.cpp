#include "bubblecover/field/detail/shape_grid.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <bit>
#include <mutex>

#include "bubblecover/geometry/detail/huge_pages.hpp"

namespace bubblecover::detail {
namespace {

// Finer cells have shorter lists, but take longer to build and fit the cache less well.
template <int Dim>
double cells_for(std::size_t leaves) {
  return (Dim == 2 ? 256 : 768) * std::sqrt(static_cast<double>(leaves));
}

// With more, most lists would be too long, after seconds spent on finding that out.
template <int Dim>
constexpr std::size_t max_leaves = Dim == 2 ? 250'000 : 64'000;
// A list this short is not worth dividing.
constexpr std::size_t short_list = 2;
// Small maps start no threads.
constexpr std::size_t parallel_leaves = 1000;

}  // namespace

// Divides the bounds as a quadtree or an octree. Each block of cells finds its candidates among
// those of its parent.
template <int Dim>
class ShapeGrid<Dim>::Builder {
 public:
  Builder(ShapeGrid& result, const Box<Dim>& bounds) : result_(result), bounds_(bounds) {}

  void build() {
    std::vector<LeafSubset> all;
    for (std::uint32_t tree = 0; tree < result_.trees_.size(); ++tree) {
      for (std::uint32_t leaf = 0; leaf < result_.trees_[tree].leaves(); ++leaf) {
        all.push_back({{tree, leaf}, 0xff});
      }
    }
    const auto widest = static_cast<unsigned>(std::ranges::max(result_.grid_.shape));
    CandidateSearch<Dim> search{result_.trees_, bounds_};
    divide({{}, static_cast<int>(std::bit_width(widest))}, all, search);
    result_.candidates_.shrink_to_fit();
  }

 private:
  struct Block {
    Position first;
    int level;
  };

  Position end_of(const Block& block) const {
    Position end;
    for (int axis = 0; axis < Dim; ++axis) {
      end[axis] = std::min(block.first[axis] + (1 << block.level), result_.grid_.shape[axis]);
    }
    return end;
  }

  Box<Dim> box_of(const Block& block) const {
    const Position end = end_of(block);
    Box<Dim> box;
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = result_.edge(axis, block.first[axis]);
      box.max[axis] = end[axis] == result_.grid_.shape[axis] ? bounds_.max[axis]
                                                             : result_.edge(axis, end[axis]);
    }
    return box;
  }

  Region region_of(const CandidateSearch<Dim>& search) const {
    if (!result_.is_free_) return Region::free;
    if (search.may_touch) return Region::mixed;
    return result_.is_free_(0.5 * (search.box.min + search.box.max)) ? Region::free
                                                                     : Region::blocked;
  }

  void visit(const Block& block, std::span<const LeafSubset> shapes, CandidateSearch<Dim>& search) {
    search.begin(box_of(block), shapes);
    const Region region = region_of(search);
    if (region == Region::blocked) return fill(block, {0, 0, 0, region});
    search.prune(shapes);
    const std::size_t leaves = search.subsets.size();
    // Halving a block leaves about a quarter of a surface's leaves.
    if (leaves > max_candidates << (2 * block.level)) return;
    if (block.level == 0 || (leaves <= short_list && region == Region::free)) {
      return fill(block, {save_candidates(search), static_cast<std::uint16_t>(leaves),
                          static_cast<std::uint8_t>(block.level), region});
    }
    divide(block, std::vector(search.subsets), search);
  }

  void divide(const Block& block, const std::vector<LeafSubset>& shapes,
              CandidateSearch<Dim>& search) {
    const auto visit_child = [&](int number, CandidateSearch<Dim>& own_search) {
      Block child{block.first, block.level - 1};
      for (int axis = 0; axis < Dim; ++axis)
        child.first[axis] += ((number >> axis) & 1) << child.level;
      if (result_.grid_.holds(child.first)) visit(child, shapes, own_search);
    };
    if (shapes.size() < parallel_leaves || block.level < 3) {
      for (int number = 0; number < 1 << Dim; ++number) visit_child(number, search);
      return;
    }
    search = {result_.trees_, bounds_};  // Frees its samples, which are many at the top.
    tbb::parallel_for(0, 1 << Dim, [&](int number) {
      CandidateSearch<Dim> own_search{result_.trees_, bounds_};
      visit_child(number, own_search);
    });
  }

  // Threads change where a list is stored, but not what it holds.
  std::uint32_t save_candidates(const CandidateSearch<Dim>& search) {
    std::array<Candidate<Dim>, max_candidates> list;
    for (std::size_t i = 0; i < search.subsets.size(); ++i) list[i] = search.candidate(i);
    const std::scoped_lock lock(mutex_);
    auto& all = result_.candidates_;
    all.insert(all.end(), list.begin(), list.begin() + search.subsets.size());
    return static_cast<std::uint32_t>(all.size() - search.subsets.size());
  }

  void fill(const Block& block, const Cell& cell) {
    const Position end = end_of(block);
    for (Position at = block.first; at.back() < end.back();) {
      std::fill_n(&result_.cells_[result_.grid_.index(at)], end[0] - at[0], cell);
      if (++at[1] < end[1] || Dim == 2) continue;
      at[1] = block.first[1];
      ++at.back();
    }
  }

  ShapeGrid& result_;
  Box<Dim> bounds_;
  std::mutex mutex_;
};

template <int Dim>
ShapeGrid<Dim>::ShapeGrid(std::vector<ShapeTree> trees, const Box<Dim>& bounds, IsFree is_free)
    : trees_(std::move(trees)), is_free_(std::move(is_free)) {
  std::erase_if(trees_, [](const ShapeTree& shapes) { return shapes.tree.empty(); });
  for (const ShapeTree& shapes : trees_) {
    leaves_ += shapes.leaves();
    use_huge_pages(shapes.tree.leaves);
  }
  if (leaves_ == 0 || leaves_ > max_leaves<Dim> || !has_ordinary_scale(bounds)) return;
  grid_.origin = bounds.min;
  grid_.cell_size = Grid<Dim>::cell_size_for(bounds, cells_for<Dim>(leaves_));
  cells_per_metre_ = 1 / grid_.cell_size;
  for (int axis = 0; axis < Dim; ++axis) {
    // The last cell may be up to a tenth larger, so that none is a sliver.
    const double count = std::ceil(bounds.size()[axis] * cells_per_metre_ - 0.1);
    grid_.shape[axis] = std::max(static_cast<int>(count), 1);
  }
  cells_.resize(grid_.cells());
  // A caller may hold a lock, so a waiting thread must not take on one of its other tasks.
  tbb::this_task_arena::isolate([&] { Builder(*this, bounds).build(); });
  use_huge_pages(candidates_);
}

template class ShapeGrid<2>;
template class ShapeGrid<3>;

}  // namespace bubblecover::detail
