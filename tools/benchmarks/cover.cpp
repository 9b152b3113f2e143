// Times EBG on each instruction set, and growing and searching ever larger covers.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bubblecover/cover/brm.hpp"
#include "bubblecover/cover/ebg.hpp"
#include "bubblecover/cover/rbg.hpp"
#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/field/free_region.hpp"
#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/search/detail/hausdorff_search.hpp"

namespace bubblecover {
namespace {

template <int Dim>
struct Scene {
  std::shared_ptr<const Field<Dim>> field;
  std::vector<Query<Dim>> queries;
};

template <int Dim>
Scene<Dim> load_scene(const std::string& name) {
  const MapFile file = read_map(BUBBLECOVER_SOURCE_DIR "/configs/scenes/" + name + ".json");
  Scene<Dim> scene{make_exact_field(std::get<Map<Dim>>(file.map)), {}};
  const FreeRegion<Dim> region(*scene.field, CoverSettings().robot_radius);
  Random random(1);
  while (scene.queries.size() < 50) {
    if (const auto query = region.sample_query(random, 0.05, 0)) scene.queries.push_back(*query);
  }
  return scene;
}

// One iteration plans every query, so that each instruction set does the same work.
template <int Dim>
void ebg_to_the_goal(benchmark::State& state, const Scene<Dim>& scene, const std::string& target) {
  use_simd_target(target);
  CoverBuilder<Dim> builder;
  for ([[maybe_unused]] const auto step : state) {
    Random random(1);
    for (const Query<Dim>& query : scene.queries) {
      if (builder.begin(*scene.field, query, {})) grow_ebg(builder, {}, random);
    }
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(scene.queries));
  use_simd_target(simd_targets().front());
}

template <int Dim>
void add_simd_benchmarks(const std::string& name) {
  const Scene<Dim> scene = load_scene<Dim>(name);
  for (const std::string& target : simd_targets()) {
    benchmark::RegisterBenchmark(fmt::format("ebg/{}/{}", name, target).c_str(),
                                 ebg_to_the_goal<Dim>, scene, target)
        ->Unit(benchmark::kMillisecond);
  }
}

using Sampler = void (*)(CoverBuilder<3>&, Random&);

// From the far corner of the bedroom into the bath.
const Query<3>& across_the_hotel_room() {
  static const Query<3> query{{6.5, 1.2, 1.5}, {0.6, 3.65, 1.0}};
  return query;
}

void grow(CoverBuilder<3>& builder, const Field<3>& field, Sampler sampler, std::int64_t bubbles) {
  CoverSettings settings;
  // With the default, EBG fills the room before it has this many.
  settings.min_radius = 0.002;
  settings.budget.stop = Stop::budget;
  settings.budget.max_bubbles = bubbles;
  Random random(1);
  if (builder.begin(field, across_the_hotel_room(), settings)) sampler(builder, random);
}

void time_growth(benchmark::State& state, const Scene<3>& scene, Sampler sampler) {
  CoverBuilder<3> builder;
  for ([[maybe_unused]] const auto step : state) {
    grow(builder, *scene.field, sampler, state.range(0));
  }
  state.counters["bubbles"] = static_cast<double>(builder.cover().size());
}

void time_search(benchmark::State& state, const Scene<3>& scene, Sampler sampler) {
  CoverBuilder<3> builder;
  grow(builder, *scene.field, sampler, state.range(0));
  HausdorffSearch<3> search;
  std::optional<BubblePath> path;
  for ([[maybe_unused]] const auto step : state) {
    path = search.shortest_path(builder.cover(), across_the_hotel_room());
  }
  state.SetLabel(path ? fmt::format("cost {:.2f}", path->cost) : "no path");
}

void add_size_benchmarks() {
  const Scene<3> scene = load_scene<3>("hotel_room");
  const std::array<std::pair<std::string, Sampler>, 3> samplers{{
      {"brm", grow_brm<3>},
      {"rbg", [](CoverBuilder<3>& builder, Random& random) { grow_rbg(builder, {}, random); }},
      {"ebg", [](CoverBuilder<3>& builder, Random& random) { grow_ebg(builder, {}, random); }},
  }};
  for (const auto& [step, time] : {std::pair("grow/", &time_growth), {"search/", &time_search}}) {
    for (const auto& [name, sampler] : samplers) {
      benchmark::RegisterBenchmark((step + name).c_str(), time, scene, sampler)
          ->RangeMultiplier(10)
          ->Range(1'000, 100'000)
          ->Unit(benchmark::kMillisecond);
    }
  }
}

}  // namespace
}  // namespace bubblecover

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  bubblecover::add_simd_benchmarks<2>("flat");
  bubblecover::add_simd_benchmarks<3>("hotel_room");
  bubblecover::add_size_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
