#pragma once

#include "ui/panels/properties/property.hpp"

namespace supple {

class Form;
class Sheet;

/// The section that turns a volume's values into materials. It is hidden for a body that has no volume.
void addTissueSection(Sheet& sheet, const Ref<BodySpec>& body);

/// The file and the scale of a shape that is a volume.
void addVolumeRows(Form& form, const Ref<MeshShape>& volume);

/// The section that gives a body a volume as its stiffness map.
void addStiffnessMapSection(Sheet& sheet, const Ref<BodySpec>& body);

}  // namespace supple
