# Compiler settings shared by every target.

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wmissing-declarations -Werror)
# Scene values are written with designated initialisers that leave the defaults out.
add_compile_options(-Wno-missing-field-initializers)
# Nothing reads errno after a square root, and this lets one be a single instruction.
add_compile_options(-fno-math-errno)
# The core also goes into shared libraries, such as the Python module. The second flag keeps its calls inlined there.
add_compile_options(-fPIC -fno-semantic-interposition)
# Eigen's own threads would split sums differently at each thread count.
add_compile_definitions(EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
# Without its assertions, the JSON library answers a constant object's missing key with whatever lies in memory.
add_compile_options("-DJSON_ASSERT(holds)=((holds)?void():__builtin_abort())")

if(SUPPLE_SANITIZE)
    add_compile_options(-fsanitize=${SUPPLE_SANITIZE} -fno-omit-frame-pointer -g1 -O1)
    add_link_options(-fsanitize=${SUPPLE_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE)
    # Relative paths let checkouts in different folders share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
        CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
    add_link_options(-fuse-ld=mold)
endif()
