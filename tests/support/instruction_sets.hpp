#pragma once

#include <gtest/gtest.h>

#include "core/numerics/instruction_set.hpp"

namespace supple::test {

/// Runs a check on the kernels of every instruction set that this processor has, ending on the best.
template <class Check>
void onEveryInstructionSet(const Check& check) {
    const std::vector<std::string> names = instructionSets();
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
        SCOPED_TRACE(*name);
        useInstructionSet(*name);
        check();
    }
}

}  // namespace supple::test
