#pragma once

#include "core/solver/constraint.hpp"
#include "core/solver/limits.hpp"

// What contacts and springs alike do with the bodies on their two sides.
namespace supple {

inline int addRow(Body& body, const GridPoint& point) {
    body.model->linearise(body.state.position, point.voxel, point.weights(), body.descent.rows.add().data());
    return body.descent.rows.size() - 1;
}

inline void applyForce(const Constraint& constraint, BodyList& bodies) {
    for (int side = 0; side < constraint.sides(); ++side) {
        bodies[constraint.bodies[side]]->descent.rows[constraint.rows[side]].force =
            (side == 0 ? 1.0 : -1.0) * constraint.force;
    }
}

/// `valueAt(body, row)` for the first row, less that for the second.
Vec3 difference(const Constraint& constraint, const BodyList& bodies, const auto& valueAt) {
    Vec3 result = valueAt(*bodies[constraint.bodies[0]], constraint.rows[0]);
    if (constraint.sides() == 2) result -= valueAt(*bodies[constraint.bodies[1]], constraint.rows[1]);
    return result;
}

}  // namespace supple
