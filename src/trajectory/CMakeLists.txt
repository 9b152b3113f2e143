target_link_libraries(bubblecover PRIVATE Library::clp Library::coinutils)

target_sources(bubblecover PRIVATE
  coasting.cpp
  optimize.cpp
  options.cpp
  trajectory.cpp
  detail/bezier.cpp
  detail/certificate.cpp
  detail/chain.cpp
  detail/curve.cpp
  detail/cutting_planes.cpp
  detail/durations.cpp
  detail/ends.cpp
  detail/fixed_durations.cpp
  detail/initial_durations.cpp
  detail/interior_point.cpp
  detail/least_squares.cpp
  detail/limits.cpp
  detail/optimal_cost.cpp
  detail/penalized.cpp
  detail/program.cpp
  detail/quasi_newton.cpp
  detail/sensitivity.cpp
  detail/spline.cpp)
