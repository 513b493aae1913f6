#include "core/simulation/linked_handles.hpp"

#include "core/voxel/locate.hpp"

namespace supple {

void listHandles(std::span<const Grip> grips, double time, const Scene& scene,
                 const std::function<const Model&(int body)>& modelOf, std::vector<Handle>& handles) {
    constexpr int twinShift = 22;  // A twin's number is above any that a grip can have.
    handles.clear();
    for (const Grip& grip : grips) {
        const Handle own = handles.emplace_back(grip.at(time));
        const BodySpec& held = scene.bodies[own.body];
        for (int body = 0; body < count(scene.bodies) && !held.link.empty(); ++body) {
            if (body == own.body || scene.bodies[body].link != held.link) continue;
            const Pose across = scene.bodies[body].placement.pose() * held.placement.pose().inverse();
            Handle& twin = handles.emplace_back(own);
            twin.id += static_cast<std::uint32_t>(body + 1) << twinShift;
            twin.body = body;
            twin.point = locate(modelOf(body).grid(), grip.restPoint());
            twin.target = across * own.target;
            if (own.rotation) twin.rotation = across.linear() * *own.rotation;
        }
    }
}

}  // namespace supple
