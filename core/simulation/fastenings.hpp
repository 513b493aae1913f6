#pragma once

#include "core/simulation/bodies.hpp"

namespace supple {

/// Keeps the fastenings of a world in step with the attachments of its scene, and the solver's ties with those.
class Fastenings {
public:
    Fastenings(WorldContext& world, Bodies& bodies) : world_(world), bodies_(bodies) {}

    /// Throws InputError, with the key, for an attachment whose zone meets no material.
    void checkZones() const;
    /// Gives the world one fastening for each attachment of its scene, after an edit.
    void matchAttachments();
    /// Takes hold and lets go as is due. One that cannot hold gives a warning.
    void update();
    /// Breaks those that bore too much in the last step, and returns whether any did.
    bool breakOverloaded();

    /// The attachments of a body or a collider that was put somewhere else take hold again as things then lie.
    void loosenBody(const std::string& name);
    void loosenCollider(const std::string& name);
    /// Those of a body that was removed hold nothing, and give no warning.
    void forgetBody(const std::string& name);

private:
    /// A tie, and what it was made from.
    struct Made {
        std::shared_ptr<const Bond> bond;
        std::array<std::weak_ptr<const Model>, 2> models;
    };

    void takeHold(Fastening& fastening, int index);
    void letGo(Fastening& fastening);
    void retie(int index);

    WorldContext& world_;
    Bodies& bodies_;
    std::vector<Made> made_;
    Ties ties_;
};

}  // namespace supple
