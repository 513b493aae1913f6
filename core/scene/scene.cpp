#include "core/scene/scene.hpp"

#include <algorithm>

#include "core/base/error.hpp"

namespace supple {

int Scene::find(std::string_view name) const {
    const auto found = std::ranges::find(bodies, name, &BodySpec::name);
    return found == bodies.end() ? -1 : static_cast<int>(found - bodies.begin());
}

int Scene::indexOf(std::string_view name) const {
    const int index = find(name);
    if (index < 0) throw InputError("no body is called \"" + std::string(name) + "\"");
    return index;
}

std::string Scene::unusedName(const std::string& wanted) const {
    std::string name = wanted;
    for (int number = 2; find(name) >= 0; ++number) name = wanted + " " + std::to_string(number);
    return name;
}

void Scene::makeNamesUnique() {
    for (int body = 0; body < count(bodies); ++body) {
        if (find(bodies[body].name) != body) bodies[body].name = unusedName(bodies[body].name);
    }
}

}  // namespace supple
