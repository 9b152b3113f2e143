#pragma once

// VAMP's planner for a ball, behind plain C++17 types: only ball_planner.cpp includes VAMP.

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace vamp_race {

using Vector = std::array<float, 3>;

/// A map in the shapes that VAMP knows. A 2D map lies in the plane z = 0.
struct BallModel {
  struct Cuboid {
    Vector center;
    std::array<Vector, 3> axes;
    Vector half_size;
  };

  /// A sphere if `span` is zero.
  struct Capsule {
    Vector start;
    Vector span;
    float radius;
  };

  /// Square cells that block the ball's centre where the height is above 0. Both sizes are even.
  /// Cell 0 has the highest x and y.
  struct HeightField {
    Vector center{};
    float cell_size = 0;
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::vector<float> heights;
  };

  std::string name;
  float robot_radius = 0;
  /// The box that the ball's centre must stay in. It is convex, so it costs VAMP no checks.
  Vector low{};
  Vector high{};
  std::vector<Cuboid> cuboids;
  std::vector<Capsule> capsules;
  HeightField height_field;
  std::vector<Vector> cloud;
  float point_radius = 0;
};

struct BallSettings {
  /// The longest edge of a tree, in metres.
  float range = 2;
  /// Collision checks per metre: 8, 16 or 32.
  int resolution = 32;
  bool dynamic_domain = true;
};

struct BallPath {
  /// Empty if there is none.
  std::vector<Vector> corners;
  /// By VAMP's own clocks, which leave out the allocation of its buffers.
  double seconds = 0;
  std::size_t nodes = 0;
};

/// RRT-Connect with Halton samples, followed by the default simplification. Deterministic.
class BallPlanner {
 public:
  static constexpr std::size_t default_max_nodes = 100'000;

  explicit BallPlanner(const BallModel& model);
  ~BallPlanner();

  bool is_free(const Vector& center) const;

  /// VAMP clears buffers of `max_nodes` entries first. A tight number keeps the caches warm.
  BallPath plan(const Vector& start, const Vector& goal, const BallSettings& settings,
                std::size_t max_nodes) const;

 private:
  struct World;
  std::unique_ptr<World> world_;
};

}  // namespace vamp_race
