# Finds the system's libraries. All that are missing are named in one message, with the packages to install.
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
find_package(BZip2 QUIET)

set(modules htslib libzstd libxxhash zlib liblzma)
set(missing "")
if(PKG_CONFIG_FOUND)
  foreach(module ${modules})
    pkg_check_modules(RLCST_HAS_${module} QUIET ${module})
    if(NOT RLCST_HAS_${module}_FOUND)
      list(APPEND missing ${module})
    endif()
  endforeach()
else()
  list(APPEND missing pkg-config)
endif()
if(NOT BZIP2_FOUND)
  list(APPEND missing libbz2)
endif()

if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "rlcst cannot be built without: ${missing}. Install what it needs, and try again.\n"
    "  Debian, Ubuntu:  apt install pkg-config libhts-dev libzstd-dev libxxhash-dev zlib1g-dev liblzma-dev libbz2-dev\n"
    "  Fedora:          dnf install pkgconf htslib-devel libzstd-devel xxhash-devel zlib-devel xz-devel bzip2-devel\n"
    "  conda:           conda install -c conda-forge -c bioconda pkg-config htslib zstd xxhash zlib xz bzip2")
endif()
pkg_check_modules(RLCST_DEPS REQUIRED IMPORTED_TARGET ${modules})
