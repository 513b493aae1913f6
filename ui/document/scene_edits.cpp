#include "ui/document/scene_edits.hpp"

#include <algorithm>
#include <array>

#include "core/format/attachments.hpp"
#include "core/io/default_scene.hpp"

namespace supple {
namespace {

constexpr double handySize = 0.3;
/// Between new things and their neighbours, as a part of their size.
constexpr double gap = 0.15;

/// Around every body at its start; a point at the origin if there is none.
Bounds occupied(const Scene& scene) {
    Bounds box;
    for (const BodySpec& body : scene.bodies) box.extend(startingBounds(body));
    return box.isEmpty() ? Bounds(Vec3::Zero()) : box;
}

/// The name of the body that a command acts on, or null.
std::string* bodyNamedBy(Command& command) {
    return std::visit(
        [](auto& alternative) -> std::string* {
            if constexpr (requires { alternative.body; }) {
                return &alternative.body;
            } else {
                return nullptr;
            }
        },
        command);
}

/// The index of the collider that a command acts on, or null.
int* colliderNamedBy(Command& command) {
    if (auto* set = std::get_if<SetCollider>(&command)) return &set->collider;
    if (auto* move = std::get_if<MoveCollider>(&command)) return &move->collider;
    if (auto* removal = std::get_if<RemoveCollider>(&command)) return &removal->collider;
    return nullptr;
}

void removeCollider(Scene& scene, int index) {
    std::erase_if(scene.environment.attachments, [&](const Attachment& attachment) {
        return !attachment.toCollider.empty() && scene.environment.findCollider(attachment.toCollider) == index;
    });
    scene.environment.colliders.erase(scene.environment.colliders.begin() + index);
    std::erase_if(scene.events, [index](Event event) {
        const int* collider = colliderNamedBy(event.command);
        return collider != nullptr && *collider == index;
    });
    for (Event& event : scene.events) {
        if (int* collider = colliderNamedBy(event.command); collider != nullptr && *collider > index) --*collider;
    }
}

Selection append(Scene& scene, ColliderSpec collider) {
    auto& colliders = scene.environment.colliders;
    const std::string stem = titleOf(collider).toStdString();
    collider.name = stem;
    for (int number = 2; std::ranges::count(colliders, collider.name, &ColliderSpec::name) > 0; ++number) {
        collider.name = stem + " " + std::to_string(number);
    }
    colliders.push_back(std::move(collider));
    return {Selection::Kind::Collider, count(colliders) - 1};
}

/// Where the middle of a new collider of this size goes: on the ground, left of the bodies and of other colliders.
Vec3 freeSpot(const Scene& scene, const Vec3& size) {
    const Bounds bodies = occupied(scene);
    double edge = bodies.min().x();
    for (const ColliderSpec& collider : scene.environment.colliders) {
        if (std::holds_alternative<Plane>(collider.form)) continue;
        edge = std::min(edge, collider.placement.translate.x() - size.x() / 2);
    }
    return {edge - (0.5 + gap) * size.x(), size.y() / 2, bodies.center().z()};
}

bool isFloor(const ColliderSpec& collider) {
    const auto* plane = std::get_if<Plane>(&collider.form);
    return plane != nullptr && (collider.poseAt(0).linear() * plane->normal.normalized()).y() > 0.9;
}

struct Describer {
    QString operator()(const Grab& /*grab*/) const { return "Grab"; }
    QString operator()(const Drag& /*drag*/) const { return "Drag"; }
    QString operator()(const Release& /*release*/) const { return "Let go"; }
    QString operator()(const SetMode& set) const { return set.mode == Mode::Dynamic ? "Stop posing" : "Start posing"; }
    QString operator()(const InsertFrame& /*insert*/) const { return "Insert frame"; }
    QString operator()(const AddStroke& /*add*/) const { return "Paint"; }
    QString operator()(const AddBody& /*add*/) const { return "Add body"; }
    QString operator()(const RemoveBody& /*remove*/) const { return "Remove body"; }
    QString operator()(const SetWorld& /*set*/) const { return "Change world"; }
    QString operator()(const AddCollider& /*add*/) const { return "Add collider"; }
    QString operator()(const SetCollider& /*set*/) const { return "Change collider"; }
    QString operator()(const MoveCollider& /*move*/) const { return "Move collider"; }
    QString operator()(const RemoveCollider& /*remove*/) const { return "Remove collider"; }
    QString operator()(const SetBody& set) const {
        QStringList fields;
        for (const std::string& field : set.fields) fields << QString::fromStdString(field);
        return "Change " + fields.join(", ").replace(u'_', u' ').replace(u'.', u' ');
    }
    QString operator()(const auto& /*other*/) const { return "Edit"; }
};

}  // namespace

decltype(ColliderSpec::form) primitiveIn(Primitive primitive, const Bounds& box) {
    const Vec3 centre = box.center();
    const Vec3 half = box.sizes() / 2;
    switch (primitive) {
        case Primitive::Plane:
            return Plane{.point = centre - half.y() * Vec3::UnitY()};
        case Primitive::Box:
            return Box{box.min(), box.max()};
        case Primitive::Sphere:
            return Sphere{centre, half.mean()};
        case Primitive::Capsule:
            break;
    }
    const Vec3 reach = half.y() / 2 * Vec3::UnitY();
    return Capsule{centre - reach, centre + reach, half.y() / 2};
}

double typicalSize(const Scene& scene) {
    double size = 0;
    for (const BodySpec& body : scene.bodies) size = std::max(size, bodySize(body));
    return size > 0 ? size : handySize;
}

Selection addBody(Scene& scene, BodySpec body) {
    if (!scene.bodies.empty()) {
        const Bounds others = occupied(scene);
        const Bounds own = startingBounds(body);
        body.placement.translate +=
            Vec3(others.max().x() - own.min().x() + gap * own.sizes().x(), 0, others.center().z() - own.center().z());
    }
    keepAboveFloor(body, scene.environment);
    body.name = scene.unusedName(body.name);
    scene.bodies.push_back(std::move(body));
    return {Selection::Kind::Body, count(scene.bodies) - 1};
}

Selection addBody(Scene& scene, Primitive primitive) {
    const double half = QString::number(typicalSize(scene) / 3, 'g', 1).toDouble();
    BodySpec body;
    if (primitive == Primitive::Sphere) {
        body.name = "ball";
        body.design.shape.form = Sphere{.radius = half};
    } else {
        body.name = "block";
        body.design.shape.form = Box{Vec3::Constant(-half), Vec3::Constant(half)};
    }
    body.placement.translate.y() = 2 * half;
    body.design.material.young = standingModulus(body);
    return addBody(scene, std::move(body));
}

Selection addCollider(Scene& scene, Primitive primitive) {
    const double size = QString::number(typicalSize(scene) / 2, 'g', 1).toDouble();
    ColliderSpec collider;
    if (primitive != Primitive::Plane) {
        collider.form = primitiveIn(primitive, {Vec3::Constant(-size / 2), Vec3::Constant(size / 2)});
        collider.placement.translate = freeSpot(scene, Vec3::Constant(size));
    } else if (std::ranges::any_of(scene.environment.colliders, isFloor)) {
        collider.name = "wall";
        collider.form = Plane{.normal = Vec3::UnitZ()};
        collider.placement.translate.z() = occupied(scene).min().z() - size;
    } else {
        collider.name = "floor";
        const double lowest = occupied(scene).min().y();
        collider.placement.translate.y() = lowest > 0 || scene.bodies.empty() ? 0 : lowest - size;
    }
    return append(scene, std::move(collider));
}

Selection addCollider(Scene& scene, const BodySpec& model) {
    const Bounds box = startingBounds(model);
    const auto& file = std::get<MeshShape>(model.design.shape.form);
    ColliderSpec collider{.name = model.name,
                          .form = MeshShape{file.path, file.scale, file.surface, Source::Mesh, file.rig},
                          .placement = model.placement};
    collider.placement.translate += freeSpot(scene, box.sizes()) - box.center();
    return append(scene, std::move(collider));
}

Selection duplicate(Scene& scene, Selection original) {
    if (original.kind == Selection::Kind::Body) return addBody(scene, scene.bodies[original.index]);
    ColliderSpec copy = scene.environment.colliders[original.index];
    const double shift = typicalSize(scene) * 0.6;
    copy.placement.translate.x() -= shift;
    for (ColliderKey& key : copy.keys) key.placement.translate.x() -= shift;
    return append(scene, std::move(copy));
}

void rename(Scene& scene, Selection target, const std::string& name) {
    if (name.empty()) throw InputError("A name cannot be empty.");
    if (target.kind == Selection::Kind::Collider) {
        const std::string old = std::exchange(scene.environment.colliders[target.index].name, name);
        for (Attachment& attachment : scene.environment.attachments) {
            if (!old.empty() && attachment.toCollider == old) attachment.toCollider = name;
            if (attachment.toCollider == name &&
                std::ranges::count(scene.environment.colliders, name, &ColliderSpec::name) > 1)
                throw InputError("Another collider is already called “" + name +
                                 "”, and an attachment goes by that name.");
        }
        return;
    }
    if (const int other = scene.find(name); other >= 0 && other != target.index) {
        throw InputError("Another body is already called “" + name + "”.");
    }
    const std::string old = std::exchange(scene.bodies[target.index].name, name);
    renameInAttachments(scene, old, name);
    for (Event& event : scene.events) {
        if (std::string* body = bodyNamedBy(event.command); body != nullptr && *body == old) *body = name;
    }
}

void remove(Scene& scene, Selection target) {
    if (target.kind == Selection::Kind::Collider) {
        removeCollider(scene, target.index);
        return;
    }
    std::erase_if(scene.events, [&](Event event) {
        const std::string* body = bodyNamedBy(event.command);
        return body != nullptr && *body == scene.bodies[target.index].name;
    });
    std::erase_if(scene.environment.attachments,
                  [&name = scene.bodies[target.index].name](const Attachment& attachment) {
                      return attachment.body == name || attachment.toBody == name;
                  });
    scene.bodies.erase(scene.bodies.begin() + target.index);
}

void aimAttachment(Scene& scene, Attachment& attachment, Selection target) {
    attachment.toBody = attachment.toBone = attachment.toCollider = {};
    if (target.kind == Selection::Kind::Body) {
        attachment.toBody = scene.bodies[target.index].name;
    } else {
        auto& colliders = scene.environment.colliders;
        ColliderSpec& collider = colliders[target.index];
        const std::string stem = titleOf(collider).toStdString();
        collider.name = stem;
        for (int number = 2; std::ranges::count(colliders, collider.name, &ColliderSpec::name) > 1; ++number)
            collider.name = stem + " " + std::to_string(number);
        attachment.toCollider = collider.name;
    }
    if (const std::string fault = faultOf(attachment, scene); !fault.empty())
        throw InputError("It cannot be attached: " + fault.substr(fault.find(' ') + 1) + '.');
}

QString titleOf(const Attachment& attachment) {
    if (!attachment.name.empty()) return QString::fromStdString(attachment.name);
    return QString::fromStdString(attachment.body + " to " + attachment.toBody + attachment.toCollider);
}

QString titleOf(const ColliderSpec& collider) {
    if (!collider.name.empty()) return QString::fromStdString(collider.name);
    return isFloor(collider) ? "floor" : kindOf(collider);
}

const char* kindOf(const ColliderSpec& collider) {
    constexpr std::array kinds{"plane", "box", "sphere", "capsule", "mesh"};
    static_assert(kinds.size() == std::variant_size_v<decltype(collider.form)>);
    return kinds[collider.form.index()];
}

QString describe(const Command& command) {
    return std::visit(Describer(), command);
}

}  // namespace supple
