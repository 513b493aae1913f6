#include "core/io/rig/rig_reader.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "core/base/error.hpp"
#include "core/geometry/weld.hpp"
#include "core/io/mesh/posing.hpp"
#include "core/io/rig/skeleton_reader.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

std::span<aiBone*> bonesOf(const aiMesh& mesh) {
    return {mesh.mBones, mesh.HasBones() ? mesh.mNumBones : 0};
}

/// Makes joints of all that move a vertex. Returns, for each instance, the one that carries its vertices that have no
/// weight, if it has any.
std::vector<std::string> chooseJoints(const std::vector<MeshInstance>& instances, SkeletonReader& reader) {
    std::vector<bool> loose;
    for (const MeshInstance& instance : instances) {
        std::vector<bool> weighted(instance.mesh->mNumVertices);
        for (const aiBone* bone : bonesOf(*instance.mesh)) {
            reader.addBone(decodeText(bone->mName.C_Str()));
            for (const aiVertexWeight& share : std::span(bone->mWeights, bone->mNumWeights)) {
                if (share.mVertexId < weighted.size() && std::isnormal(share.mWeight) && share.mWeight > 0)
                    weighted[share.mVertexId] = true;
            }
        }
        loose.push_back(std::ranges::count(weighted, false) > 0);
    }
    std::vector<std::string> carriers(instances.size());
    for (int index = 0; index < count(instances); ++index) {
        if (loose[index]) carriers[index] = reader.addCarrier(*instances[index].node);
    }
    return carriers;
}

/// Where a skinned mesh lies when it is bound: as the joints that are bound already say, or else as its fullest bone is
/// stored. Its own node says it without that bone's pose, and is preferred if it roughly agrees.
Affine bindingPlace(const Rig& rig, const std::vector<bool>& bound, const MeshInstance& instance) {
    const auto jointOf = [&](const aiBone* bone) { return rig.findJoint(decodeText(bone->mName.C_Str())); };
    const aiBone* bone = std::ranges::max(bonesOf(*instance.mesh), {}, [&](const aiBone* candidate) {
        return std::pair<bool, unsigned>(bound[jointOf(candidate)], candidate->mNumWeights);
    });
    const Affine place = rig.joints[jointOf(bone)].bind * affineOf(bone->mOffsetMatrix);
    const Mat3 turn = place.linear() * instance.transform.linear().inverse();
    const double slip = (turn - Mat3::Identity()).norm();
    const bool posed = slip > 1e-3 && slip < 1 && std::abs(turn.determinant() - 1) < 0.3;
    return posed && !bound[jointOf(bone)] ? instance.transform : place;
}

/// Moves the joints from their stored pose to the one in which they were skinned.
void bindJoints(Rig& rig, const std::vector<MeshInstance>& instances) {
    const std::vector<Rig::Joint> stored = rig.joints;
    std::vector<bool> bound(stored.size());
    std::vector<MeshInstance> waiting = instances;
    std::erase_if(waiting, [](const MeshInstance& instance) { return !instance.mesh->HasBones(); });
    const auto readiness = [&](const MeshInstance& instance) {
        const bool attached = std::ranges::any_of(bonesOf(*instance.mesh), [&](const aiBone* bone) -> bool {
            return bound[rig.findJoint(decodeText(bone->mName.C_Str()))];
        });
        return std::pair(attached, instance.mesh->mNumVertices);
    };
    while (!waiting.empty()) {
        const auto next = std::ranges::max_element(waiting, {}, readiness);
        const Affine place = bindingPlace(rig, bound, *next);
        for (const aiBone* bone : bonesOf(*next->mesh)) {
            const int joint = rig.findJoint(decodeText(bone->mName.C_Str()));
            if (!bound[joint]) rig.joints[joint].bind = place * affineOf(bone->mOffsetMatrix).inverse();
            bound[joint] = true;
        }
        waiting.erase(next);
    }
    for (int index = 0; index < count(stored); ++index) {
        Rig::Joint& joint = rig.joints[index];
        if (!bound[index] && joint.parent >= 0)
            joint.bind = rig.joints[joint.parent].bind * stored[joint.parent].bind.inverse() * stored[index].bind;
        if (!joint.bind.matrix().allFinite() || !joint.bind.inverse().matrix().allFinite())
            throw InputError("the bone \"" + joint.name + "\" has no size, or is not finite");
    }
}

/// The vertices and triangles of all of a file's meshes.
struct Sources {
    std::vector<Vec3> posed;   ///< As they are in the flattened surface.
    std::vector<Vec3> bound;   ///< In the pose in which they were skinned.
    std::vector<Mat3> posing;  ///< The linear part of the way from there.
    SkinWeights weights;
    std::vector<Triangle> triangles;
};

