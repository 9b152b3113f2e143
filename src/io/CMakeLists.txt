target_link_libraries(bubblecover PRIVATE Library::pugixml Library::zlib)

set(sources
  detail/isolated.cpp
  detail/lines.cpp
  detail/table_file.cpp
  detail/uri.cpp
  detail/xml.cpp
  file.cpp
  json.cpp
  json_cursor.cpp
  limits.cpp
  table.cpp
  text.cpp)
target_sources(bubblecover PRIVATE ${sources})
bubblecover_compile_together(bubblecover io ${sources})
