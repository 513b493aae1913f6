#include "core/base/version.hpp"

namespace supple {

const char* programVersion() {
    return SUPPLE_VERSION;
}

}  // namespace supple
