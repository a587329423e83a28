# The library is compiled once and linked three ways: shared and static for users, with only the rlcst_ names
# visible, and as rlcst_internal for the command and the tests.
set(dependencies PkgConfig::RLCST_DEPS BZip2::BZip2 Threads::Threads m)
# The same by their plain names, for the installed package files.
set(dependency_names ${RLCST_DEPS_LIBRARIES} bz2 pthread m)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS support/*.c rlbwt/*.c grammar/*.c cst/*.c apps/*.c)
list(FILTER library_sources EXCLUDE REGEX "/apps/cli/")
add_library(rlcst_objects OBJECT ${library_sources})
target_include_directories(rlcst_objects PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR})
target_link_libraries(rlcst_objects PUBLIC ${dependencies})

# A node arrives in two registers. GCC's vectoriser stores them apart and loads them as one vector, and such a load
# waits until all earlier work is done, so that the cache misses of one query no longer overlap those of the next.
file(GLOB node_sources CONFIGURE_DEPENDS cst/tree/*.c)
set_source_files_properties(${node_sources} PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)

add_library(rlcst_internal STATIC EXCLUDE_FROM_ALL)
target_link_libraries(rlcst_internal PUBLIC rlcst_objects)

add_library(rlcst_shared SHARED $<TARGET_OBJECTS:rlcst_objects>)
set(version_script ${PROJECT_SOURCE_DIR}/cmake/exports.map)
set_target_properties(rlcst_shared PROPERTIES EXPORT_NAME rlcst
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${version_script})
target_link_options(rlcst_shared PRIVATE LINKER:--version-script=${version_script} LINKER:-Bsymbolic-functions)
target_link_libraries(rlcst_shared PRIVATE ${dependencies})

# Hidden names in an archive can still collide with a program's own. So the objects are first linked into one,
# in which those names can be made local.
set(merged ${PROJECT_BINARY_DIR}/rlcst.o)
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  set(machine_code -flinker-output=nolto-rel) # even where a distribution's flags ask for -flto
endif()
add_custom_command(OUTPUT ${merged}
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib ${machine_code} -o ${merged} $<TARGET_OBJECTS:rlcst_objects>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${merged}
  DEPENDS rlcst_objects $<TARGET_OBJECTS:rlcst_objects>
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(rlcst_static STATIC ${merged})
set_target_properties(rlcst_static PROPERTIES EXPORT_NAME static LINKER_LANGUAGE C)
target_link_libraries(rlcst_static INTERFACE
  "$<BUILD_INTERFACE:${dependencies}>" "$<INSTALL_INTERFACE:${dependency_names}>")

foreach(library rlcst_shared rlcst_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME rlcst)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()
add_library(rlcst::rlcst ALIAS rlcst_shared)
add_library(rlcst::static ALIAS rlcst_static)
