#include "core/io/gltf/gltf_clips.hpp"

#include <algorithm>
#include <cmath>

namespace supple {
namespace {

class GltfSampler {
public:
    GltfSampler(GltfDocument& document, const Json& sampler)
        : times_(document.accessor(sampler.at("input")).values),
          values_(document.accessor(sampler.at("output")).values) {
        const std::string name = sampler.value("interpolation", "LINEAR");
        if (name == "STEP") interpolation_ = Interpolation::Step;
        if (name == "CUBICSPLINE") interpolation_ = Interpolation::Spline;
        const auto finite = [](double number) { return std::isfinite(number); };
        if (!std::ranges::all_of(times_, finite) || !std::ranges::all_of(values_, finite))
            throw InputError("its keys are not finite");
        if (!std::ranges::is_sorted(times_)) throw InputError("its keys are out of order");
    }

    /// Each value is `width` numbers, of which `make` takes what it needs.
    template <class Make>
    auto keys(int width, const Make& make) const {
        const int perKey = interpolation_ == Interpolation::Spline ? 3 : 1;
        if (values_.size() != times_.size() * perKey * width) throw InputError("its values do not match its times");
        Keys<decltype(make(values_.data()))> result{.times = times_, .interpolation = interpolation_};
        for (int value = 0; value < perKey * count(times_); ++value)
            (perKey == 1 || value % 3 == 1 ? result.values : result.slopes).push_back(make(&values_[value * width]));
        return result;
    }

private:
    std::vector<double> times_;
    std::vector<double> values_;
    Interpolation interpolation_ = Interpolation::Linear;
};

void addChannel(const GltfSampler& sampler, const std::string& path, const GltfPlace& place, Clip& clip) {
    NodeTrack& track = clip.tracks[place.node];
    const auto vector = [](const double* numbers) { return Vec3(numbers); };
    if (path == "translation") {
        track.translation = sampler.keys(3, vector);
    } else if (path == "scale") {
        track.scale = sampler.keys(3, vector);
    } else if (path == "rotation") {
        auto keys = sampler.keys(4, [](const double* numbers) { return Eigen::Quaterniond(numbers); });
        for (Eigen::Quaterniond& turn : keys.values) {
            if (!std::isnormal(turn.squaredNorm())) throw InputError("a key is no rotation");
            turn.normalize();
        }
        track.rotation = std::move(keys);
    } else if (path == "weights") {
        for (int morph = 0; morph < place.morphs; ++morph)
            clip.morphs[place.firstMorph + morph] =
                sampler.keys(place.morphs, [morph](const double* numbers) { return numbers[morph]; });
    } else {
        throw InputError("it animates \"" + path + "\"");
    }
}

}  // namespace

void addGltfClips(GltfDocument& document, const std::vector<GltfPlace>& places, SourceScene& scene,
                  const Progress& progress) {
    for (const Json& animation : member(document.json(), {"animations"})) {
        progress.check();
        Clip clip{.name = animation.value("name", ""),
                  .tracks = std::vector<NodeTrack>(scene.nodes.size()),
                  .morphs = std::vector<Keys<double>>(scene.morphs.size())};
        std::map<std::string, int> dropped;
        for (const Json& channel : animation.at("channels")) {
            try {
                const Json& target = channel.at("target");
                if (!target.contains("node"))
                    throw InputError("it animates something other than a node, as KHR_animation_pointer does");
                static_cast<void>(document.at("nodes", target.at("node")));
                addChannel({document, animation.at("samplers").at(channel.at("sampler").get<std::size_t>())},
                           target.at("path"), places[target.at("node").get<int>()], clip);
            } catch (const InputError& error) {
                ++dropped[error.what()];
            }
        }
        for (const auto& [cause, channels] : dropped) {
            progress.warn(document.path().string() + ": a channel of the clip \"" + clip.name +
                          "\" is left out, since " + cause +
                          (channels > 1 ? " (and " + std::to_string(channels - 1) + " more like it)" : ""));
        }
        scene.addClip(std::move(clip));
    }
}

}  // namespace supple
