# What `cmake --install` copies. The package files find the rest from where they lie, so --prefix works.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS rlcst_shared rlcst_static EXPORT rlcst INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/rlcst TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rlcst)
install(EXPORT rlcst NAMESPACE rlcst:: FILE rlcstConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(rlcstConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/rlcstConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN dependency_names " -l" pc_dependencies)

# The prefix is known only while installing. Under /usr the loader needs no help, and distributions want none.
option(RLCST_RPATH "Let pkg-config's flags record the shared library's folder in programs" ON)
install(CODE "
  set(PROJECT_DESCRIPTION [[${PROJECT_DESCRIPTION}]])
  set(PROJECT_VERSION ${PROJECT_VERSION})
  set(pc_to_include [[${pc_to_include}]])
  set(pc_dependencies [[${pc_dependencies}]])
  if($<BOOL:${RLCST_RPATH}> EQUAL 1 AND NOT CMAKE_INSTALL_PREFIX STREQUAL /usr)
    set(pc_rpath [[-Wl,-rpath,\${libdir} ]])
  endif()
  configure_file([[${PROJECT_SOURCE_DIR}/cmake/rlcst.pc.in]] [[${PROJECT_BINARY_DIR}/rlcst.pc]] @ONLY)")
install(FILES ${PROJECT_BINARY_DIR}/rlcst.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES docs/man/rlcst.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)
install(FILES docs/man/rlcst.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC PATTERN man EXCLUDE)

if(TARGET rlcst_command)
  install(TARGETS rlcst_command)
endif()
if(TARGET rlcst_manual)
  install(DIRECTORY ${manual_folder}/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 FILES_MATCHING PATTERN *.1)
  install(FILES ${manual_folder}/rlcst.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME rlcst)
endif()
