#include "core/numerics/instruction_set.hpp"

#include <hwy/targets.h>

namespace supple {
namespace {

const std::vector<std::int64_t>& targets() {
    static const std::vector<std::int64_t> all = hwy::SupportedAndGeneratedTargets();
    return all;
}

}  // namespace

std::vector<std::string> instructionSets() {
    std::vector<std::string> names;
    for (const std::int64_t target : targets()) names.emplace_back(hwy::TargetName(target));
    return names;
}

void useInstructionSet(const std::string& name) {
    for (const std::int64_t target : targets()) {
        if (name == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
    }
}

}  // namespace supple
