#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/explore/detail/seen_space.hpp"
#include "bubblecover/explore/detail/sphere_patch.hpp"

namespace bubblecover::detail {

/// An A* search that grows a cover of visible bubbles as it goes. The candidates for new bubbles
/// are patches of the bubbles' boundaries, each evaluated only when it leaves the priority queue. A
/// frontier is a candidate that may have room for a bubble, but of which the scans show too little.
template <int Dim>
class FrontierSearch {
 public:
  struct Settings {
    double robot_radius;
    double min_radius;
    double small_bubble_penalty;
    std::int64_t max_queries;
  };

  /// A chain of bubbles from the robot to `end`, which is the goal or the centre of a frontier.
  struct Route {
    std::vector<std::uint32_t> chain;
    Point<Dim> end;
    std::optional<std::uint32_t> frontier;
  };

  /// It keeps a reference to `seen`.
  FrontierSearch(const SeenSpace<Dim>& seen, const Point<Dim>& goal, const Settings& settings);

  /// Forgets all bubbles, and makes one at `position`. False if no room is visible there.
  bool restart(const Point<Dim>& position);

  /// `position` must be in the cover. Empty if no frontier is left, or the queries are spent.
  std::optional<Route> find_route(const Point<Dim>& position);

  /// Adds a bubble at the goal if the scans now prove one much larger than before. True if it did.
  bool update_goal_bubble();
  /// Whether a frontier is still one after the latest scans.
  bool is_still_frontier(std::uint32_t frontier);
  /// Says that the robot has scanned from a frontier's centre, so no better view will come.
  void mark_visited(std::uint32_t frontier) { candidates_[frontier].is_visited = true; }
  /// Whether a return lies where a bubble was thought safe, which breaks the obstacle model.
  bool conflicts_with_returns(std::uint32_t bubble);

  const Cover<Dim>& cover() const { return cover_; }
  /// Each with the radius that the returns allowed when it was last measured.
  std::vector<Bubble<Dim>> frontiers() const;
  const Effort& effort() const { return effort_; }
  bool is_out_of_queries() const { return effort_.field_queries >= settings_.max_queries; }

 private:
  struct Candidate {
    SpherePatch<Dim> patch;
    std::uint32_t bubble;
    Point<Dim> center;
    double patch_radius;
    /// The largest radius that the returns allow, and the radius that a scan proves free. Both are
    /// as of the first `scans` scans.
    double possible_radius = 0;
    double proved_radius = 0;
    std::size_t scans = 0;
    bool is_visited = false;
    bool is_open = true;
  };

  enum class Outcome { dropped, split, bubble, frontier };

  struct Node {
    /// Roughly where the path from the robot enters the bubble. `cost` is its length up to there.
    Point<Dim> entry;
    double cost = std::numeric_limits<double>::infinity();
    std::uint32_t parent = 0;
    bool is_settled = false;
  };

  /// A priority, whether the entry is a candidate or else a bubble, and its number.
  using Entry = std::tuple<double, bool, std::uint32_t>;

  void measure(Candidate& candidate);
  double radius_at(const Point<Dim>& center);
  double min_radius_near(const Candidate& candidate) const;
  Outcome classify(Candidate& candidate);
  bool resolve(std::uint32_t number);
  void add_bubble(const Bubble<Dim>& bubble);
  std::uint32_t add_candidate(std::uint32_t bubble, const SpherePatch<Dim>& patch);

  void push(const Entry& entry);
  void push_candidate(std::uint32_t candidate);
  void relax(std::uint32_t from, std::uint32_t to);
  void expand(std::uint32_t bubble);
  std::vector<std::uint32_t> chain_to(std::uint32_t bubble) const;

  const SeenSpace<Dim>& seen_;
  Point<Dim> goal_;
  Settings settings_;
  Point<Dim> root_;
  double goal_radius_ = 0;
  Effort effort_;

  Cover<Dim> cover_;
  BubbleIndex<Dim> index_;
  std::vector<Candidate> candidates_;
  /// For each bubble, its candidates. Closed ones stay until it is next settled.
  std::vector<std::vector<std::uint32_t>> boundaries_;

  std::vector<Node> nodes_;
  std::vector<Entry> heap_;
  std::vector<std::uint32_t> found_;
};

}  // namespace bubblecover::detail
