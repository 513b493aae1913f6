#include "core/io/fbx/fbx_model.hpp"

#include <algorithm>
#include <numbers>

namespace supple {
namespace {

const std::vector<double>* findProperty(const FbxProperties& properties, std::string_view name, std::size_t size) {
    for (const FbxRecord* holder : {&properties.own, &properties.defaults}) {
        for (const FbxRecord& entry : holder->child("Properties70").children) {
            if (!entry.texts.empty() && entry.texts.front() == name && entry.numbers.size() >= size)
                return &entry.numbers;
        }
    }
    return nullptr;
}

/// The orders are XYZ, XZY, YZX, YXZ, ZXY and ZYX, with the first axis turned about first.
Mat3 eulerTurn(const Vec3& degrees, int order = 0) {
    constexpr std::array<std::array<int, 3>, 6> orders{
        {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}}};
    Mat3 turn = Mat3::Identity();
    for (const int axis : orders[order])
        turn = Eigen::AngleAxisd(degrees[axis] * std::numbers::pi / 180, Vec3::Unit(axis)) * turn;
    return turn;
}

}  // namespace

double FbxProperties::number(std::string_view name, double fallback) const {
    const std::vector<double>* numbers = findProperty(*this, name, 1);
    return numbers != nullptr ? numbers->front() : fallback;
}

Vec3 FbxProperties::vector(std::string_view name, double fallback) const {
    const std::vector<double>* numbers = findProperty(*this, name, 3);
    return numbers != nullptr ? Vec3(numbers->data()) : Vec3::Constant(fallback);
}

FbxModel::FbxModel(const FbxProperties& properties)
    : stored{properties.vector("Lcl Translation"), properties.vector("Lcl Rotation"),
             properties.vector("Lcl Scaling", 1)},
      pivot(properties.vector("RotationPivot")),
      geometric(Eigen::Translation3d(properties.vector("GeometricTranslation")) *
                Affine(eulerTurn(properties.vector("GeometricRotation"))) *
                Eigen::Scaling(properties.vector("GeometricScaling", 1))),
      undoesParentScale(properties.number("InheritType") == 2),
      rotationOffset_(properties.vector("RotationOffset")),
      scalingOffset_(properties.vector("ScalingOffset")),
      scalingPivot_(properties.vector("ScalingPivot")) {
    if (properties.number("RotationActive") == 0) return;
    if (const double order = properties.number("RotationOrder"); order >= 0 && order <= 5)
        order_ = static_cast<int>(order);
    before_ = eulerTurn(properties.vector("PreRotation"));
    after_ = eulerTurn(properties.vector("PostRotation")).transpose();
}

// Autodesk's formula is T Roff Rp Rpre R Rpost⁻¹ Rp⁻¹ Soff Sp S Sp⁻¹. This is that between the two pivots.
Affine FbxModel::local(const Channels& channels, const Vec3& parentPivot, const Vec3& parentScale) const {
    const auto& [translation, degrees, scale] = channels;
    Mat3 turn = before_ * eulerTurn(degrees, order_) * after_;
    if (undoesParentScale && parentScale.cwiseAbs().minCoeff() > 0)
        turn = parentScale.cwiseInverse().asDiagonal() * turn;
    Affine result(turn * scale.asDiagonal());
    result.translation() = translation + rotationOffset_ + pivot - parentPivot +
                           turn * (scalingOffset_ + scalingPivot_ - pivot + scale.cwiseProduct(pivot - scalingPivot_));
    return result;
}

}  // namespace supple
