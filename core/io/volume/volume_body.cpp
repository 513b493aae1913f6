#include "core/io/volume/volume_body.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/default_scene.hpp"
#include "core/io/text.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/scan/tissue_field.hpp"
#include "core/scene/scan/volume.hpp"

namespace supple {
namespace {

/// In metres. A scan outside this range has a spacing in some other unit than it says, or cannot be seen to wobble.
constexpr double smallestTrueSize = 0.005;
constexpr double largestTrueSize = 5;
constexpr double usualScanSize = 0.5;

/// The geometric mean of the moduli. Bone counts as no stiffer than rubber, since what lies around it gives first.
double typicalModulus(const MeshShape& shape, const Material& base) {
    const std::vector<Substance> substances = substancesOf(*shape.volume, *shape.tissues, base);
    double sum = 0;
    double voxels = 0;
    for (int code = 0; code < count(substances); ++code) {
        if (substances[code].presence == Presence::Omitted) continue;
        sum += shape.volume->levels[code].voxels * std::min(substances[code].logYoung, std::log(1e6));
        voxels += shape.volume->levels[code].voxels;
    }
    return std::exp(sum / voxels);
}

/// The standing modulus of all that is simulated, of which the visible structures may be only the thin bones.
double solidModulus(BodySpec body, const MeshShape& shape, const Mesh& solid) {
    body.design.shape.form =
        MeshShape{.scale = shape.scale, .surface = std::make_shared<const Surface>(Surface{.mesh = solid})};
    return standingModulus(body);
}

}  // namespace

BodySpec defaultVolumeBody(const std::filesystem::path& path, const ImportedMesh& mesh) {
    MeshShape shape = withTissues({.path = path, .volume = mesh.volume}, guessedTissues(*mesh.volume));
    const double extent = shape.surface->mesh.bounds().sizes().maxCoeff();
    if (extent < smallestTrueSize || extent > largestTrueSize) shape.scale = roundedAsTyped(usualScanSize / extent);

    std::filesystem::path name = path.stem();
    if (extensionOf(path) == ".gz" || extensionOf(name) == ".seg") name = name.stem();
    BodySpec body{.name = decodeText(name.string()), .design = {.shape = {shape}}};
    // Either turn stands the subject up and has it face +z.
    body.placement = mesh.volume->facesPlusY ? Placement{.axis = {0, 1, 1}, .degrees = 180}
                                             : Placement{.axis = Vec3::UnitX(), .degrees = -90};
    centreAboveGround(body);

    const std::shared_ptr<const Extraction> extraction = extract(shape.volume, *shape.tissues);
    const double needed = solidModulus(body, shape, extraction->solid);
    if (std::ranges::any_of(shape.tissues->rows, [](const Tissue& tissue) { return tissue.young.has_value(); })) {
        body.design.material = guessTissue("tissue")->material;
        body.settings.stiffnessScale =
            std::max(1.0, roundedAsTyped(needed / typicalModulus(shape, body.design.material)));
    } else {
        body.design.material.young = needed;
    }
    // Structures that filled gaps hold apart never meet.
    body.settings.selfContact = extraction->gap == 0;
    body.settings.damping.stiffness = usualDamping(extent * shape.scale);
    return body;
}

MeshShape replacedVolume(const MeshShape& shape, const std::filesystem::path& path, const ImportedMesh& mesh,
                         const Progress& progress) {
    Tissues tissues = guessedTissues(*mesh.volume);
    if (shape.path == path && shape.tissues->grey) {
        tissues = *shape.tissues;
    } else if (shape.path == path && canBeLabels(*mesh.volume)) {
        // A segmentation that was worked on may have gained labels, or lost some.
        tissues = *shape.tissues;
        tissues.rows = guessedLabels(*mesh.volume).rows;
        for (Tissue& row : tissues.rows) {
            if (const Tissue* known = shape.tissues->find(row.value)) row = *known;
        }
    }
    return withTissues({.path = path, .scale = shape.scale, .volume = mesh.volume}, std::move(tissues), progress);
}

Tissues asStiffnessMap(Tissues tissues) {
    return {.grey = tissues.grey, .rows = std::move(tissues.rows)};
}

MeshShape stiffnessMapOf(MeshShape shape, Tissues tissues) {
    shape.source = Source::Volume;
    shape.surface = nullptr;
    shape.tissues = Opaque<Tissues>::of(std::move(tissues));
    return shape;
}

void scaleStiffnessMap(MeshShape& map, double factor) {
    Tissues tissues = *map.tissues;
    tissues.placement.translate *= factor;
    map.tissues = Opaque<Tissues>::of(std::move(tissues));
    map.scale *= factor;
}

}  // namespace supple
