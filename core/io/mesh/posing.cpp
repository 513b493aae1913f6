#include "core/io/mesh/posing.hpp"

#include <algorithm>
#include <cmath>

namespace supple {

PosedInstance::PosedInstance(const SourceScene& scene, const std::vector<Affine>& places,
                             const SourceInstance& instance)
    : mesh_(*instance.mesh), place_(places[instance.node] * instance.local) {
    for (int target = 0; target < count(mesh_.targets); ++target) {
        const double weight = scene.morphs[instance.firstMorph + target].weight;
        if (weight != 0) targets_.emplace_back(&mesh_.targets[target], weight);
    }
    if (mesh_.influences.empty() ||
        std::ranges::any_of(instance.bones, [](const SourceBone& bone) { return bone.node < 0; }))
        return;
    for (const SourceBone& bone : instance.bones) bones_.push_back(places[bone.node] * bone.offset);
}

std::span<const Influence> PosedInstance::influences(int vertex) const {
    if (bones_.empty()) return {};
    return mesh_.influences[vertex];
}

Affine PosedInstance::transform(int vertex) const {
    if (influences(vertex).empty()) return place_;
    Eigen::Matrix4d sum = Eigen::Matrix4d::Zero();
    for (const auto [bone, weight] : influences(vertex)) sum += weight * bones_[bone].matrix();
    return Affine(sum / sum(3, 3));
}

Vec3 PosedInstance::position(int vertex) const {
    Vec3 sum = mesh_.positions[vertex].cast<double>();
    for (const auto& [target, weight] : targets_) {
        if (!target->positions.empty()) sum += weight * target->positions[vertex].cast<double>();
    }
    return sum;
}

Vec3 PosedInstance::normal(int vertex) const {
    Vec3 sum = mesh_.normals[vertex].cast<double>();
    for (const auto& [target, weight] : targets_) {
        if (!target->normals.empty()) sum += weight * target->normals[vertex].cast<double>();
    }
    return sum;
}

bool PosedInstance::mirrored() const {
    if (bones_.empty()) return place_.linear().determinant() < 0;
    int turned = 0;
    for (int vertex = 0; vertex < count(mesh_.positions); ++vertex)
        turned += transform(vertex).linear().determinant() < 0 ? 1 : 0;
    return turned > count(mesh_.positions) / 2;
}

Vec3f turnedNormal(const Mat3& linear, const Vec3& normal) {
    const Vec3 turned = linear.inverse().transpose() * normal;
    return std::isnormal(turned.squaredNorm()) ? Vec3f(turned.normalized().cast<float>()) : Vec3f::Zero();
}

}  // namespace supple
