# Each bench_*.c is a timing program for run.py. sdsl_tree.cpp is built where SDSL and a C++ compiler are found.
if(RLCST_SANITIZE)
  return() # Times taken under a sanitizer mean nothing.
endif()

file(GLOB programs CONFIGURE_DEPENDS bench_*.c)
add_library(bench_probe STATIC probe.c node_counter.c)
target_link_libraries(bench_probe PUBLIC rlcst_internal)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bench_probe)
endforeach()

include(CheckLanguage)
check_language(CXX)
find_library(SDSL_LIBRARY sdsl)
pkg_check_modules(SDSL_SORTERS IMPORTED_TARGET libdivsufsort libdivsufsort64)
if(CMAKE_CXX_COMPILER AND SDSL_LIBRARY AND SDSL_SORTERS_FOUND)
  enable_language(CXX)
  file(GLOB peers CONFIGURE_DEPENDS sdsl_*.cpp)
  foreach(source ${peers})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    # The peer at its best: SDSL uses the processor's bit instructions only when compiled for it.
    target_compile_options(${name} PRIVATE -march=native)
    target_link_libraries(${name} PRIVATE bench_probe ${SDSL_LIBRARY} PkgConfig::SDSL_SORTERS)
  endforeach()
endif()
