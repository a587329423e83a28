# The module keeps to the stable ABI, so the interpreter that tests it need not be the one that it was built for.
set(RLCST_TEST_PYTHON ${Python3_EXECUTABLE} CACHE STRING "A Python with NumPy, pytest and Hypothesis")
add_test(NAME python COMMAND ${RLCST_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python PROPERTIES LABELS python
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;RLCST=${PROJECT_BINARY_DIR}/rlcst")
