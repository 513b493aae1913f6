#pragma once

#include <string>
#include <vector>

namespace supple {

/// The instruction sets that the kernels were compiled for and this processor has, best first.
std::vector<std::string> instructionSets();

/// Makes the kernels use one of them instead of the best. Not safe while a kernel runs.
void useInstructionSet(const std::string& name);

}  // namespace supple
