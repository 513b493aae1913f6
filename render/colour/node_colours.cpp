#include "render/colour/node_colours.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry/distance.hpp"
#include "core/simulation/stress.hpp"
#include "render/colour/palette.hpp"

namespace supple {
namespace {

/// The material around a node.
struct Matter {
    double logYoung = 0;
    double density = 0;
    double rigid = 0;
    double pinned = 0;
    double wet = 0;
    double fill = 0;
};

std::vector<Matter> matterAtNodes(const MaterialGrid& grid) {
    std::vector<Matter> nodes(grid.nodes.size());
    for (const Voxel& voxel : grid.voxels) {
        const double share = voxel.fill() / 8;
        const double logYoung = std::log10(voxel.material.young);
        for (const int node : voxel.nodes) {
            nodes[node].logYoung += share * logYoung;
            nodes[node].density += share * voxel.material.density;
            nodes[node].rigid += voxel.rigid ? share : 0;
            nodes[node].fill += share;
        }
    }
    for (int node = 0; node < count(nodes); ++node) {
        Matter& matter = nodes[node];
        matter.logYoung /= matter.fill;
        matter.density /= matter.fill;
        matter.rigid /= matter.fill;
        matter.pinned = grid.nodes[node].pinned ? 1 : 0;
    }
    return nodes;
}

/// What erasing leaves at a rest point.
Matter unpainted(const BodyDesign& design, const Vec3& point) {
    Matter matter{.logYoung = std::log10(design.material.young), .density = design.material.density};
    for (const Region& region : design.regions) {
        if (signedDistance(region.where, point) > 0) continue;
        if (region.young) matter.logYoung = std::log10(*region.young);
        if (region.density) matter.density = *region.density;
        matter.rigid = region.rigid ? 1 : 0;
    }
    for (const Pin& pin : design.pins) {
        if (signedDistance(pin.where, point) <= 0) matter.pinned = 1;
    }
    return matter;
}

void paint(const Stroke& stroke, const BodyDesign& design, const Vec3& point, Matter& matter) {
    const double strength = strengthAt(stroke, point);
    if (strength <= 0) return;
    matter.wet = std::max(matter.wet, strength);
    switch (stroke.paint) {
        case Paint::Stiffness:
            if (stroke.value > 0) matter.logYoung = std::lerp(matter.logYoung, std::log10(stroke.value), strength);
            break;
        case Paint::Density:
            matter.density = std::lerp(matter.density, stroke.value, strength);
            break;
        case Paint::Rigid:
            matter.rigid = std::max(matter.rigid, strength);
            break;
        case Paint::Pinned:
            if (strength >= 0.5) matter.pinned = 1;
            break;
        case Paint::Erase: {
            const Matter bare = unpainted(design, point);
            if (strength >= 0.5) matter.pinned = bare.pinned;
            for (const auto member : {&Matter::logYoung, &Matter::density, &Matter::rigid}) {
                matter.*member = std::lerp(matter.*member, bare.*member, strength);
            }
            break;
        }
    }
}

std::vector<Matter> paintedMatter(const ColourRecipe& recipe) {
    const MaterialGrid& grid = recipe.model->grid();
    std::vector<Matter> nodes = matterAtNodes(grid);
    for (const Stroke& stroke : recipe.wetStrokes) {
        Bounds reach;
        for (const Capsule& dab : stroke.dabs) reach.extend(boundsOf(dab));
        for (int node = 0; node < count(nodes); ++node) {
            const Vec3 point = grid.nodePosition(node);
            if (reach.contains(point)) paint(stroke, recipe.model->design, point, nodes[node]);
        }
    }
    return nodes;
}

/// Weights are squared, or wide ones would mix to grey. What no frame moves is dark.
Eigen::Matrix3Xf blendedFrames(const Model& model) {
    const int nodes = count(model.grid().nodes);
    Eigen::Matrix3Xf sum = Eigen::Matrix3Xf::Zero(3, nodes);
    Eigen::RowVectorXf total = Eigen::RowVectorXf::Constant(nodes, 0.01F);
    for (int frame = 0; frame < count(model.frames); ++frame) {
        const Vec3f colour = palette::toLinear(palette::frame(frame));
        // A local frame lies on top of the others, and should not be lost among them.
        const float emphasis = model.frames[frame].role == FrameRole::Local ? 6.0F : 1.0F;
        const Eigen::VectorXf& weights = *model.frames[frame].weights;
        for (int node = 0; node < nodes; ++node) {
            const float share = emphasis * weights[node] * weights[node];
            sum.col(node) += share * colour;
            total[node] += share;
        }
    }
    return sum.array().rowwise() / total.array();
}

}  // namespace

bool ColourRecipe::usesRamp() const {
    return !greyed && view != View::Shaded && (view != View::Weights || frame >= 0);
}

Eigen::VectorXf forceField(const Snapshot& snapshot, int body, View view) {
    return view == View::Stress ? vonMisesAtNodes(snapshot, body) : contactPressureAtNodes(snapshot, body);
}

ColourRecipe colourRecipe(const Snapshot& snapshot, int body, const ViewOptions& options) {
    ColourRecipe recipe{.model = snapshot.bodies[body].model, .view = options.view};
    if (options.view == View::Weights && hasChosenFrame(snapshot, options.highlight)) {
        recipe.greyed = options.highlight.body != body;
        if (!recipe.greyed) recipe.frame = options.highlight.frame;
    }
    if (options.view == View::Stress || options.view == View::Pressure)
        recipe.field =
            std::make_shared<const NodeField>(NodeField{recipe.model, forceField(snapshot, body, options.view)});
    if (options.view == View::Field) {
        const auto& field = options.field;
        recipe.greyed =
            !field || field->model != recipe.model || count(field->values) != count(recipe.model->grid().nodes);
        if (!recipe.greyed) recipe.field = field;
    }

    const std::vector<Stroke>& dry = recipe.model->design.strokes;
    const std::vector<Stroke>& wanted = snapshot.scene->bodies[body].design.strokes;
    recipe.wetStrokes.assign(std::ranges::mismatch(wanted, dry).in1, wanted.end());
    for (const WetStroke& wet : options.wetStrokes) {
        if (wet.body == body && std::ranges::find(wanted, wet.stroke) == wanted.end()) {
            recipe.wetStrokes.push_back(wet.stroke);
        }
    }
    return recipe;
}

bool hasChosenFrame(const Snapshot& snapshot, const Highlight& highlight) {
    return highlight.body >= 0 && highlight.body < count(snapshot.bodies) && highlight.frame >= 0 &&
           highlight.frame < count(snapshot.bodies[highlight.body].model->frames);
}

PointColours nodeColours(const ColourRecipe& recipe) {
    const std::vector<Matter> nodes = paintedMatter(recipe);
    PointColours colours(PointColours::RowsAtCompileTime, count(nodes));
    for (int node = 0; node < count(nodes); ++node) {
        const Matter& matter = nodes[node];
        double value = 1;
        if (recipe.view == View::Stiffness) value = matter.logYoung;
        if (recipe.view == View::Density) value = matter.density;
        const Eigen::Vector<double, 7> column{value,         value,      value,      matter.rigid,
                                              matter.pinned, matter.wet, matter.fill};
        colours.col(node) = column.cast<float>();
    }
    if (recipe.field) {
        colours.row(0) = recipe.field->values.unaryExpr([](float value) { return std::isfinite(value) ? value : 0; });
    } else if (recipe.frame >= 0) {
        colours.row(0) = *recipe.model->frames[recipe.frame].weights;
    } else if (recipe.view == View::Weights && !recipe.greyed) {
        colours.topRows<3>() = blendedFrames(*recipe.model);
    }
    return colours;
}

PointColours vertexColours(const Model& model, const PointColours& nodes) {
    const std::vector<GridPoint>& vertices = model.matter->vertices;
    PointColours colours = PointColours::Zero(PointColours::RowsAtCompileTime, count(vertices));
    for (int vertex = 0; vertex < count(vertices); ++vertex) {
        const GridPoint inside{.voxel = vertices[vertex].voxel,
                               .local = vertices[vertex].local.cwiseMax(0).cwiseMin(1)};
        const std::array<double, 8> weights = inside.weights();
        const Voxel& voxel = model.grid().voxels[inside.voxel];
        for (int corner = 0; corner < 8; ++corner) {
            colours.col(vertex) += static_cast<float>(weights[corner]) * nodes.col(voxel.nodes[corner]);
        }
    }
    return colours;
}

}  // namespace supple
