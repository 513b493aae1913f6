#include "core/solver/crowds.hpp"

#include "core/geometry/distance.hpp"
#include "core/solver/limits.hpp"

namespace supple {

void Crowds::find(const BodyList& bodies) {
    crowded_.assign(bodies.size(), 0);
    if (count(bodies) < limits::smallestHeap) return;
    const auto radius = [&](int body) { return bodies[body]->model->mechanics->size / 2; };
    centres_.resize(bodies.size());
    sweep_.clear();
    for (int index = 0; index < count(bodies); ++index) {
        const Body& body = *bodies[index];
        centres_[index] = body.model->centreOfMassAt(body.state.position);
        if (!body.model->pinned) sweep_.add(index, grown(Bounds(centres_[index]), radius(index)));
    }
    chains_.reset(count(bodies));
    neighbours_.assign(bodies.size(), 0);
    sweep_.forEachPair([&](int first, int second) {
        // By the smaller ball twice, so that one large body does not make a crowd of all that stand on it.
        if ((centres_[first] - centres_[second]).norm() > 2 * std::min(radius(first), radius(second))) return;
        chains_.join(first, second);
        ++neighbours_[first];
        ++neighbours_[second];
    });
    for (int body = 0; body < count(bodies); ++body) {
        if (neighbours_[body] + 1 >= limits::smallestHeap) crowded_[chains_.find(body)] = 1;
    }
    for (int body = 0; body < count(bodies); ++body) crowded_[body] = crowded_[chains_.find(body)];
}

}  // namespace supple
