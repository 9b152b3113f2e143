target_link_libraries(bubblecover PRIVATE
  Library::libjpeg Library::liblzf Library::libpng Library::yaml-cpp)

bubblecover_link_optional(bubblecover assimp)
bubblecover_link_optional(bubblecover octomap)

file(GLOB geometry CONFIGURE_DEPENDS *.cpp detail/*.cpp)
file(GLOB free_space CONFIGURE_DEPENDS free_space/*.cpp)
file(GLOB readers CONFIGURE_DEPENDS readers/*.cpp)
file(GLOB scene_graphs CONFIGURE_DEPENDS readers/*/*.cpp)
file(GLOB moveit CONFIGURE_DEPENDS moveit/*.cpp)
foreach(group geometry free_space readers scene_graphs moveit)
  target_sources(bubblecover PRIVATE ${${group}})
  bubblecover_compile_together(bubblecover map_${group} ${${group}})
endforeach()
