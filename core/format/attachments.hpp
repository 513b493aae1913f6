#pragma once

#include "core/scene/scene.hpp"

// What follows, for a whole scene, from its attachments.
namespace supple {

/// Why an attachment cannot hold in this scene, as the key at fault and the cause; empty if its names all fit. A name
/// that one of the scene's events brings in fits.
std::string faultOf(const Attachment& attachment, const Scene& scene);

/// Throws InputError for the first attachment that has a fault.
void checkAttachments(const Scene& scene);

/// Tells each body's design what to expect. Reading a scene does it, and so does every edit in the window.
void fillExpectations(Scene& scene);

/// The attachments that name a body follow its new name.
void renameInAttachments(Scene& scene, const std::string& from, const std::string& to);

}  // namespace supple
