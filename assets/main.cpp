// A step of the build: writes the sample models into the folder that is its argument.

#include <zlib.h>

#include <cmath>
#include <iostream>
#include <sstream>

#include "assets/models.hpp"
#include "assets/rigged.hpp"
#include "core/io/atomic_file.hpp"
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

std::string gzipped(std::string bytes) {
    constexpr int gzipWrapper = 16;
    z_stream stream{};
    deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + gzipWrapper, MAX_MEM_LEVEL,
                 Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, bytes.size()), '\0');
    stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
    stream.avail_in = bytes.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    const int status = deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    if (status != Z_STREAM_END) throw std::runtime_error("a volume could not be compressed");
    return packed;
}

/// As a segmentation of 3D Slicer.
void write(const std::filesystem::path& folder, const std::string& name, const LabelMap& map) {
    std::ostringstream header;
    header << "NRRD0004\ntype: uint8\ndimension: 3\nspace: right-anterior-superior\nencoding: gzip\n"
           << "sizes: " << map.size.x() << ' ' << map.size.y() << ' ' << map.size.z() << '\n'
           << "space directions: (" << map.spacing << ",0,0) (0," << map.spacing << ",0) (0,0," << map.spacing << ")\n"
           << "space origin: (" << map.origin.x() << ',' << map.origin.y() << ',' << map.origin.z() << ")\n";
    for (int index = 0; index < count(map.segments); ++index) {
        const auto& [title, colour] = map.segments[index];
        const std::string key = "Segment" + std::to_string(index);
        header << key << "_ID:=" << key << '\n'
               << key << "_Name:=" << title << '\n'
               << key << "_Color:=" << colour.x() << ' ' << colour.y() << ' ' << colour.z() << '\n'
               << key << "_LabelValue:=" << index + 1 << '\n'
               << key << "_Layer:=0\n";
    }
    writeFile(folder / (name + ".seg.nrrd"), header.str() + '\n' + gzipped(map.labels));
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
    write(folder, "finger", makeFinger());
    write(folder, "hat", makeHat());
    write(folder, "tail", makeTail());
    write(folder, "knee", makeKnee());
    writeFile(folder / "hopper.glb", riggedGlb(makeHopper()));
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
