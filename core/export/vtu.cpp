#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/export/sequence.hpp"
#include "core/export/strain.hpp"
#include "core/export/writers.hpp"
#include "core/io/bytes.hpp"
#include "core/io/text.hpp"
#include "core/simulation/stress.hpp"

namespace supple {
namespace {

/// The arrays of a grid. Tensors are in VTK's order: xx, yy, zz, xy, yz, xz.
struct GridArrays {
    std::vector<double> points;
    std::vector<float> displacements;
    std::vector<std::int32_t> corners;
    std::vector<float> strains;
    std::vector<float> stresses;
    std::vector<float> vonMises;
    std::vector<float> volumeRatios;
    std::vector<float> moduli;
    std::vector<float> fills;
    std::vector<std::uint8_t> rigid;
    std::vector<std::int32_t> bodies;
};

void appendTensor(std::vector<float>& numbers, const Mat3& a) {
    appendAll(numbers, std::array{a(0, 0), a(1, 1), a(2, 2), a(0, 1), a(1, 2), a(0, 2)});
}

/// `gradient` is from rest space, which `turn` takes to the starting pose.
void addCell(GridArrays& arrays, const BodySettings& settings, const Voxel& voxel, const Mat3& gradient,
             const Mat3& undoing, const Mat3& turn) {
    const Mat3 stress = cauchyStress(settings, voxel, gradient * undoing);
    appendTensor(arrays.strains, startingStrain(settings.law, gradient, turn));
    appendTensor(arrays.stresses, stress);
    arrays.vonMises.push_back(static_cast<float>(vonMises(stress)));
    arrays.volumeRatios.push_back(static_cast<float>(gradient.determinant()));
    arrays.moduli.push_back(static_cast<float>(voxel.material.young * settings.stiffnessScale));
    arrays.fills.push_back(static_cast<float>(voxel.fill()));
    arrays.rigid.push_back(voxel.rigid ? 1 : 0);
}

void addBody(GridArrays& arrays, const Snapshot& snapshot, int body) {
    const BodySnapshot& state = snapshot.bodies[body];
    const BodySpec& spec = snapshot.scene->bodies[body];
    const MaterialGrid& grid = state.model->grid();
    const Pose placement = spec.placement.pose();
    const int firstNode = count(arrays.points) / 3;
    const std::vector<Vec3> nodes = state.nodePositions();
    for (int node = 0; node < count(nodes); ++node) {
        const Vec3 start = placement * grid.nodePosition(node);
        appendAll(arrays.points, start);
        appendAll(arrays.displacements, Vec3(nodes[node] - start));
    }
    const std::vector<Mat3> undoings = muscleUndoings(snapshot, body);
    for (int index = 0; index < count(grid.voxels); ++index) {
        const Voxel& voxel = grid.voxels[index];
        // VTK goes round the bottom face, and then round the top one.
        for (const int corner : {0, 1, 3, 2, 4, 5, 7, 6}) arrays.corners.push_back(firstNode + voxel.nodes[corner]);
        addCell(arrays, spec.settings, voxel, voxelGradient(state, nodes, index), undoings[index], placement.linear());
        arrays.bodies.push_back(body);
    }
}

template <class Number>
std::string dataArray(const std::string& name, int components, const std::vector<Number>& numbers) {
    const std::string kind = std::is_floating_point_v<Number> ? "Float" : std::is_signed_v<Number> ? "Int" : "UInt";
    std::string bytes;
    appendBytes(bytes, std::uint64_t{numbers.size() * sizeof(Number)});
    bytes += bytesOf(numbers);
    return "<DataArray type='" + kind + std::to_string(8 * sizeof(Number)) + "' Name='" + name + "'" +
           (components > 1 ? " NumberOfComponents='" + std::to_string(components) + "'" : "") + " format='binary'>\n" +
           toBase64(bytes) + "\n</DataArray>\n";
}

/// Markup is written here with single quotes. The file gets double ones, which some readers insist on.
std::string vtkFile(const std::string& type, const std::string& content) {
    std::string text = "<?xml version='1.0'?>\n<VTKFile type='" + type +
                       "' version='1.0' byte_order='LittleEndian' header_type='UInt64'>\n<" + type + ">\n" + content +
                       "</" + type + ">\n</VTKFile>\n";
    std::ranges::replace(text, '\'', '"');
    return text;
}

std::string asAttribute(const std::string& text) {
    std::string escaped;
    for (const char letter : text) {
        const bool special = std::string_view("&<>'\"\t\n\r").find(letter) != std::string_view::npos;
        escaped += special ? "&#" + std::to_string(int{letter}) + ';' : std::string(1, letter);
    }
    return escaped;
}

}  // namespace

std::string encodeVtu(const Snapshot& snapshot) {
    GridArrays arrays;
    for (int body = 0; body < count(snapshot.bodies); ++body) addBody(arrays, snapshot, body);
    const int cells = count(arrays.bodies);
    std::vector<std::int32_t> ends(cells);
    for (int cell = 0; cell < cells; ++cell) ends[cell] = 8 * (cell + 1);
    constexpr std::uint8_t hexahedron = 12;

    std::string text = "<FieldData>\n<DataArray type='Float64' Name='TimeValue' NumberOfTuples='1' format='ascii'>" +
                       numberText(snapshot.time) + "</DataArray>\n</FieldData>\n";
    text += "<Piece NumberOfPoints='" + std::to_string(arrays.points.size() / 3) + "' NumberOfCells='" +
            std::to_string(cells) + "'>\n";
    text += "<PointData Vectors='displacement'>\n" + dataArray("displacement", 3, arrays.displacements);
    text += "</PointData>\n<CellData Scalars='von_mises' Tensors='stress'>\n";
    text += dataArray("strain", 6, arrays.strains) + dataArray("stress", 6, arrays.stresses);
    text += dataArray("von_mises", 1, arrays.vonMises) + dataArray("volume_ratio", 1, arrays.volumeRatios);
    text += dataArray("young", 1, arrays.moduli) + dataArray("fill", 1, arrays.fills);
    text += dataArray("rigid", 1, arrays.rigid) + dataArray("body", 1, arrays.bodies);
    text += "</CellData>\n<Points>\n" + dataArray("points", 3, arrays.points) + "</Points>\n<Cells>\n";
    text += dataArray("connectivity", 1, arrays.corners) + dataArray("offsets", 1, ends);
    text += dataArray("types", 1, std::vector(cells, hexahedron)) + "</Cells>\n</Piece>\n";
    return vtkFile("UnstructuredGrid", text);
}

ExportOutcome writeVtuFrames(const ExportJob& job) {
    const std::vector<double> times = job.times();
    StagedFiles files(job.path);
    std::string series;
    for (int frame = 0; frame < count(times); ++frame) {
        job.reportFrame(frame, count(times));
        const std::filesystem::path name = framePath(job.path, frame).filename();
        files.write(name, encodeVtu(job.reel.at(times[frame])));
        series += "<DataSet timestep='" + numberText(times[frame]) + "' file='" + asAttribute(name.string()) + "'/>\n";
    }
    if (isSequence(job.path)) files.write(sequenceStem(job.path) + ".pvd", vtkFile("Collection", series));
    const std::uintmax_t bytes = files.commit();
    warnOfLeftovers(job.path, count(times), job.progress);
    return {.frames = count(times), .bytes = bytes};
}

}  // namespace supple
