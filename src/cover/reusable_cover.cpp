#include "bubblecover/cover/reusable_cover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "bubblecover/cover/detail/refiner.hpp"
#include "bubblecover/cover/detail/straight_line.hpp"
#include "bubblecover/cover/reusable/center_roadmap.hpp"
#include "bubblecover/cover/reusable/corner_roadmap.hpp"
#include "bubblecover/cover/reusable/inflate.hpp"
#include "bubblecover/cover/reusable/thinning.hpp"

namespace bubblecover {
namespace {

// With `Stop::budget`, a last refinement multiplies `min_gain` by this.
constexpr double final_min_gain_factor = 1e-3;
constexpr std::size_t max_inflations = 3;

template <int Dim>
detail::Parents choose_backbone(const detail::DenseCover<Dim>& dense) {
  detail::Parents parents = detail::thin_out(dense);
  if constexpr (Dim == 2) detail::restore_corners(dense, parents);
  return parents;
}

template <int Dim>
std::string describe_shortfall(const detail::DenseCover<Dim>& dense) {
  if (dense.is_complete) return {};
  if (dense.cover.size() == 0) return "the shared cover is empty, so each trial plans on its own";
  const std::string cause = "the shared cover reached its limit (shared_queries)";
  if (dense.cover.dimension() > 3) return cause + ", so routes may miss passages";
  return fmt::format("{}, so routes may miss passages that clear the robot by less than {:.2g} m",
                     cause, dense.resolution);
}

// What a thread keeps from one query to the next.
template <int Dim>
struct AnswerMemory {
  /// From the start and from the goal: its own bubble, and those that lead on to the backbone.
  std::array<std::vector<Bubble<Dim>>, 2> approaches;
  detail::Route route;
  std::vector<std::uint32_t> chain;
  std::vector<std::uint32_t> found;
  detail::Refiner<Dim> refiner;
  detail::StraightLine<Dim> line;
};

// False if the budget allows no more bubbles.
template <int Dim>
bool add_to_chain(const Bubble<Dim>& bubble, CoverBuilder<Dim>& builder,
                  std::vector<std::uint32_t>& chain) {
  if (builder.done()) return false;
  chain.push_back(static_cast<std::uint32_t>(builder.cover().size()));
  builder.add(bubble);
  return true;
}

// Cuts both approaches short where they first overlap. False if they never do.
template <int Dim>
bool join_approaches(std::array<std::vector<Bubble<Dim>>, 2>& approaches) {
  for (std::size_t i = 0; i < approaches[0].size(); ++i) {
    for (std::size_t k = 0; k < approaches[1].size(); ++k) {
      if (!overlap(approaches[0][i], approaches[1][k])) continue;
      approaches[0].resize(i + 1);
      approaches[1].resize(k + 1);
      return true;
    }
  }
  return false;
}

}  // namespace

template <int Dim>
struct ReusableCover<Dim>::Parts {
  detail::DenseCover<Dim> dense;
  detail::Parents parents;
  detail::Backbone<Dim> backbone;
  /// Exactly one of the two roadmaps exists.
  std::unique_ptr<detail::CornerRoadmap> corners;
  std::optional<detail::CenterRoadmap<Dim>> centers;
  std::string warning;

  explicit Parts(detail::DenseCover<Dim> grown)
      : dense(std::move(grown)),
        parents(choose_backbone(dense)),
        backbone(dense.cover, parents),
        warning(describe_shortfall(dense)) {
    if constexpr (Dim == 2) {
      corners = detail::CornerRoadmap::build(backbone, dense);
      if (!corners) {
        warning += warning.empty() ? "" : "; ";
        warning += "too many corners of the map see each other, so routes may be longer";
      }
    }
    if (!corners) centers.emplace(backbone);
  }

  explicit Parts(const Cover<Dim>& cover) : backbone(cover), centers(std::in_place, backbone) {}

  // Extends `bubbles` until the last overlaps the backbone. False if it overlaps none of the cover.
  bool lead_to_backbone(std::vector<Bubble<Dim>>& bubbles,
                        std::vector<std::uint32_t>& found) const {
    if (backbone.index.overlaps_any(bubbles.back())) return true;
    dense.index.find_overlapping(bubbles.back(), found);
    if (found.empty()) return false;
    // The earliest is likely to be nearest to the backbone.
    for (std::uint32_t number = std::ranges::min(found); parents[number] != number;
         number = parents[number])
      bubbles.push_back(dense.cover[number]);
    return true;
  }

