#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/explore/detail/seen_space.hpp"
#include "bubblecover/explore/detail/sphere_patch.hpp"

namespace bubblecover::detail {

/// A cover of visible bubbles, with the patches of their boundaries that are still to be tried, and
/// an A* search that tries each patch only when it is the most promising.
template <int Dim>
class FrontierSearch {
 public:
  struct Settings {
    double robot_radius;
    double min_radius;
    double patience;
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

  /// From a position in the cover. Empty if no frontier is left, or the queries are spent.
  std::optional<Route> find_route(const Point<Dim>& position);

  /// Gives the goal a bubble if the scans now show much more room there. True if they do.
  bool look_at_goal();
  /// Whether the latest scans leave a frontier as one.
  bool still_waits(std::uint32_t frontier);
  /// Says that the robot has scanned from a frontier's centre, so no better view will come.
  void mark_visited(std::uint32_t frontier) { candidates_[frontier].is_visited = true; }
  /// Whether a return lies where a bubble was thought safe, which breaks the obstacle model.
  bool is_refuted(std::uint32_t bubble);

  const Cover<Dim>& cover() const { return cover_; }
  /// As large as each was hoped to be when last looked at.
  std::vector<Bubble<Dim>> frontiers() const;
  const Effort& effort() const { return effort_; }
  bool is_spent() const { return effort_.field_queries >= settings_.max_queries; }

 private:
  struct Candidate {
    SpherePatch<Dim> patch;
    std::uint32_t bubble;
    Point<Dim> center;
    double reach;
    /// The radii that the returns leave and that a scan proves, by the first `scans` scans.
    double room = 0;
    double visible = 0;
    std::size_t scans = 0;
    bool is_visited = false;
    bool is_open = true;
  };

  enum class Verdict { dropped, divided, bubble, frontier };

  struct Node {
    /// Where the way from the robot enters the bubble, roughly, and its length.
    Point<Dim> entry;
    double cost = std::numeric_limits<double>::infinity();
    std::uint32_t parent = 0;
    bool is_settled = false;
  };

  /// Its key, whether it is a candidate or else a bubble, and its number.
  using Entry = std::tuple<double, bool, std::uint32_t>;

  void measure(Candidate& candidate);
  double radius_at(const Point<Dim>& center);
  double min_radius_near(const Candidate& candidate) const;
  Verdict judge(Candidate& candidate);
  bool resolve(std::uint32_t number);
  void add_bubble(const Bubble<Dim>& bubble);
  std::uint32_t add_candidate(std::uint32_t bubble, const SpherePatch<Dim>& patch);

  void push(const Entry& entry);
  void offer(std::uint32_t candidate);
  void relax(std::uint32_t from, std::uint32_t to);
  void settle(std::uint32_t bubble);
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
