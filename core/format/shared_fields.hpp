#pragma once

#include "core/format/spellings.hpp"

// Values that several structs have.
namespace supple {

constexpr Range youngRange{.low = 1e-3, .high = 1e15};
constexpr Range densityRange{.low = 1e-6, .high = 1e9};
constexpr Range fractionRange{.low = 0, .high = 1};

/// For a Material, or the optional values of a Region or a Tissue.
void addConstants(Record& record, const std::string& prefix, auto& owner) {
    record.add(prefix + "young", owner.young, "Young's modulus, before the body's multiplier.", Unit::Pascals,
               youngRange, Written::Always, Row{"Base modulus", "Mechanics", 0});
    record.add(prefix + "poisson", owner.poisson, "How much it bulges when squeezed: cork is 0, and rubber nearly 0.5.",
               Range{-1, 0.5, true}, Written::Always, Row{"Poisson’s ratio", "Mechanics", 0.005, Range{0, 0.49}});
    record.add(prefix + "density", owner.density, "Water is 1000 kg/m³.", Unit::Density, densityRange, Written::Always,
               Row{"Density", "Material", 0, Range{10, 1e4}});
}

inline void addFriction(Record& record, double& friction, std::string_view section) {
    record.add("friction", friction, "0 is ice and 1 is rubber. A contact uses the smaller of its two values.",
               notNegative, Written::Always, Row{"Friction", section, 0.01, Range{0, 1.5}});
}

Choices lawChoices();

/// A path, which `load` is given in full. What it throws is blamed on the key.
Spelling spellingOfPath(const std::filesystem::path& path,
                        std::function<void(const std::filesystem::path&, const ReadContext&)> load);
/// The path of a shape's file, which is read into it.
Spelling spellingOfFile(MeshShape& shape);

/// The keys of a volume that is a body's shape, or that gives its materials.
void addVolumeShape(Record& record, MeshShape& shape);
Record describeStiffnessMap(MeshShape& shape);
/// Throws InputError if a label of a body's shape or stiffness map names a law that is not the body's.
void checkLabelLaws(const JsonValue& shape, Law law);

}  // namespace supple
