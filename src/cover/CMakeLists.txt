target_sources(bubblecover PRIVATE
  brm.cpp
  bubble_index.cpp
  cover_builder.cpp
  detail/bubble_forest.cpp
  detail/bubble_scans.cpp
  directions.cpp
  detail/frontier.cpp
  detail/greedy_search.cpp
  detail/refiner.cpp
  detail/taut_chain.cpp
  ebg.cpp
  guided.cpp
  rbg.cpp
  reusable_cover.cpp
  roadmap.cpp)
add_subdirectory(reusable)
