#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/progress.hpp"
#include "core/geometry/surface.hpp"

namespace supple {

struct OriginalMesh;
struct Rig;
struct TetMesh;
struct Volume;

/// The direction in a model's own coordinates that should point up.
enum class UpAxis : std::uint8_t { PlusX, MinusX, PlusY, MinusY, PlusZ, MinusZ };

/// A mesh file's content, in the file's units.
struct ImportedMesh {
    std::shared_ptr<const Surface> surface;
    UpAxis up = UpAxis::PlusY;             ///< What the file says, or else the custom of its format.
    std::optional<double> metresPerUnit;   ///< Absent for formats that have no unit.
    std::shared_ptr<const Rig> rig;        ///< Null unless the file is skinned.
    std::shared_ptr<const Volume> volume;  ///< Null unless the file is a scan or a label map.
    std::shared_ptr<const TetMesh> tets;   ///< Null unless the file holds tetrahedra.
    std::vector<std::string> files;        ///< The file itself, and all that it draws on: materials, textures and data.
    std::shared_ptr<const OriginalMesh> original;  ///< Null unless it was asked for.
};

/// A mesh file that is not where a scene says it is.
struct MissingMesh : InputError {
    MissingMesh(const std::string& message, std::filesystem::path missing)
        : InputError(message), path(std::move(missing)) {}
    std::filesystem::path path;
};

/// Reads every triangle of a file, in the pose in which viewers show it. Throws InputError, naming the file and the
/// cause. A texture that cannot be read is a warning.
ImportedMesh readMesh(const std::filesystem::path& path, const Progress& progress = {});

/// The same, with the file's own vertices and polygons. It refuses the formats whose numbering is lost in reading.
ImportedMesh readMeshWithOriginal(const std::filesystem::path& path, const Progress& progress = {});

/// From now on, starts `program` to read each mesh, and makes no copy of this process. An empty path goes back to that.
void useMeshReader(const std::filesystem::path& program);
/// The whole of such a program. Returns only if it was not started as one.
int serveAsMeshReader(int argc, const char* const* argv);

/// The extensions that `readMesh` knows, in lower case and with their dots, sorted.
std::vector<std::string> meshExtensions();

/// Asked where a missing mesh is now. It runs on the loading thread, and returns nothing to give up.
using Relocate = std::function<std::optional<std::filesystem::path>(const std::filesystem::path& missing)>;

/// Reads each mesh file once, so that the bodies that use it share one surface.
class MeshLibrary {
public:
    struct Entry {
        std::filesystem::path path;  ///< Absolute: where the file was found.
        ImportedMesh mesh;
    };

    explicit MeshLibrary(Progress progress = {}, Relocate relocate = {})
        : progress_(std::move(progress)), relocate_(std::move(relocate)) {}

    /// Throws MissingMesh if the file is absent and is not relocated.
    const Entry& load(const std::filesystem::path& path);
    /// Makes `load(folder / name)` give a surface that comes from no file. Its entry's path is `name`, a relative one.
    void add(const std::filesystem::path& folder, const std::filesystem::path& name, Surface surface);
    [[nodiscard]] static bool isAdded(const std::filesystem::path& entryPath) { return entryPath.is_relative(); }
    [[nodiscard]] const Progress& progress() const { return progress_; }
    /// Where the file with that absolute path is now. Throws MissingMesh likewise.
    [[nodiscard]] std::filesystem::path locate(const std::filesystem::path& path);

private:
    Progress progress_;
    Relocate relocate_;
    std::map<std::filesystem::path, Entry> entries_;
    std::vector<std::filesystem::path> newFolders_;  ///< Where relocated meshes were; others may have moved with them.
};

}  // namespace supple
