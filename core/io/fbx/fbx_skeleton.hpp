#pragma once

#include <filesystem>
#include <map>

#include "core/base/progress.hpp"
#include "core/io/fbx/fbx_curve.hpp"
#include "core/io/fbx/fbx_model.hpp"
#include "core/io/mesh/listing.hpp"

namespace supple {

/// The nodes, clips and bind matrices of an FBX file, which Assimp 5.2 misreads wherever there are pivots.
class FbxSkeleton {
public:
    /// Throws InputError with the cause. A curve that cannot be played is a warning.
    FbxSkeleton(FbxRecord file, const std::filesystem::path& path, const Progress& progress);

    /// With no meshes.
    [[nodiscard]] const SourceScene& scene() const { return scene_; }
    /// Puts these in the place of what Assimp made of the same file.
    void correct(SourceScene& imported) const;
    /// Each model's geometry, if the file was parsed with that.
    [[nodiscard]] std::vector<Listing> listings() const;

private:
    struct Link {
        std::int64_t id = 0;
        const FbxRecord* object = nullptr;
        std::string property;
    };
    /// For each of the nine channels of a model.
    using Curves = std::array<std::optional<FbxCurve>, 9>;

    /// The objects of a kind that are connected to one, in the file's order.
    [[nodiscard]] std::vector<Link> within(std::int64_t id, std::string_view kind) const;
    void addNodes();
    [[nodiscard]] std::vector<Curves> curvesOf(std::int64_t stack, std::map<std::string, int>& dropped) const;
    [[nodiscard]] NodeTrack trackOf(int node, const std::vector<Curves>& curves, double start, double stop) const;
    void correctBones(SourceInstance& instance) const;

    FbxRecord file_;
    std::multimap<std::int64_t, Link> links_;
    std::multimap<std::int64_t, Link> owners_;  ///< The reverse.
    SourceScene scene_;
    std::vector<std::int64_t> ids_;  ///< These two have an entry for each node.
    std::vector<FbxModel> models_;
    std::map<std::int64_t, int> nodeOf_;
};

}  // namespace supple
