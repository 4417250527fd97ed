cmake_minimum_required(VERSION 3.25)
project(riskbound VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Guaranteed bounds on accident risk")

option(RISKBOUND_TESTS "Build the tests, the examples and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(RISKBOUND_WERROR "Treat warnings as errors" OFF)
option(RISKBOUND_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RISKBOUND_FUZZ "Build the libFuzzer targets (clang only; implies the sanitizers)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -fno-semantic-interposition $<$<BOOL:${RISKBOUND_WERROR}>:-Werror>)
# g++ 12 raises this wrongly inside std::string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
if(RISKBOUND_SANITIZE OR RISKBOUND_FUZZ)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -D_GLIBCXX_ASSERTIONS $<$<BOOL:${RISKBOUND_FUZZ}>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(lib/dependencies.cmake)
add_subdirectory(lib)
add_subdirectory(tools)
include(lib/install.cmake)
if(RISKBOUND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
