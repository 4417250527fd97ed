# An outside project, built against an installed riskbound.
cmake_minimum_required(VERSION 3.25)
project(pool_fire CXX)

find_package(riskbound REQUIRED)
add_executable(pool_fire pool_fire.cpp)
target_link_libraries(pool_fire PRIVATE riskbound::riskbound)
