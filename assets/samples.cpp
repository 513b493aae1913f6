#include "assets/samples.hpp"

#include "core/io/paths.hpp"

namespace supple {

std::vector<Sample> samples() {
    std::vector<Sample> gallery{
        {"creature", "Long ears", "A soft body with springy ears. Pull one and let go."},
        {"hopper", "Hopper", "A skeleton hops, and physics adds the belly and the ears."},
        {"turtle", "Turtle", "A rigid shell on soft legs."},
        {"steak", "T-bone steak", "Bone, flesh and fat, moved by only three frames."},
        {"knee", "Knee", "A label map with no joint. The quadriceps contracts, and the shin rises."},
        {"finger", "Pneumatic finger", "Air swells a row of chambers, and the finger curls."},
        {"windy", "Windy day", "The hopper wears a hat and a tail, in gusts of wind."},
        {"beam", "Beam", "A rubber cantilever with a probe at its tip."},
        {"tee", "T", "Bend it, stretch it, or twist it by an arm."},
        {"horseshoe", "U", "Two arms that are close together and move apart."},
        {"pile", "Bowl of creatures", "A litter lands in a heap and settles."},
        {"stairs", "Stairs", "A tumble from the top step to the floor."},
        {"ramp", "Balls on a ramp", "Rubber bounces, steel rolls and fat flops."},
        {"squeeze", "Squeeze", "Two plates press a creature flat and let it go."},
    };
    for (Sample& sample : gallery) {
        sample.scene = dataFile("scenes/" + sample.name + ".json");
        sample.thumbnail = dataFile("thumbnails/" + sample.name + ".jpg");
    }
    std::erase_if(gallery, [](const Sample& sample) { return sample.scene.empty(); });
    return gallery;
}

std::filesystem::path iconPath() {
    return dataFile("supple.svg");
}

}  // namespace supple
