# Each test_*.c under unit/ is a cmocka program, and each test_*.py under cli/ a unittest script. Exit status 77
# is a skip.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC rlcst_internal PkgConfig::CMOCKA)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS unit
    ENVIRONMENT "RLCST_SOURCE=${PROJECT_SOURCE_DIR}")
endforeach()

add_executable(write_mix golden/write_mix.c)
target_link_libraries(write_mix PRIVATE test_support)

foreach(wrapped malloc calloc realloc aligned_alloc free mmap64 munmap pthread_create)
  target_link_options(test_allocation_failure PRIVATE LINKER:--wrap=${wrapped})
endforeach()

set(cli_environment RLCST=${PROJECT_BINARY_DIR}/rlcst RLCST_SANITIZE=${RLCST_SANITIZE} CC=${CMAKE_C_COMPILER}
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/cli)
file(GLOB_RECURSE cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${cli_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli_${name} COMMAND Python3::Interpreter -B ${script} -v)
  set_tests_properties(cli_${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS cli
    ENVIRONMENT "${cli_environment}")
endforeach()

# A sanitizer adds symbols of its own.
if(NOT RLCST_SANITIZE)
  add_test(NAME exported_symbols COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/api/symbols.sh ${PROJECT_BINARY_DIR})
endif()

if(RLCST_BUILD_PYTHON)
  add_subdirectory(python)
endif()

if(RLCST_FUZZ)
  add_custom_target(fuzzers)
  file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
  foreach(source ${fuzz_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support rlcst_commands)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers ${name})
  endforeach()
endif()

add_subdirectory(bench)
