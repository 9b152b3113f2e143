#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"
#include "bubblecover/geometry/query.hpp"

namespace bubblecover::detail {

/// Shortens a polyline through a chain of overlapping bubbles by string pulling. The path crosses
/// from each bubble to the next through their portal, the disc whose rim is the intersection of
/// their boundaries. In 2D the result is usually the shortest path through the chain, and otherwise
/// close to it.
template <int Dim>
class TautChain {
 public:
  /// A corner of the path, on the rim of a portal.
  struct Bend {
    Point<Dim> point;
    /// It lies between this link and the next.
    std::size_t link;
    /// An estimate of the most length that a new bubble there could save.
    double predicted_saving;
  };

  /// The first of the cover's bubbles `numbers` must hold the start, and the last the goal.
  void assign(const Cover<Dim>& cover, std::span<const std::uint32_t> numbers,
              const Query<Dim>& query);

  /// Queues a bubble that contains the bend, for the next `pull` to insert between the bend's two
  /// links. It is ignored unless it overlaps both. Call this in the order of the bends.
  void insert(const Bend& bend, const Bubble<Dim>& bubble, std::uint32_t number);

  /// Applies the insertions, shortens the path, drops the links that it does not need, and updates
  /// the bends.
  void pull();

  /// Keeps shortening the path until it converges, or for a fixed number of sweeps.
  void tighten();

  /// In order. Valid until the next `pull`.
  std::span<const Bend> bends() const { return bends_; }
  double length() const { return length_; }
  /// The polyline is left empty if rounding has put a corner outside its bubbles.
  void write(BubblePath& path) const;

 private:
  static constexpr std::uint32_t no_bubble = -1;

  /// How the path meets a portal: it passes straight through, it has a bend that must be
  /// recomputed, or it has a bend fixed on the rim.
  enum class Contact : std::uint8_t { straight, stale, fixed };

  /// One bubble of the chain.
  struct Link {
    Bubble<Dim> bubble;
    std::uint32_t number = 0;
    /// The portal to the bubble numbered `next`. The path crosses it at `exit`.
    std::uint32_t next = no_bubble;
    Point<Dim> portal_center{};
    Point<Dim> portal_normal{};
    double portal_radius = 0;
    Point<Dim> exit = bubble.center;
    Contact contact = Contact::straight;
  };

  struct Insertion {
    std::size_t after;
    Bubble<Dim> bubble;
    std::uint32_t number;
  };

  static bool place_portal(Link& link, const Link& next);
  void append(const Link& link);
  void end_at_goal();
  static bool move_bend(Link& link, const Point<Dim>& from, const Point<Dim>& to);
  void straighten(std::size_t first, std::size_t end, const Point<Dim>& from, const Point<Dim>& to);
  bool sweep_bends();
  bool drop_redundant_links();
  void shorten(int max_sweeps);
  void list_bends();
  bool list_corners(std::vector<double>& coordinates) const;
  double length_lower_bound() const;
  std::size_t next_bend(std::size_t link) const;

  Query<Dim> query_;
  std::vector<Link> links_;
  std::vector<Link> previous_links_;
  std::vector<Insertion> insertions_;
  std::vector<Bend> bends_;
  double length_ = 0;
  bool has_converged_ = false;
};

}  // namespace bubblecover::detail
