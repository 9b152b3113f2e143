target_sources(bubblecover PRIVATE quadrotor.cpp unicycle.cpp yaw.cpp)
target_link_libraries(bubblecover PRIVATE Eigen3::Eigen)