  // From the start (0) or the goal (1). One that is close to a wall first moves away from it.
  bool approach(int end, CoverBuilder<Dim>& builder, AnswerMemory<Dim>& memory) const {
    std::vector<Bubble<Dim>>& bubbles = memory.approaches[end];
    bubbles.assign({builder.cover()[end]});
    while (!lead_to_backbone(bubbles, memory.found)) {
      if (bubbles.size() > max_inflations) return false;
      const Bubble<Dim> last = bubbles.back();
      bubbles.push_back(detail::inflate(builder, last, 16 * last.radius));
      if (bubbles.back().radius <= last.radius) return false;
    }
    return true;
  }

  bool find_route(AnswerMemory<Dim>& memory) const {
    const auto& [from, to] = memory.approaches;
    if (join_approaches(memory.approaches)) {
      memory.route = {};
      return true;
    }
    const detail::RouteEnd<Dim> start{from.front().center, from.back()};
    const detail::RouteEnd<Dim> goal{to.front().center, to.back()};
    if constexpr (Dim == 2) {
      if (corners) return corners->find_route(start, goal, memory.route);
    }
    return centers->find_route(start, goal, memory.route);
  }

  // Adds the route's bubbles to the builder, and lists them from the start's to the goal's.
  bool copy_route(CoverBuilder<Dim>& builder, AnswerMemory<Dim>& memory) const {
    const auto& [from, to] = memory.approaches;
    memory.chain.assign({0});
    const auto add = [&](const Bubble<Dim>& bubble) {
      return add_to_chain(bubble, builder, memory.chain);
    };
    const auto add_kept = [&](std::uint32_t number) { return add(backbone.cover[number]); };
    const bool is_whole = std::all_of(from.begin() + 1, from.end(), add) &&
                          std::ranges::all_of(memory.route.path.bubbles, add_kept) &&
                          std::all_of(to.rbegin(), to.rend() - 1, add);
    memory.chain.push_back(1);
    return is_whole;
  }
};

template <int Dim>
ReusableCover<Dim>::ReusableCover(const Field<Dim>& field, const CoverSettings& settings)
    : parts_(std::make_shared<Parts>(detail::grow_dense_cover(field, settings))) {}

template <int Dim>
ReusableCover<Dim>::ReusableCover(const Cover<Dim>& cover)
    : parts_(std::make_shared<Parts>(cover)) {}

template <int Dim>
void ReusableCover<Dim>::answer(CoverBuilder<Dim>& builder, const GuidedOptions& options) const {
  thread_local AnswerMemory<Dim> own_memory;
  AnswerMemory<Dim>& memory = own_memory;
  // The corner roadmap sees the straight line for itself.
  if (!parts_->corners && parts_->backbone.cover.size() > 0 &&
      memory.line.prove(builder, options.batch))
    return builder.mark_connected();
  if (builder.status() == PlanStatus::connected || parts_->backbone.cover.size() == 0 ||
      !parts_->approach(0, builder, memory) || !parts_->approach(1, builder, memory) ||
      !parts_->find_route(memory))
    return grow_guided(builder, options);
  if (!builder.next_iteration() || !parts_->copy_route(builder, memory)) return;
  builder.mark_connected();
  const detail::Route& route = memory.route;
  if (route.path.polyline.empty() || route.best_saving > options.min_gain * route.path.cost) {
    memory.refiner.run(builder, memory.chain, options.min_gain, options.batch);
  } else {
    builder.path() = route.path;
    builder.path().bubbles.assign(memory.chain.begin() + 1, memory.chain.end() - 1);
  }
  if (builder.done()) return;
  memory.chain = builder.path().bubbles;
  memory.refiner.run(builder, memory.chain, final_min_gain_factor * options.min_gain,
                     options.batch);
}

template <int Dim>
const std::string& ReusableCover<Dim>::warning() const {
  return parts_->warning;
}

template <int Dim>
std::size_t ReusableCover<Dim>::bytes() const {
  return detail::indexed_bytes(parts_->dense.cover) + detail::bytes_of(parts_->parents) +
         detail::indexed_bytes(parts_->backbone.cover) +
         (parts_->corners ? parts_->corners->bytes() : parts_->centers->bytes());
}

template class ReusableCover<2>;
template class ReusableCover<3>;
template class ReusableCover<any_dimension>;

}  // namespace bubblecover