void addSources(Sources& sources, const Rig& rig, const std::vector<Rig::Joint>& stored, const aiMesh& mesh,
                const PosedVertices& posed, int carrier) {
    std::vector<std::vector<Influence>> influences(mesh.mNumVertices);
    for (const aiBone* bone : bonesOf(mesh)) {
        const int joint = rig.findJoint(decodeText(bone->mName.C_Str()));
        for (const aiVertexWeight& share : std::span(bone->mWeights, bone->mNumWeights)) {
            if (share.mVertexId < mesh.mNumVertices && std::isnormal(share.mWeight) && share.mWeight > 0)
                influences[share.mVertexId].push_back({joint, share.mWeight});
        }
    }
    std::vector<Affine> posings;
    for (const Rig::Joint& joint : rig.joints) posings.push_back(stored[posings.size()].bind * joint.bind.inverse());
    std::vector<Affine> places(rig.joints.size(), Affine::Identity());
    for (const aiBone* bone : bonesOf(mesh)) {
        const int joint = rig.findJoint(decodeText(bone->mName.C_Str()));
        places[joint] = rig.joints[joint].bind * affineOf(bone->mOffsetMatrix);
    }

    const int first = count(sources.posed);
    for (int vertex = 0; vertex < count(influences); ++vertex) {
        const bool skinned = !influences[vertex].empty();
        sources.weights.add(skinned ? influences[vertex] : std::vector<Influence>{{carrier, 1}});
        Vec3 bound = Vec3::Zero();
        Mat3 posing = Mat3::Zero();
        for (const auto [joint, weight] : sources.weights[first + vertex]) {
            bound += weight * (skinned ? places[joint] * posed.unposed[vertex]
                                       : posings[joint].inverse() * posed.positions[vertex]);
            posing += weight * posings[joint].linear();
        }
        sources.posed.push_back(posed.positions[vertex]);
        sources.bound.push_back(bound);
        sources.posing.push_back(posing);
    }
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        if (face.mNumIndices != 3) continue;
        const auto corner = [&](int index) { return first + static_cast<int>(face.mIndices[index]); };
        sources.triangles.push_back({corner(0), corner(posed.mirrored ? 2 : 1), corner(posed.mirrored ? 1 : 2)});
    }
}

/// For each triangle of `mesh`, the source with the same corners in the same order.
std::vector<int> matchTriangles(const Sources& sources, const Mesh& mesh) {
    std::vector<Vec3> keys;
    const auto addKeys = [&](const std::vector<Triangle>& triangles, const std::vector<Vec3>& at) {
        for (const auto& [a, b, c] : triangles)
            keys.emplace_back(at[a] + std::numbers::e * at[b] + std::numbers::pi * at[c]);
    };
    addKeys(sources.triangles, sources.posed);
    addKeys(mesh.triangles, mesh.positions);
    std::vector<int> same = weldIndices(keys);
    same.erase(same.begin(), same.begin() + count(sources.triangles));
    if (std::ranges::max(same) >= count(sources.triangles)) throw InputError("its skin does not match its triangles");
    return same;
}

int duplicate(Surface& surface, int vertex) {
    const auto repeat = [vertex](auto& values) {
        if (!values.empty()) values.push_back(values[vertex].eval());
    };
    repeat(surface.mesh.positions);
    repeat(surface.normals);
    repeat(surface.uvs);
    repeat(surface.colours);
    return count(surface.mesh.positions) - 1;
}

/// Gives the rig its surface and weights. Parts that touch but follow different bones get vertices of their own.
void skin(Rig& rig, const Sources& sources, Surface surface) {
    const auto alike = [&](int a, int b) {
        return std::ranges::equal(sources.weights[a], sources.weights[b], [](const Influence& x, const Influence& y) {
            return x.joint == y.joint && std::abs(x.weight - y.weight) < 1e-4F;
        });
    };
    const std::vector<int> matches = matchTriangles(sources, surface.mesh);
    std::vector<int> sourceOf(surface.mesh.positions.size(), -1);
    std::vector<int> nextCopy = sourceOf;
    for (int corner = 0; corner < 3 * count(matches); ++corner) {
        const int source = sources.triangles[matches[corner / 3]][corner % 3];
        int& vertex = surface.mesh.triangles[corner / 3][corner % 3];
        while (sourceOf[vertex] >= 0 && !alike(sourceOf[vertex], source)) {
            if (nextCopy[vertex] < 0) {
                nextCopy[vertex] = duplicate(surface, vertex);
                sourceOf.push_back(-1);
                nextCopy.push_back(-1);
            }
            vertex = nextCopy[vertex];
        }
        sourceOf[vertex] = source;
    }

    // Single precision leaves this much between a stored pose and a bind pose that are meant to be the same.
    const double rounding = 1e-5 * surface.mesh.bounds().diagonal().norm();
    const bool moved = std::ranges::any_of(sourceOf, [&](int source) {
        return source >= 0 && (sources.bound[source] - sources.posed[source]).norm() > rounding;
    });
    for (int vertex = 0; vertex < count(sourceOf); ++vertex) {
        const int source = std::max(sourceOf[vertex], 0);
        rig.weights.add({sources.weights[source].begin(), sources.weights[source].end()});
        if (!moved) continue;
        surface.mesh.positions[vertex] = sources.bound[source];
        const Vec3 normal = sources.posing[source].transpose() * surface.normals[vertex].cast<double>();
        if (std::isnormal(normal.squaredNorm())) surface.normals[vertex] = normal.normalized().cast<float>();
    }
    rig.surface = std::make_shared<const Surface>(std::move(surface));
}

}  // namespace

bool hasSkin(const aiScene& scene) {
    return std::ranges::any_of(std::span(scene.mMeshes, scene.mNumMeshes), &aiMesh::HasBones);
}

Rig readRig(const aiScene& scene, const aiScene& animated, const Surface& surface, bool morphed) {
    const NodeTree tree(scene);
    const std::vector<MeshInstance>& instances = tree.instances();
    SkeletonReader reader(animated);
    const std::vector<std::string> carriers = chooseJoints(instances, reader);
    Rig rig = reader.skeleton();
    const std::vector<Rig::Joint> stored = rig.joints;
    bindJoints(rig, instances);
    Sources sources;
    for (int index = 0; index < count(instances); ++index) {
        addSources(sources, rig, stored, *instances[index].mesh, tree.pose(instances[index], morphed),
                   rig.findJoint(carriers[index]));
    }
    skin(rig, sources, surface);
    return rig;
}

}  // namespace supple
