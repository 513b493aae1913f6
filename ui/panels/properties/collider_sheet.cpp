#include "ui/document/scene_edits.hpp"
#include "ui/panels/properties/common_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

using ColliderForm = decltype(ColliderSpec::form);

/// The space that a form takes, for the one that replaces it.
Bounds extentOf(const ColliderForm& form, double fallbackSize) {
    if (const auto* box = std::get_if<Box>(&form)) return boundsOf(*box);
    if (const auto* sphere = std::get_if<Sphere>(&form)) return boundsOf(*sphere);
    if (const auto* capsule = std::get_if<Capsule>(&form)) {
        return boundsOf(
            Sphere{(capsule->from + capsule->to) / 2, (capsule->to - capsule->from).norm() / 2 + capsule->radius});
    }
    return boundsOf(Sphere{std::get<Plane>(form).point + fallbackSize * Vec3::UnitY(), fallbackSize});
}

void addForm(Form& form, const Ref<ColliderForm>& shape) {
    const auto kind = [shape](Scene& scene) -> std::optional<int> {
        if (std::holds_alternative<MeshShape>(*shape(scene))) return std::nullopt;
        return static_cast<int>(shape(scene)->index());
    };
    const auto convert = [shape](Scene& scene, int index) {
        ColliderForm& present = *shape(scene);
        if (index == static_cast<int>(present.index())) return;
        present = primitiveIn(static_cast<Primitive>(index), extentOf(present, typicalSize(scene) / 4));
    };
    form.choice({"Form"}, {"Plane", "Box", "Sphere", "Capsule"}, {owning(shape), kind, convert});

    form.fields(shape.as<Plane>());
    addBoxRows(form, shape.as<Box>());
    form.fields(shape.as<Sphere>());
    form.fields(shape.as<Capsule>());
    addMeshRows(form, shape.as<MeshShape>());
}

/// Adds a key that changes nothing yet: at `now` or, if there is one there, a second after the last.
int addKey(ColliderSpec& collider, double now) {
    auto& keys = collider.keys;
    const bool taken =
        std::ranges::any_of(keys, [now](const auto& key) { return std::abs(key.time - now) < keyMargin; });
    const ColliderKey& added = placementKeyAt(collider, taken ? keys.back().time + 1 : now);
    return static_cast<int>(&added - keys.data());
}

void addKeys(Form& form, const Ref<ColliderSpec>& collider) {
    const Document& document = form.sheet().document();
    const Ref<ColliderKey> key = form.items<ColliderKey>(
        {"Keyframe", "The collider moves from each key to the next. A new key goes at the present time."},
        collider / &ColliderSpec::keys,
        [](const ColliderKey& item) { return formatQuantity(item.time, Unit::Seconds); },
        [collider, &document](Scene& scene, auto& /*keys*/) {
            return addKey(*collider(scene), document.status().time);
        });
    form.number(
        {"Time"}, timeRange,
        {owning(key), [key](Scene& scene) { return key(scene)->time; },
         [=](Scene& scene, double time) { setTimeInOrder(collider(scene)->keys, *key(scene), time, keyMargin); }});
    addPlacementRows(form, key / &ColliderKey::placement);
}

}  // namespace

void fillColliderSheet(Sheet& sheet) {
    const Ref<ColliderSpec> collider([&document = sheet.document()](Scene& scene) {
        const Selection selection = document.selection();
        return selection.kind == Selection::Kind::Collider ? &scene.environment.colliders[selection.index] : nullptr;
    });

    Form& place = sheet.section("Placement", true);
    addPlacementRows(place, collider.then([](ColliderSpec& c) { return c.keys.empty() ? &c.placement : nullptr; }));
    place.readout({}, [collider](Scene& scene) {
        return QString(collider(scene) != nullptr && !collider(scene)->keys.empty() ? "Its keyframes place it." : "");
    });

    Form& form = sheet.section("Collider", true);
    form.fields(collider);
    addForm(form, collider / &ColliderSpec::form);

    addKeys(sheet.section("Keyframes", true), collider);
}

}  // namespace supple
