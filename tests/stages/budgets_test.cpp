#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/stages/cover/cover.hpp"

namespace bubblecover {
namespace {

using Limit = std::optional<std::int64_t> Budget::*;

auto effort(const CoverProgress& stop) {
  return std::tuple(stop.status, stop.field_queries, stop.iterations, stop.bubbles);
}

std::span<const CoverProgress> grow(const CoverStage& stage, const Field<2>& field,
                                    const Query<2>& query, std::span<const Budget> budgets,
                                    CoverBuilder<2>& builder) {
  Random random(5);
  const CoverSettings settings{0.1, stage.min_radius, budgets.back()};
  if (builder.begin(field, query, settings, budgets.first(budgets.size() - 1)))
    stage.sampler->grow(builder, random);
  return builder.finish();
}

void expect_shared_run_equals_single_runs(const CoverStage& stage, const Field<2>& field,
                                          const Query<2>& query, Stop stop, Limit limit) {
  std::vector<Budget> budgets;
  for (std::int64_t value = 2; value < 400; value += 1 + value / 20) {
    Budget& budget = budgets.emplace_back();
    budget.stop = stop;
    budget.max_iterations = 2000;
    budget.*limit = value;
  }
  CoverBuilder<2> shared;
  const auto stops = grow(stage, field, query, budgets, shared);
  ASSERT_EQ(stops.size(), budgets.size());
  for (std::size_t i = 0; i < budgets.size(); ++i) {
    CoverBuilder<2> single;
    const CoverProgress alone = grow(stage, field, query, {&budgets[i], 1}, single)[0];
    ASSERT_EQ(effort(stops[i]), effort(alone)) << stage.type << " at " << *(budgets[i].*limit);
    ASSERT_TRUE(std::ranges::equal(single.cover().radii,
                                   std::span(shared.cover().radii).first(alone.bubbles)));
  }
}

TEST(CoverStage, EachCheckpointEqualsARunToThatBudget) {
  Map<2> map;
  map.bounds = {{0, 0}, {4, 3}};
  // The pocket on the right is sealed, so that EBG runs out of candidates there.
  map.blocks = {{{3, 1.5}, {0.1, 1.5}}, {{1.5, 1}, {0.1, 1}}};
  const auto field = make_exact_field(map);
  for (const char* type : {"brm", "rbg", "ebg"}) {
    CoverStage stage;
    OptionSet options;
    stage.declare(options);
    options.read(JsonCursor(Json{{"type", type}, {"min_radius", 0.1}}, "test"));
    for (const Point<2>& start : {Point<2>{2.3, 0.5}, Point<2>{3.5, 1}, Point<2>{3, 1}}) {
      for (const Limit limit :
           {&Budget::max_queries, &Budget::max_iterations, &Budget::max_bubbles}) {
        for (const Stop stop : {Stop::goal, Stop::budget}) {
          expect_shared_run_equals_single_runs(stage, *field, {start, {0.5, 0.5}}, stop, limit);
        }
      }
    }
  }
}

}  // namespace
}  // namespace bubblecover
