#pragma once

#include "ui/panels/properties/common_rows.hpp"

namespace supple {

class Guides;

/// The box around a body's shape, in rest space.
Bounds restBounds(const BodySpec& body);

/// A slice across the body, between two fractions of its longest side.
Box slice(const BodySpec& body, double from, double to);

/// Edits a variant while it holds a box or a sphere, and turns one into the other.
template <class Variant>
void addBoxOrSphereRows(Form& form, const Ref<Variant>& shape, bool mayBeFlat) {
    const auto kind = [](const Variant& v) -> std::optional<int> {
        if (std::holds_alternative<Box>(v)) return 0;
        if (std::holds_alternative<Sphere>(v)) return 1;
        return std::nullopt;
    };
    const auto convert = [](Variant& v, int wanted) {
        if (const auto* box = std::get_if<Box>(&v); box != nullptr && wanted == 1) {
            v = Sphere{boundsOf(*box).center(), std::max(boundsOf(*box).sizes().mean() / 2, lengthRange.min)};
        } else if (const auto* sphere = std::get_if<Sphere>(&v); sphere != nullptr && wanted == 0) {
            v = Box{boundsOf(*sphere).min(), boundsOf(*sphere).max()};
        }
    };
    form.choice({"Form"}, {"Box", "Sphere"}, {shape, kind, convert});
    addBoxRows(form, shape.template as<Box>(), mayBeFlat);
    form.fields(shape.template as<Sphere>());
}

/// The method, and the options that it has.
void addModelRows(Form& form, const Ref<BodySpec>& body);

/// Fills a section that is shown only for a body whose mesh has a skeleton.
void addRigRows(Form& form, const Ref<BodySpec>& body);
/// Which joint of a motion drives each bone.
void addBoneMapRow(Form& form, const Ref<BodySpec>& body);

/// Adds the sections for a body's attachments, muscles and pressure.
void addMachineSections(Sheet& sheet, const Ref<BodySpec>& body, Guides& guides);

/// Adds the sections that list a body's regions, pins, loads, probes, paint and frames.
void addBodyLists(Sheet& sheet, const Ref<BodySpec>& body);

}  // namespace supple
