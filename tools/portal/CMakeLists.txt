pkg_check_modules(RISKBOUND_PORTAL REQUIRED IMPORTED_TARGET cpp-httplib sqlite3>=3.37 libsodium zlib)
find_path(LEAFLET_FOLDER leaflet.esm.min.js PATHS /usr/share/javascript/leaflet REQUIRED)

# The pages are part of the module, so that they need no files and no network.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS web/*.html web/*.css web/*.js web/*.svg)
list(APPEND pages ${LEAFLET_FOLDER}/leaflet.esm.min.js ${LEAFLET_FOLDER}/leaflet.css)
install(FILES /usr/share/doc/libjs-leaflet/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME LICENSE.leaflet OPTIONAL)
set(embedded)
foreach(page ${pages})
  string(REPLACE ${CMAKE_CURRENT_SOURCE_DIR}/web/ "" name ${page})
  string(REPLACE ${LEAFLET_FOLDER}/ leaflet/ name ${name})
  string(APPEND embedded ".asciz \"${name}\"\n.incbin \"${page}\"\n.byte 0\n")
endforeach()
configure_file(assets.cpp.in assets.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES
                            OBJECT_DEPENDS "${pages}" SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB sources CONFIGURE_DEPENDS *.cpp cases/*.cpp http/*.cpp routes/*.cpp runs/*.cpp store/*.cpp)
add_library(riskbound_portal MODULE ${sources} ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
set_target_properties(riskbound_portal PROPERTIES PREFIX "" OUTPUT_NAME portal CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
target_include_directories(riskbound_portal PRIVATE .)
target_link_libraries(riskbound_portal PRIVATE riskbound PkgConfig::RISKBOUND_PORTAL nlohmann_json::nlohmann_json)
