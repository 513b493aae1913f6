#pragma once

#include <memory>
#include <vector>

#include "core/contact/folds.hpp"
#include "core/contact/proxy.hpp"
#include "core/contact/quick_box.hpp"
#include "core/model/mechanics.hpp"
#include "core/model/sampler.hpp"

namespace supple {

/// What contact derives from a body's shape. Models of one casting share it.
struct Hull {
    std::shared_ptr<const Casting> casting;
    Proxy proxy;
    Folds folds;

    explicit Hull(std::shared_ptr<const Casting> source) : casting(std::move(source)), proxy(*casting), folds(proxy) {}
    static std::shared_ptr<const Hull> of(const std::shared_ptr<const Casting>& casting);
};

/// How a model moves the points of its proxy.
struct SkinBasis {
    std::shared_ptr<const Model> model;
    std::shared_ptr<const Hull> hull;
    Sampler points;
    Sampler landmarks;
    std::vector<bool> pinned;  ///< For each point.

    explicit SkinBasis(std::shared_ptr<const Model> source);
};

/// One body's proxy in the world, at both ends of a step.
///
/// Its boxes travel with the body: they hold each end of the step as seen from the centre at that time. Bodies that
/// fall side by side therefore keep small boxes.
struct Skin {
    std::shared_ptr<const SkinBasis> basis;
    std::vector<Vec3> start;
    std::vector<Vec3> end;
    Vec3 centre = Vec3::Zero();  ///< The mean of the points at the start,
    Vec3 shift = Vec3::Zero();   ///< and how far it moves.
    double stir = 0;             ///< m: the farthest that any point moves besides.
    Bounds bounds;               ///< Around all the boxes, in the world at the end.

    /// At the start, from the centre.
    std::vector<Quad> offsets, roots;
    std::vector<Quad> normals, faceNormals;  ///< Of the points and of the triangles, at the start.
    std::vector<QuickBox> paths;             ///< For each point.
    std::vector<QuickBox> pointBoxes;        ///< For each patch, around its points and their roots.
    std::vector<QuickBox> triangleBoxes;     ///< For each patch, around its triangles.

    void use(std::shared_ptr<const SkinBasis> newBasis);
    /// Follows the coefficients, skipping the work for any that have not changed.
    void update(const Coefficients& atStart, const Coefficients& atEnd);
    /// A cheap test, which needs no `update`, that the body does not touch itself. It may miss that it does not.
    [[nodiscard]] bool unfolded(const Coefficients& q);

    [[nodiscard]] const Proxy& proxy() const { return basis->hull->proxy; }
    [[nodiscard]] const Coefficients& startCoefficients() const { return startCoefficients_; }
    [[nodiscard]] Vec3 origin() const { return centre + shift; }  ///< Of the boxes, at the end.
    [[nodiscard]] bool pinned(int point) const { return basis->pinned[point]; }
    [[nodiscard]] Vec3 normal(int point) const { return toVec3(normals[point]); }
    [[nodiscard]] Vec3 root(int point) const { return start[point] - proxy().points[point].depth * normal(point); }
    [[nodiscard]] QuickBox facetBox(const Triangle& corners) const {
        return paths[corners[0]].with(paths[corners[1]]).with(paths[corners[2]]);
    }
    /// A box in the world that travels with this skin, as seen by an observer who moves by `observer` during the step.
    [[nodiscard]] Bounds seenFrom(const Bounds& box, const Vec3& observer) const {
        return box.merged(box.translated(observer - shift));
    }

private:
    /// Returns their mean.
    Vec3 place(const Coefficients& q, std::vector<Vec3>& positions);
    void findRoots();
    void fitBoxes();

    Coefficients startCoefficients_;
    Coefficients endCoefficients_;
    Coefficients product_;
    Coefficients landmarks_;
    Vec3 endCentre_ = Vec3::Zero();
    bool placed_ = false;
};

}  // namespace supple
