target_sources(bubblecover PRIVATE
  backbone.cpp
  boundary_probes.cpp
  center_roadmap.cpp
  corner_roadmap.cpp
  dense_cover.cpp
  landmark_graph.cpp
  power_diagram.cpp
  thinning.cpp)
