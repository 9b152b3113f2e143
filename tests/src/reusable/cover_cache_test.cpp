#include "bubblecover/stages/cover/cover_cache.hpp"

#include <gtest/gtest.h>

#include <future>
#include <list>

#include "fields.hpp"

namespace bubblecover {
namespace {

const Box<2> room{{0, 0}, {2, 1}};

double open_space(const Point<2>& /*point*/) { return 1; }

TEST(CoverCache, FreesOldCoversButNotThoseInUse) {
  CoverCache<2> cache;
  std::list<test::FunctionField<2>> fields;
  const auto held = cache.get(fields.emplace_back(room, open_space), {});
  std::vector<std::weak_ptr<const ReusableCover<2>>> others;
  for (int i = 0; i < 10; ++i)
    others.push_back(cache.get(fields.emplace_back(room, open_space), {}).cover);
  EXPECT_EQ(std::ranges::count_if(others, [](const auto& cover) { return !cover.expired(); }), 2);
  EXPECT_EQ(cache.get(fields.front(), {}).cover, held.cover);
  EXPECT_EQ(cache.get(fields.back(), {}).cover, others.back().lock());
}

TEST(CoverCache, ABuildDoesNotHoldUpAnotherField) {
  std::promise<void> has_begun;
  std::promise<void> may_go_on;
  std::once_flag once;
  const test::FunctionField<2> slow(room, [&](const Point<2>& /*point*/) {
    std::call_once(once, [&] {
      has_begun.set_value();
      may_go_on.get_future().wait();
    });
    return 1.0;
  });
  const test::FunctionField<2> quick(room, open_space);
  CoverCache<2> cache;
  auto first = std::async(std::launch::async, [&] { return cache.get(slow, {}); });
  has_begun.get_future().wait();
  auto second = std::async(std::launch::async, [&] { return cache.get(slow, {}); });
  auto other = std::async(std::launch::async, [&] { return cache.get(quick, {}); });
  EXPECT_EQ(other.wait_for(std::chrono::minutes(1)), std::future_status::ready);
  may_go_on.set_value();
  EXPECT_EQ(first.get().cover, second.get().cover);
}

}  // namespace
}  // namespace bubblecover
