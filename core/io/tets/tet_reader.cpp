#include "core/io/tets/tet_reader.hpp"

#include "core/geometry/normals.hpp"
#include "core/io/paths.hpp"
#include "core/io/tets/tet_formats.hpp"
#include "core/io/text.hpp"

namespace supple {
namespace {

namespace fs = std::filesystem;

std::string textOfHalf(fs::path path, const char* extension) {
    if (extensionOf(path) == extension) return readText(path);
    const auto found = findIgnoringCase(path.replace_extension(extension));
    if (!found) throw InputError("its other half, " + path.filename().string() + ", is not beside it");
    return readText(*found);
}

TetMesh parse(const fs::path& path, std::string bytes) {
    if (bytes.empty()) throw InputError("the file is empty");
    if (extensionOf(path) == ".msh") return parseGmsh(std::move(bytes));
    if (extensionOf(path) == ".mesh") return parseMedit(decodeText(std::move(bytes)));
    return parseTetGen(textOfHalf(path, ".node"), textOfHalf(path, ".ele"));
}

}  // namespace

bool holdsTets(const fs::path& path) {
    const std::string extension = extensionOf(path);
    if (extension != ".mesh") return extension == ".node" || extension == ".ele" || extension == ".msh";
    constexpr std::size_t head = 4096;
    return lowerCase(decodeText(readStart(path, head))).find("meshversionformatted") != std::string::npos;
}

ImportedMesh readTets(const fs::path& path, const Progress& progress) {
    std::string bytes = readBytes(path);
    try {
        const TetMesh given = parse(path, std::move(bytes));
        auto tets = std::make_shared<const TetMesh>(tidied(given));
        const auto warn = [&](int elements, const char* kind) {
            if (elements > 0)
                progress.warn(path.string() + ": " + std::to_string(elements) +
                              " of its elements are left out: " + kind);
        };
        warn(given.otherSolids, "they are bricks, prisms or pyramids, and the body has holes in their place");
        warn(count(given.tets) - count(tets->tets), "they are flat or repeated");
        if (tets->tets.empty()) throw InputError("the file holds no tetrahedra that have a volume");
        Surface surface{.mesh = boundaryOf(*tets)};
        if (surface.mesh.triangles.empty()) throw InputError("its tetrahedra have no outer surface");
        surface.parts = {{.triangleCount = count(surface.mesh.triangles)}};
        computeNormals(surface);
        return {.surface = std::make_shared<const Surface>(std::move(surface)), .tets = std::move(tets)};
    } catch (const InputError& error) {
        throw InputError(path.string() + ": " + error.what());
    }
}

}  // namespace supple
