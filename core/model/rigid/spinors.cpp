#include "core/model/rigid/spinors.hpp"

namespace supple {
namespace {

Eigen::Quaterniond eitherQuaternion(const Coefficients& q, int frame) {
    return Eigen::Quaterniond(Mat3(q.middleCols<3>(4 * frame + 1))).normalized();
}

}  // namespace

// The scalar part is kept as a length along the first frame's x axis, so that both columns turn with the body.
Eigen::Quaterniond Spinors::rotationOf(const Coefficients& q, int frame, const Eigen::Quaterniond& first) const {
    Eigen::Quaterniond rotation = eitherQuaternion(q, frame);
    const Eigen::Quaterniond relative = rotation * first.conjugate();
    const int memory = memoryOf(frame);
    if (relative.vec().dot(q.col(memory)) + relative.w() * q.col(1).dot(q.col(memory + 1)) < 0) rotation.coeffs() *= -1;
    return rotation;
}

void Spinors::read(const Coefficients& q, DualQuaternion* motions) const {
    const Eigen::Quaterniond first = eitherQuaternion(q, 0);
    for (int frame = 0; frame < size(); ++frame) {
        const Eigen::Quaterniond rotation = rotationOf(q, frame, first);
        motions[frame] =
            DualQuaternion::motion(rotation, q.col(4 * frame) - q.col(0) - rotation * (origins_[frame] - origins_[0]));
    }
}

void Spinors::update(Coefficients& position) const {
    const Eigen::Quaterniond first = eitherQuaternion(position, 0);
    for (int frame = 0; frame < size(); ++frame) {
        const Eigen::Quaterniond relative = rotationOf(position, frame, first) * first.conjugate();
        position.col(memoryOf(frame)) = relative.vec();
        position.col(memoryOf(frame) + 1) = relative.w() * position.col(1);
    }
}

void Spinors::reset(Coefficients& position) const {
    for (int frame = 0; frame < size(); ++frame) {
        position.col(memoryOf(frame)).setZero();
        position.col(memoryOf(frame) + 1) = position.col(1);
    }
    update(position);
}

}  // namespace supple
