// Races the default planner against VAMP, in one process on one thread, and audits both.
// Usage: benchmark_vamp [--tune] [MAP]...
// --tune searches for VAMP's best settings on this machine, in place of those in `courses`.

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <set>

#include "ball_models.hpp"
#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/free_region.hpp"
#include "bubblecover/map/read_map.hpp"
#include "trials.hpp"

namespace vamp_race {
namespace {

using namespace bubblecover;

constexpr double robot_radius = 0.1;
constexpr int rounds = 7;
constexpr std::size_t random_pairs = 300;
constexpr std::size_t tuning_pairs = 120;
/// Metres into an obstacle's margin: a tenth of the robot's radius.
constexpr double deep = 0.01;

struct Setup {
  /// Of the height field in 2D, or of the cloud in 3D. 0 takes the map's primitives.
  double spacing = 0;
  BallSettings settings;
};

struct Course {
  const char* name;
  /// In BUBBLECOVER_DATA, unless it is absolute.
  const char* path;
  Setup setup;
  /// Pairs are random without it.
  const char* pairs = nullptr;
};

constexpr std::array courses{
    Course{"room_1451",
           "house_expo/room_1451.json",
           {0.02, {8, 16, true}},
           BUBBLECOVER_SOURCE_DIR "/configs/paper/room_1451_queries.csv"},
    Course{
        "hotel_room", BUBBLECOVER_SOURCE_DIR "/configs/scenes/hotel_room.json", {0, {8, 8, true}}},
    Course{"office", "scenes_3d/office_chairs.ply", {0.1, {1, 8, true}}},
    Course{"geb079", "scenes_3d/geb079.bt", {0.1, {1, 8, false}}},
    Course{"small_house", "small_house/worlds/small_house.world", {0.1, {8, 8, true}}},
};

template <int Dim>
std::vector<Query<Dim>> list_queries(const Course& course, const Field<Dim>& exact) {
  std::vector<Query<Dim>> queries;
  if (course.pairs == nullptr) {
    const FreeRegion<Dim> region(exact, robot_radius);
    Random random(1);
    while (queries.size() < random_pairs)
      queries.push_back(region.sample_query(random, 0.05, 0).value());
    return queries;
  }
  std::ifstream table(course.pairs);
  std::string rest_of_line;
  for (Query<Dim> query; std::getline(table, rest_of_line); queries.push_back(query)) {
    for (double& value : query.start) (table >> value).ignore();
    for (double& value : query.goal) (table >> value).ignore();
    if (!table) break;
  }
  return queries;
}

BallModel make_model(const Map<2>& /*map*/, const Field<2>& exact, double spacing) {
  return height_field_model(exact, robot_radius, spacing);
}

BallModel make_model(const Map<3>& map, const Field<3>& exact, double spacing) {
  return spacing == 0 ? primitives_model(map, robot_radius)
                      : cloud_model(exact, robot_radius, spacing);
}

// VAMP's model is a little larger than the map, which must not count as its failure.
template <int Dim>
std::vector<Query<Dim>> free_for(const BallPlanner& vamp, std::vector<Query<Dim>> queries) {
  std::erase_if(queries, [&](const Query<Dim>& query) {
    return !vamp.is_free(to_vector(query.start)) || !vamp.is_free(to_vector(query.goal));
  });
  return queries;
}

std::vector<BallSettings> settings_to_try() {
  std::vector<BallSettings> all;
  for (const float range : {0.5F, 1.F, 2.F, 4.F, 8.F, 16.F}) {
    for (const int resolution : {8, 16, 32}) {
      for (const bool dynamic_domain : {false, true})
        all.push_back({range, resolution, dynamic_domain});
    }
  }
  return all;
}

// The least product of median and 90th percentile, on the race's own first pairs. Coarser checks
// are always faster, so they may put at most a tenth more of the paths `deep` into an obstacle than
// the safest setting does.
template <int Dim>
Setup tune(const Map<Dim>& map, const Field<Dim>& exact, const std::vector<Query<Dim>>& pairs) {
  struct Score {
    Setup setup;
    double time;
    double unsafe;
  };
  std::vector<Score> scores;
  std::vector spacings = Dim == 2 ? std::vector{0.01, 0.02} : std::vector{0.06, 0.1};
  if (Dim == 3 && !map.blocks.empty() && map.facets.empty()) spacings.push_back(0);
  for (const double spacing : spacings) {
    const BallPlanner vamp(make_model(map, exact, spacing));
    auto queries = free_for(vamp, pairs);
    queries.resize(std::min(queries.size(), tuning_pairs));
    for (const BallSettings& settings : settings_to_try()) {
      Trials trials(queries.size());
      for (std::size_t run = 0; run < 2 * queries.size(); ++run) {
        const std::size_t i = run % queries.size();
        run_vamp(vamp, settings, exact, queries[i], robot_radius, trials[i]);
      }
      const double time = time_quantile(trials, 0.5) * time_quantile(trials, 0.9);
      scores.push_back({{spacing, settings}, time, unsafe_share(trials, deep)});
    }
  }
  const double allowed = std::ranges::min(scores, {}, &Score::unsafe).unsafe + 0.1;
  std::erase_if(scores, [&](const Score& score) { return score.unsafe > allowed; });
  return std::ranges::min(scores, {}, &Score::time).setup;
}

// Tells whether an unsafe path is the fault of our cloud or of VAMP's test against it.
template <int Dim>
void print_missed_collisions(const Field<Dim>& exact, const BallModel& model,
                             const BallPlanner& vamp) {
  constexpr int samples = 1000;
  const double reach = robot_radius + model.point_radius;
  int by_cloud = 0;
  int by_vamp = 0;
  Random random(2);
  for (int drawn = 0; drawn < samples;) {
    const Point<Dim> point = random.point_in(exact.bounds());
    const double gap = exact.distance(point);
    if (gap < robot_radius - 3 * deep || gap > robot_radius - deep ||
        exact.bounds().depth(point) < robot_radius)
      continue;
    ++drawn;
    if (!vamp.is_free(to_vector(point))) continue;
    const bool cloud_has_it = std::ranges::any_of(model.cloud, [&](const Vector& other) {
      return distance(point, Point<Dim>{other[0], other[1], other[2]}) < reach;
    });
    ++(cloud_has_it ? by_vamp : by_cloud);
  }
  fmt::print(
      "  Of {} positions 1 to 3 cm too near, the cloud lacks {} and VAMP's tree misses {} more\n",
      samples, by_cloud, by_vamp);
}

void print_row(const char* planner, const Trials& trials) {
  fmt::print("  {:<12}{:>9.2f}{:>9.1f}{:>9.0f}{:>8}{:>8.1f}%{:>10.1f}%{:>17.2g}\n", planner,
             time_quantile(trials, 0.5), time_quantile(trials, 0.9), time_quantile(trials, 0.99),
             failures(trials), 100 * unsafe_share(trials, 0), 100 * unsafe_share(trials, deep),
             std::ranges::min(trials, {}, &Trial::clearance).clearance);
}

// Returns VAMP's median time over ours.
double compare(const Trials& ours, const Trials& theirs) {
  fmt::print("  {:<12}{:>9}{:>9}{:>9}{:>8}{:>9}{:>11}{:>17}\n", "microseconds", "median", "90%",
             "99%", "failed", "unsafe", "by > 1 cm", "least clearance");
  print_row("bubblecover", ours);
  print_row("VAMP", theirs);
  std::vector<double> lengths;
  std::vector<double> bent_lengths;
  std::vector<double> efforts;
  for (std::size_t i = 0; i < ours.size(); ++i) {
    efforts.push_back(static_cast<double>(ours[i].effort));
    if (theirs[i].length == HUGE_VAL) continue;
    lengths.push_back(ours[i].length / theirs[i].length);
    if (theirs[i].effort > 2) bent_lengths.push_back(lengths.back());
  }
  const auto speedup = [&](double share) {
    return time_quantile(theirs, share) / time_quantile(ours, share);
  };
  fmt::print("  VAMP's time over ours: median {:.2f}, 90% {:.2f}, 99% {:.2f}\n", speedup(0.5),
             speedup(0.9), speedup(0.99));
  fmt::print(
      "  Our length over VAMP's: median {:.4f}, and {:.4f} on the {} pairs with no straight path\n",
      quantile(lengths, 0.5), quantile(bent_lengths, 0.5), bent_lengths.size());
  fmt::print("  Our field queries: median {}, 90% {}, 99% {}\n\n", quantile(efforts, 0.5),
             quantile(efforts, 0.9), quantile(efforts, 0.99));
  std::fflush(stdout);
  return speedup(0.5);
}

template <int Dim>
double race(const Course& course, const Map<Dim>& map, bool tunes) {
  const Stopwatch indexing;
  const auto exact = make_exact_field(map);
  const double our_setup = indexing.seconds();
  const auto pairs = list_queries(course, *exact);
  const auto [spacing, settings] = tunes ? tune(map, *exact, pairs) : course.setup;
  const BallModel model = make_model(map, *exact, spacing);
  const Stopwatch building;
  const BallPlanner vamp(model);
  const double their_setup = building.seconds();
  const auto queries = free_for(vamp, pairs);
  if (queries.empty()) throw std::runtime_error("no pair is free in VAMP's model");
  fmt::print("{}: {} pairs, and {} left out with an end that VAMP's model blocks\n", course.name,
             queries.size(), pairs.size() - queries.size());
  fmt::print("  VAMP: {}, range {} m, {} checks a metre, dynamic domain {}\n", model.name,
             settings.range, settings.resolution, settings.dynamic_domain ? "on" : "off");
  fmt::print("  Set-up: ours {:.0f} ms, VAMP's {:.0f} ms from its finished model\n",
             1e3 * our_setup, 1e3 * their_setup);
  if (!model.cloud.empty()) print_missed_collisions(*exact, model, vamp);

  Trials ours(queries.size());
  Trials theirs(queries.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < queries.size(); ++i) {
      run_ours(*exact, queries[i], robot_radius, ours[i]);
      run_vamp(vamp, settings, *exact, queries[i], robot_radius, theirs[i]);
    }
  }
  return compare(ours, theirs);
}

void race_on(std::set<std::string> names) {
  const bool tunes = names.erase("--tune") > 0;
  std::string known;
  for (const Course& course : courses) known += fmt::format(" {}", course.name);
  for (const std::string& name : names) {
    if (std::ranges::any_of(courses, [&](const Course& course) { return name == course.name; }))
      continue;
    throw std::invalid_argument(fmt::format("there is no map {}; the maps are:{}", name, known));
  }
  const char* data = std::getenv("BUBBLECOVER_DATA");
  if (data == nullptr)
    throw std::invalid_argument("set BUBBLECOVER_DATA to the public maps' folder");
  double product = 1;
  int maps = 0;
  for (const Course& course : courses) {
    if (!names.empty() && !names.contains(course.name)) continue;
    const MapFile file = read_map(std::filesystem::path(data) / course.path);
    product *= std::visit([&](const auto& map) { return race(course, map, tunes); }, file.map);
    ++maps;
  }
  fmt::print("VAMP's median time over ours, geometric mean of {} maps: {:.2f}\n", maps,
             std::pow(product, 1.0 / maps));
}

}  // namespace
}  // namespace vamp_race

int main(int argc, char** argv) try {
  vamp_race::race_on({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
