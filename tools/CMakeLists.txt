find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
add_compile_options($<$<CONFIG:Release>:-O1>)  # all this only calls the library
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The module lies in the same place from the program, in the build and after installation.
set(module_folder libexec/riskbound)
add_subdirectory(portal)
install(TARGETS riskbound_portal DESTINATION ${CMAKE_INSTALL_BINDIR}/../${module_folder})

add_executable(riskbound_program main.cpp batch.cpp command_line.cpp commands.cpp invocation.cpp
  portal_loader.cpp portal/job/confinement.cpp portal/job/job.cpp portal/job/summary.cpp)
set_target_properties(riskbound_program PROPERTIES OUTPUT_NAME riskbound)
target_compile_definitions(riskbound_program PRIVATE RISKBOUND_PORTAL_MODULE="../${module_folder}/portal.so")
target_link_libraries(riskbound_program PRIVATE riskbound CLI11::CLI11 TBB::tbb nlohmann_json::nlohmann_json)
add_dependencies(riskbound_program riskbound_portal)
