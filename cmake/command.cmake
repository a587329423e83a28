# The command, and the manual pages and bash completion that are written from its tables.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS apps/cli/*.c)
list(FILTER command_sources EXCLUDE REGEX "/apps/cli/(main\\.c|manual/.*)$")
add_library(rlcst_commands STATIC ${command_sources})
target_link_libraries(rlcst_commands PUBLIC rlcst_internal)

add_executable(rlcst_command apps/cli/main.c)
set_target_properties(rlcst_command PROPERTIES OUTPUT_NAME rlcst)
target_link_libraries(rlcst_command PRIVATE rlcst_commands)

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  file(GLOB writer_sources CONFIGURE_DEPENDS apps/cli/manual/*.c)
  add_executable(rlcst_write_manual ${writer_sources})
  target_link_libraries(rlcst_write_manual PRIVATE rlcst_commands)

  set(manual_folder ${PROJECT_BINARY_DIR}/manual)
  add_custom_command(OUTPUT ${manual_folder}/rlcst.1 ${manual_folder}/rlcst.bash
    COMMAND ${CMAKE_COMMAND} -E make_directory ${manual_folder}
    COMMAND rlcst_write_manual ${manual_folder}
    DEPENDS rlcst_write_manual VERBATIM)
  add_custom_target(rlcst_manual ALL DEPENDS ${manual_folder}/rlcst.1)
endif()
