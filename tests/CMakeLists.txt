find_package(doctest REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(test_main STATIC main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_include_directories(test_main PUBLIC .)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  RISKBOUND_SOURCE="${PROJECT_SOURCE_DIR}" RISKBOUND_BINARIES="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Built from the interval sources alone, so that it is quick to try under another compiler.
file(GLOB sources CONFIGURE_DEPENDS arithmetic/*.cpp ../lib/interval/*.cpp)
add_executable(arithmetic_tests ${sources})
target_include_directories(arithmetic_tests PRIVATE ${PROJECT_BINARY_DIR}/include)
target_compile_options(arithmetic_tests PRIVATE $<TARGET_PROPERTY:riskbound,COMPILE_OPTIONS>)
target_link_libraries(arithmetic_tests PRIVATE test_main Boost::headers PkgConfig::RISKBOUND_NUMBERS)
add_test(NAME arithmetic COMMAND arithmetic_tests --test-case-exclude=itf1788*)
add_test(NAME itf1788 COMMAND arithmetic_tests --test-case=itf1788*)
set_tests_properties(itf1788 PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(unit_tests ${sources})
target_compile_options(unit_tests PRIVATE -O0)  # the tests take longer to optimise than to run
target_include_directories(unit_tests SYSTEM PRIVATE ${RISKBOUND_GDAL_INCLUDE_DIRS})
target_link_libraries(unit_tests PRIVATE test_main riskbound TBB::tbb)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND unit_tests --source-file=*/${name}.cpp)
endforeach()

if(RISKBOUND_FUZZ)
  foreach(name formula value table)
    add_executable(fuzz_${name} fuzz/${name}.cpp)
    target_link_libraries(fuzz_${name} PRIVATE riskbound -fsanitize=fuzzer)
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -runs=20000 -max_len=200
                                       -dict=${CMAKE_CURRENT_SOURCE_DIR}/fuzz/words.dict)
  endforeach()
endif()
if(RISKBOUND_SANITIZE OR RISKBOUND_FUZZ)
  return()
endif()

add_executable(program_tests program/program_test.cpp program/conditions_test.cpp
                             program/compare_test.cpp program/outputs_test.cpp program/stopping_test.cpp
                             released/released_test.cpp)
target_compile_definitions(program_tests PRIVATE RISKBOUND_BUILD="${PROJECT_BINARY_DIR}"
                                                 RISKBOUND_CMAKE="${CMAKE_COMMAND}")
target_compile_options(program_tests PRIVATE -O0)
target_link_libraries(program_tests PRIVATE test_main riskbound nlohmann_json::nlohmann_json TBB::tbb)
add_test(NAME program COMMAND program_tests --source-file=*/program/*)
add_test(NAME released COMMAND program_tests --source-file=*/released/*)

add_executable(pool_fire examples/pool_fire.cpp)
target_link_libraries(pool_fire PRIVATE riskbound)
add_test(NAME example COMMAND pool_fire)
add_executable(released_example released/pool_fire.cpp)
target_link_libraries(released_example PRIVATE riskbound)
add_test(NAME released_example COMMAND released_example)
set_tests_properties(example released_example PROPERTIES
                     PASS_REGULAR_EXPRESSION "complies:.*\n  halves +\\[[0-9., ]+\\] +yes")

foreach(name docs layers browser)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/${name} $<TARGET_FILE:riskbound_program>)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

foreach(part server pages)
  add_test(NAME portal_${part} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/portal $<TARGET_FILE:riskbound_program> ${part})
  # They start first, and in turn: the portal's runs give way to all other work.
  set_tests_properties(portal_${part} PROPERTIES SKIP_RETURN_CODE 77 COST 100 RESOURCE_LOCK portal)
endforeach()

find_library(MPFI_LIBRARY mpfi REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(benchmark ${sources})
target_compile_definitions(benchmark PRIVATE $<TARGET_PROPERTY:test_main,INTERFACE_COMPILE_DEFINITIONS>)
target_include_directories(benchmark SYSTEM PRIVATE ${RISKBOUND_GDAL_INCLUDE_DIRS})
target_link_libraries(benchmark PRIVATE riskbound nlohmann_json::nlohmann_json fmt::fmt TBB::tbb ${MPFI_LIBRARY})
