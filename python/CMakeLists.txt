# The extension module. It links the static library, so it can reach only the public API, and it keeps to the
# stable ABI, so one build serves Python 3.11 and later.
find_package(Python3 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  message(FATAL_ERROR "The Python package needs Python 3.11 or later with its headers.\n"
    "  Debian, Ubuntu:  apt install python3-dev\n  Fedora:          dnf install python3-devel")
endif()

file(GLOB_RECURSE binding_sources CONFIGURE_DEPENDS binding/*.c)
add_library(rlcst_python MODULE ${binding_sources})
target_compile_definitions(rlcst_python PRIVATE Py_LIMITED_API=0x030b0000 PY_SSIZE_T_CLEAN)
target_link_libraries(rlcst_python PRIVATE rlcst::static Python3::Module)
target_link_options(rlcst_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(rlcst_python PROPERTIES PREFIX "" OUTPUT_NAME _binding SUFFIX .abi3.so
  LIBRARY_OUTPUT_DIRECTORY rlcst)

if(SKBUILD)
  # A library in a place of the user's own, such as a conda environment, must still be found after installing.
  set_target_properties(rlcst_python rlcst_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS rlcst_python DESTINATION rlcst)
  install(TARGETS rlcst_command DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # With links to the rest of the package beside the module, PYTHONPATH=BUILD/python imports it.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/rlcst)
  file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} rlcst/*.py rlcst/*.pyi rlcst/py.typed)
  foreach(file ${package_files})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
  endforeach()
endif()
