target_link_libraries(bubblecover PRIVATE Library::clp Library::coinutils)

target_sources(bubblecover PRIVATE
  optimize.cpp
  options.cpp
  trajectory.cpp
  detail/bezier.cpp
  detail/certificate.cpp
  detail/chain.cpp
  detail/contacts.cpp
  detail/containment.cpp
  detail/cost.cpp
  detail/curve.cpp
  detail/cutting_planes.cpp
  detail/durations.cpp
  detail/ends.cpp
  detail/first_guess.cpp
  detail/fixed_durations.cpp
  detail/hermite_spline.cpp
  detail/interior_point.cpp
  detail/least_squares.cpp
  detail/limits.cpp
  detail/parts.cpp
  detail/penalized.cpp
  detail/penalty_function.cpp
  detail/program.cpp
  detail/route.cpp
  detail/shortcuts.cpp
  detail/speed_profile.cpp
  detail/spline.cpp
  detail/spline_search.cpp
  detail/steady_ends.cpp
  detail/windows.cpp)
