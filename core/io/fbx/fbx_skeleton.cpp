#include "core/io/fbx/fbx_skeleton.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "core/io/text.hpp"

namespace supple {
namespace {

/// Text has "Kind::name", and binary "name", two control characters and the kind.
std::string objectName(const FbxRecord& object) {
    const std::string text = object.texts.empty() ? "" : object.texts.front();
    if (const std::size_t end = text.find('\0'); end != std::string::npos) return decodeText(text.substr(0, end));
    const std::size_t mark = text.find("::");
    return decodeText(mark == std::string::npos ? text : text.substr(mark + 2));
}

const FbxRecord& defaultsOf(const FbxRecord& file, std::string_view kind) {
    for (const FbxRecord& type : file.child("Definitions").children) {
        if (!type.texts.empty() && type.texts.front() == kind) return type.child("PropertyTemplate");
    }
    return file.child({});
}

/// The times of the keys, and enough between them that Euler angles and curves can be joined by arcs and lines.
std::vector<double> sampleTimes(const std::vector<const FbxCurve*>& curves, double start, double stop) {
    constexpr double longestGap = 1.0 / 59;
    constexpr double jump = 1e-5;
    constexpr double mostBetween = 2000;
    std::vector<double> keys;
    for (const FbxCurve* curve : curves) {
        for (int key = 0; key < count(curve->times()); ++key) {
            keys.push_back(std::clamp(curve->times()[key], start, stop));
            if (curve->jumpsAt(key)) keys.push_back(std::clamp(curve->times()[key] - jump, start, stop));
        }
    }
    std::ranges::sort(keys);
    std::vector<double> times{keys.front()};
    for (const double key : keys) {
        const double last = times.back();
        if (key == last) continue;
        const auto changes = [&](const FbxCurve* curve) { return curve->at((2 * last + key) / 3) != curve->at(last); };
        const int parts = std::ranges::any_of(curves, changes)
                              ? static_cast<int>(std::min(std::ceil((key - last) / longestGap), mostBetween))
                              : 1;
        for (int part = 1; part < parts; ++part) times.push_back(last + (key - last) * part / parts);
        times.push_back(key);
    }
    return times;
}

}  // namespace

FbxSkeleton::FbxSkeleton(FbxRecord file, const std::filesystem::path& path, const Progress& progress)
    : file_(std::move(file)) {
    std::map<std::int64_t, const FbxRecord*> objects;
    for (const FbxRecord& object : file_.child("Objects").children) {
        if (!object.integers.empty()) objects[object.integers.front()] = &object;
    }
    for (const FbxRecord& connection : file_.child("Connections").children) {
        if (connection.integers.size() < 2 || !objects.contains(connection.integers[0])) continue;
        const std::int64_t inner = connection.integers[0];
        const std::int64_t outer = connection.integers[1];
        const std::string property = connection.texts.size() > 1 ? connection.texts[1] : "";
        links_.emplace(outer, Link{inner, objects.at(inner), property});
        if (objects.contains(outer)) owners_.emplace(inner, Link{outer, objects.at(outer), property});
    }
    const FbxProperties settings{file_.child("GlobalSettings"), file_.child({})};
    const double axis = settings.number("UpAxis", 1);
    scene_.up = static_cast<UpAxis>((axis == 0 ? 0 : axis == 2 ? 4 : 2) + (settings.number("UpAxisSign") < 0 ? 1 : 0));
    if (const double centimetres = settings.number("UnitScaleFactor", 1); centimetres > 0)
        scene_.metresPerUnit = centimetres / 100;
    addNodes();

    for (const FbxRecord& stack : file_.child("Objects").children) {
        if (stack.name != "AnimationStack" || stack.integers.empty()) continue;
        progress.check();
        const FbxProperties range{stack, defaultsOf(file_, stack.name)};
        const double start = range.number("LocalStart") / fbxTicksPerSecond;
        const double stop = range.number("LocalStop") / fbxTicksPerSecond;
        std::map<std::string, int> dropped;
        const std::vector<Curves> curves = curvesOf(stack.integers.front(), dropped);
        Clip clip{.name = objectName(stack)};
        for (int node = 0; node < count(models_); ++node)
            clip.tracks.push_back(stop > start ? trackOf(node, curves, start, stop) : trackOf(node, curves, 0, 1e9));
        for (const auto& [cause, channels] : dropped) {
            progress.warn(path.string() + ": " + std::to_string(channels) + " of the channels of the clip \"" +
                          clip.name + "\" cannot be played: " + cause);
        }
        scene_.addClip(std::move(clip));
    }
}

std::vector<FbxSkeleton::Link> FbxSkeleton::within(std::int64_t id, std::string_view kind) const {
    std::vector<Link> found;
    for (auto [link, end] = links_.equal_range(id); link != end; ++link) {
        if (link->second.object->name == kind) found.push_back(link->second);
    }
    return found;
}

/// In the order in which Assimp makes them, which leaves out effectors.
void FbxSkeleton::addNodes() {
    const FbxRecord& defaults = defaultsOf(file_, "Model");
    std::vector<std::pair<Link, int>> waiting{{{.object = &file_.child({})}, -1}};
    while (!waiting.empty()) {
        const auto [link, parent] = waiting.back();
        waiting.pop_back();
        const int index = count(models_);
        if (!nodeOf_.try_emplace(link.id, index).second)
            throw InputError("the model \"" + objectName(*link.object) + "\" has two parents");
        const FbxModel& model = models_.emplace_back(FbxProperties{*link.object, parent < 0 ? *link.object : defaults});
        const Affine local = parent < 0 ? Affine::Identity()
                                        : model.local(model.stored, models_[parent].pivot, models_[parent].stored[2]);
        scene_.nodes.push_back({parent < 0 ? "RootNode" : objectName(*link.object), parent, local, Stance::of(local)});
        ids_.push_back(link.id);
        const std::vector<Link> children = within(link.id, "Model");
        for (const Link& child : children | std::views::reverse) {
            const std::vector<std::string>& texts = child.object->texts;
            if (child.property.empty() && !(texts.size() > 1 && texts[1].ends_with("KEffector")))
                waiting.emplace_back(child, index);
        }
    }
}

std::vector<FbxSkeleton::Curves> FbxSkeleton::curvesOf(std::int64_t stack, std::map<std::string, int>& dropped) const {
    const std::map<std::string, int> kinds{{"Lcl Translation", 0}, {"Lcl Rotation", 3}, {"Lcl Scaling", 6}};
    const std::map<std::string, int> axes{{"d|X", 0}, {"d|Y", 1}, {"d|Z", 2}};
    std::vector<Curves> curves(models_.size());
    const auto add = [&](const Link& owner, const Link& source) {
        const std::vector<double>& values = source.object->child("KeyValueFloat").numbers;
        if (values.empty()) return;
        if (owner.property == "DeformPercent" && std::ranges::any_of(values, [](double value) { return value != 0; }))
            ++dropped["they animate blend shapes"];
        if (!nodeOf_.contains(owner.id) || !kinds.contains(owner.property) || !axes.contains(source.property)) return;
        std::optional<FbxCurve>& curve =
            curves[nodeOf_.at(owner.id)][kinds.at(owner.property) + axes.at(source.property)];
        try {
            if (curve) throw InputError("they are in a later layer; merge the layers");
            curve.emplace(*source.object);
        } catch (const InputError& error) {
            ++dropped[error.what()];
        }
    };
    for (const Link& layer : within(stack, "AnimationLayer")) {
        for (const Link& group : within(layer.id, "AnimationCurveNode")) {
            for (auto [owner, end] = owners_.equal_range(group.id); owner != end; ++owner) {
                for (const Link& source : within(group.id, "AnimationCurve")) add(owner->second, source);
            }
        }
    }
    return curves;
}

NodeTrack FbxSkeleton::trackOf(int node, const std::vector<Curves>& curves, double start, double stop) const {
    const int parent = scene_.nodes[node].parent;
    if (parent < 0) return {};
    std::vector<const FbxCurve*> moving;
    for (int channel = 0; channel < 9; ++channel) {
        if (const auto& own = curves[node][channel]) moving.push_back(&*own);
        if (const auto& above = curves[parent][channel]; above && channel >= 6 && models_[node].undoesParentScale)
            moving.push_back(&*above);
    }
    if (moving.empty()) return {};
    const auto channelsAt = [&](int index, double time) {
        FbxModel::Channels channels = models_[index].stored;
        for (int channel = 0; channel < 9; ++channel) {
            if (const auto& curve = curves[index][channel]) channels[channel / 3][channel % 3] = curve->at(time);
        }
        return channels;
    };
    NodeTrack track;
    for (const double time : sampleTimes(moving, start, stop)) {
        const Affine local =
            models_[node].local(channelsAt(node, time), models_[parent].pivot, channelsAt(parent, time)[2]);
        if (!local.matrix().allFinite()) throw InputError("a node's transform is not finite");
        const Stance stance = Stance::of(local);
        track.translation.times.push_back(time - start);
        track.translation.values.push_back(stance.translation);
        track.rotation.values.push_back(stance.rotation);
        track.scale.values.push_back(stance.scale);
    }
    track.rotation.times = track.scale.times = track.translation.times;
    return track;
}

void FbxSkeleton::correctBones(SourceInstance& instance) const {
    std::multimap<std::string, std::pair<int, const FbxRecord*>> clusters;
    for (const Link& geometry : within(ids_[instance.node], "Geometry")) {
        for (const Link& skin : within(geometry.id, "Deformer")) {
            for (const Link& cluster : within(skin.id, "Deformer")) {
                for (const Link& bone : within(cluster.id, "Model")) {
                    if (nodeOf_.contains(bone.id))
                        clusters.emplace(objectName(*bone.object), std::pair(nodeOf_.at(bone.id), cluster.object));
                }
            }
        }
    }
    for (SourceBone& bone : instance.bones) {
        const auto found = clusters.lower_bound(bone.name);
        if (found == clusters.end() || found->first != bone.name) continue;
        const auto [node, cluster] = clusters.extract(found).mapped();
        const std::vector<double>& matrix = cluster->child("Transform").numbers;
        if (matrix.size() != 16) continue;
        bone.node = node;
        bone.offset.affine() = Eigen::Matrix4d(matrix.data()).topRows<3>();
        bone.offset = Eigen::Translation3d(-models_[node].pivot) * bone.offset * models_[instance.node].geometric;
    }
}

std::vector<Listing> FbxSkeleton::listings() const {
    std::vector<Listing> listings;
    for (int node = 0; node < count(ids_); ++node) {
        for (const Link& geometry : within(ids_[node], "Geometry")) {
            Listing listing{.node = node};
            const std::vector<double>& numbers = geometry.object->child("Vertices").numbers;
            for (int first = 0; first + 2 < count(numbers); first += 3)
                listing.positions.emplace_back(Vec3(&numbers[first]).cast<float>());
            // The last corner of a polygon has its bits inverted.
            std::vector<int> polygon;
            for (const std::int64_t index : geometry.object->child("PolygonVertexIndex").integers) {
                polygon.push_back(static_cast<int>(index < 0 ? ~index : index));
                if (index < 0 && polygon.size() >= 3) listing.polygons.push_back(polygon);
                if (index < 0) polygon.clear();
            }
            if (!listing.polygons.empty()) listings.push_back(std::move(listing));
        }
    }
    return listings;
}

void FbxSkeleton::correct(SourceScene& imported) const {
    if (!std::ranges::equal(imported.nodes, scene_.nodes, {}, &SourceNode::parent, &SourceNode::parent))
        throw InputError("its models are connected in a way that cannot be read");
    imported.nodes = scene_.nodes;
    imported.clips = scene_.clips;
    imported.up = scene_.up;
    imported.metresPerUnit = scene_.metresPerUnit;
    for (SourceInstance& instance : imported.instances) {
        const FbxModel& model = models_[instance.node];
        instance.local = Eigen::Translation3d(-model.pivot) * model.geometric;
        correctBones(instance);
    }
}

}  // namespace supple
