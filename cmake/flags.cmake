# How everything here is compiled. None of it reaches a project that includes this one.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${top_level})
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow $<$<BOOL:${RLCST_WERROR}>:-Werror>)

# Without this, one public function could not be inlined into another.
add_compile_options(-fno-semantic-interposition)

# A project that includes this one and names no build type still gets a fast library.
add_compile_options($<$<STREQUAL:$<CONFIG>,>:-O2>)

if(RLCST_ASSERT OR RLCST_SANITIZE)
  add_compile_options(-UNDEBUG)
else()
  add_compile_definitions(NDEBUG)
endif()

if(RLCST_SANITIZE)
  add_compile_options(-fsanitize=${RLCST_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RLCST_SANITIZE})
endif()
if(RLCST_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
