#pragma once

namespace supple {

/// Such as "0.2.0". It changes whenever the motion of a saved take may.
const char* programVersion();

}  // namespace supple
