#include "bubblecover/stages/queries/select_pairs.hpp"

#include <fmt/format.h>

#include "bubblecover/field/reachability/blocked.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

[[noreturn]] void fail_to_draw(const QueriesStage& stage, const std::string& requirement) {
  const std::string apart =
      stage.min_distance > 0 ? fmt::format(" and min_distance {}", stage.min_distance) : "";
  throw QuerySamplingError(
      fmt::format("found no random pair with {}{}; lower one of these", requirement, apart));
}

}  // namespace

template <int Dim>
std::vector<ListedQuery> select_random_pairs(const QueriesStage& stage, std::int64_t seed,
                                             const PairSource<Dim>& source) {
  constexpr std::size_t max_batch = 2048;
  const auto wanted = static_cast<std::size_t>(stage.random.value_or(0));
  Random random(Digest().add("queries").add(seed).seed());
  std::vector<ListedQuery> queries;
  std::size_t rejections = 0;
  std::size_t in_plain_sight = 0;
  while (queries.size() < wanted && rejections < source.max_rejections) {
    const std::size_t count = std::min(std::max(wanted - queries.size(), rejections), max_batch);
    const std::vector<Query<Dim>> pairs = source.draw(random, count);
    const std::vector<bool> is_blocked =
        stage.blocked ? are_blocked<Dim>(source.field, pairs, source.margin) : std::vector<bool>();
    for (std::size_t i = 0; i < pairs.size() && queries.size() < wanted; ++i) {
      const auto& [start, goal] = pairs[i];
      const bool is_long = distance(start, goal) >= stage.min_distance;
      if (is_long && (!stage.blocked || is_blocked[i])) {
        queries.push_back(
            {{Point<any_dimension>(start), Point<any_dimension>(goal)}, std::nullopt});
        rejections = in_plain_sight = 0;
      } else {
        ++rejections;
        in_plain_sight += is_long ? 1 : 0;
      }
    }
    if (pairs.size() < count) break;
  }
  if (queries.size() == wanted) return queries;
  if (in_plain_sight == 0) fail_to_draw(stage, source.requirement);
  throw InputError(fmt::format(
      "blocked is true, but {} random pairs in a row had a straight path, after {} that had none; "
      "remove blocked, or use a map with more obstacles",
      in_plain_sight, queries.size()));
}

template <int Dim>
std::vector<ListedQuery> select_listed_pairs(const QueriesStage& stage,
                                             std::vector<ListedQuery> listed,
                                             const Field<Dim>& field, double margin) {
  if (stage.blocked) {
    std::vector<Query<Dim>> pairs;
    pairs.reserve(listed.size());
    for (const ListedQuery& each : listed)
      pairs.push_back({Point<Dim>(each.query.start), Point<Dim>(each.query.goal)});
    const std::vector<bool> is_blocked = are_blocked<Dim>(field, pairs, margin);
    std::vector<ListedQuery> kept;
    for (std::size_t i = 0; i < listed.size(); ++i) {
      if (is_blocked[i]) kept.push_back(listed[i]);
    }
    if (kept.empty())
      throw InputError("blocked is true, but every listed pair has a straight path");
    listed = std::move(kept);
  }
  if (stage.first && *stage.first < std::ssize(listed)) listed.resize(*stage.first);
  return listed;
}

template std::vector<ListedQuery> select_random_pairs(const QueriesStage&, std::int64_t,
                                                      const PairSource<2>&);
template std::vector<ListedQuery> select_random_pairs(const QueriesStage&, std::int64_t,
                                                      const PairSource<3>&);
template std::vector<ListedQuery> select_random_pairs(const QueriesStage&, std::int64_t,
                                                      const PairSource<any_dimension>&);
template std::vector<ListedQuery> select_listed_pairs(const QueriesStage&, std::vector<ListedQuery>,
                                                      const Field<2>&, double);
template std::vector<ListedQuery> select_listed_pairs(const QueriesStage&, std::vector<ListedQuery>,
                                                      const Field<3>&, double);
template std::vector<ListedQuery> select_listed_pairs(const QueriesStage&, std::vector<ListedQuery>,
                                                      const Field<any_dimension>&, double);

}  // namespace bubblecover
