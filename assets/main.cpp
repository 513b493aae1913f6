// A step of the build: writes the sample models into the folder that is its argument.

#include <cmath>
#include <iostream>

#include "assets/models.hpp"
#include "core/io/obj_writer.hpp"

namespace supple {
namespace {

/// Digits below a hundredth of a millimetre would only make the files larger.
void write(const std::filesystem::path& folder, const std::string& name, const Surface& surface) {
    PosedSurface posed{name, std::make_shared<const Surface>(surface), surface.mesh.positions, surface.normals};
    for (Vec3& position : posed.positions) position = (position * 1e5).array().round() / 1e5;
    for (Vec3f& normal : posed.normals) normal = (normal * 1e3F).array().round() / 1e3F;
    writeObj(folder / (name + ".obj"), {&posed, 1});
}

void writeModels(const std::filesystem::path& folder) {
    std::filesystem::create_directories(folder);
    write(folder, "kit", makeKit());
    write(folder, "turtle", makeTurtle());
    write(folder, "steak", makeSteak());
    write(folder, "beam", makeBeam());
    write(folder, "tee", makeTee());
    write(folder, "horseshoe", makeHorseshoe());
    write(folder, "bowl", makeBowl());
    write(folder, "creature", makeFinishedCreature());  // The build takes this last one for them all.
}

}  // namespace
}  // namespace supple

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "Usage: supple_sculpt FOLDER\n";
        return 2;
    }
    try {
        supple::writeModels(argv[1]);
    } catch (const std::exception& error) {
        std::cerr << "supple_sculpt: " << error.what() << '\n';
        return 1;
    }
    return 0;
}
