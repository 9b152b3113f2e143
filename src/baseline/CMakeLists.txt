# A library of its own, so that users of the planning library do not need OMPL.
bubblecover_add_library(bubblecover_baseline baseline.cpp)
target_link_libraries(bubblecover_baseline PUBLIC bubblecover)

if(NOT BUBBLECOVER_WITH_OMPL)
  target_sources(bubblecover_baseline PRIVATE detail/without_ompl.cpp)
  return()
endif()

if(TARGET ompl::ompl)
  target_link_libraries(bubblecover_baseline PRIVATE ompl::ompl)
else()
  target_include_directories(bubblecover_baseline SYSTEM PRIVATE ${OMPL_INCLUDE_DIRS})
  # Debian's list names libraries that libompl-dev does not install. A shared OMPL brings its own.
  list(GET OMPL_LIBRARIES 0 ompl_libraries)
  if(ompl_libraries MATCHES "\\.a$")
    set(ompl_libraries ${OMPL_LIBRARIES})
  endif()
  target_link_libraries(bubblecover_baseline PRIVATE ${ompl_libraries})
endif()

target_compile_definitions(bubblecover_baseline PUBLIC BUBBLECOVER_WITH_OMPL)
target_sources(bubblecover_baseline PRIVATE
  detail/informed_set.cpp
  detail/planners.cpp
  detail/point_index.cpp
  detail/prm_star.cpp
  detail/simplify.cpp
  detail/space.cpp
  detail/validity_checker.cpp)
