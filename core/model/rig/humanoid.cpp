#include "core/model/rig/humanoid.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "core/base/vector.hpp"

namespace supple {
namespace {

/// In lower case. "rig:LHipJoint_2" has l, hip and joint.
std::vector<std::string> wordsOfName(const std::string& whole) {
    const std::string name = whole.substr(whole.find_last_of(":|") + 1);
    const auto is = [&](int (*kind)(int), int place) {
        return place >= 0 && place < count(name) && kind(static_cast<unsigned char>(name[place])) != 0;
    };
    std::vector<std::string> words;
    for (int place = 0; place < count(name); ++place) {
        if (!is(std::isalpha, place)) continue;
        const bool hump = is(std::isupper, place) && (is(std::islower, place - 1) || is(std::islower, place + 1));
        if (!is(std::isalpha, place - 1) || hump) words.emplace_back();
        words.back() += static_cast<char>(std::tolower(static_cast<unsigned char>(name[place])));
    }
    return words;
}

/// What the words of a name come to, for parts that have a side and for those that have none. Those that start with a
/// question mark depend on what else there is.
std::string meaningOf(const std::string& word, bool sided) {
    using Table = std::vector<std::pair<std::string, std::set<std::string>>>;
    static const Table middle{{"hips", {"hips", "hip", "pelvis"}},
                              {"?spine",
                               {"spine", "chest", "upperchest", "chestupper", "chestlower", "abdomen", "abdomenlower",
                                "abdomenupper", "lowerback", "upperback", "thorax", "torso", "waist"}},
                              {"neck", {"neck", "necklower", "lowerneck", "necktwist"}},
                              {"head", {"head"}}};
    static const Table sides{{"shoulder", {"clavicle", "collar"}},
                             {"?shoulder", {"shoulder"}},
                             {"upper arm", {"upperarm", "uparm", "shldr", "humerus"}},
                             {"?arm", {"arm"}},
                             {"lower arm", {"forearm", "lowerarm", "lowarm", "elbow", "radius"}},
                             {"hand", {"hand", "wrist"}},
                             {"upper leg", {"upleg", "upperleg", "thigh", "femur"}},
                             {"?hip", {"hip"}},
                             {"?leg", {"leg"}},
                             {"lower leg", {"lowerleg", "lowleg", "calf", "shin", "knee", "tibia"}},
                             {"foot", {"foot", "ankle"}},
                             {"toes", {"toe", "toes", "ball"}},
                             {"?thumb", {"thumb", "handthumb", "thumbmetacarpal"}},
                             {"?index", {"index", "handindex"}},
                             {"?middle", {"middle", "mid", "handmiddle"}},
                             {"?ring", {"ring", "handring"}},
                             {"?little", {"little", "pinky", "handpinky"}}};
    for (const auto& [meaning, words] : sided ? sides : middle) {
        if (words.contains(word)) return meaning;
    }
    return {};
}

/// Such as "left ?leg".
std::string meaningOfName(const std::vector<std::string>& words) {
    static const std::set<std::string> noise{"b",  "base", "bend",      "bip",     "bone",   "c",
                                             "cc", "def",  "distal",    "f",       "finger", "intermediate",
                                             "j",  "jnt",  "mixamorig", "proximal"};
    std::string side;
    std::string core;
    for (const std::string& word : words) {
        if (word == "l" || word == "left" || word == "r" || word == "right") {
            side = word.front() == 'l' ? "left " : "right ";
        } else if (!noise.contains(word)) {
            core += word;
        }
    }
    std::string meaning = meaningOf(core, !side.empty());
    for (const std::string prefix : {"left", "right", "l", "r"}) {
        if (!meaning.empty() || !side.empty() || !core.starts_with(prefix)) continue;
        meaning = meaningOf(core.substr(prefix.size()), true);
        if (!meaning.empty()) side = prefix.front() == 'l' ? "left " : "right ";
    }
    return meaning.empty() ? meaning : side + meaning;
}

/// The first claim on a part holds.
class PartClaims {
public:
    explicit PartClaims(const std::vector<NamedJoint>& joints) : parts(joints.size()) {
        const bool roles = std::ranges::any_of(joints, [](const NamedJoint& joint) { return !joint.role.empty(); });
        std::vector<std::vector<std::string>> names;
        for (const NamedJoint& joint : joints) names.push_back(wordsOfName(roles ? joint.role : joint.name));
        // Rigify has several bones for each part, and marks those that move the skin.
        const auto deforms = [](const std::vector<std::string>& words) {
            return !words.empty() && words.front() == "def";
        };
        const bool marked = std::ranges::any_of(names, deforms);
        for (int joint = 0; joint < count(joints); ++joint) {
            const std::string meaning = marked && !deforms(names[joint]) ? "" : meaningOfName(names[joint]);
            if (meaning.find('?') != std::string::npos) {
                open_[meaning].push_back(joint);
            } else if (!meaning.empty()) {
                claim(joint, meaning);
            }
        }
        settleSpine();
        for (const char* side : {"left ", "right "}) settleSide(side);
    }

    std::vector<std::string> parts;

private:
    [[nodiscard]] bool has(const std::string& part) const { return std::ranges::find(parts, part) != parts.end(); }
    void claim(int joint, const std::string& part) {
        if (parts[joint].empty() && !has(part)) parts[joint] = part;
    }

    /// Rigify calls everything from the hips to the head a spine.
    void settleSpine() {
        constexpr int rigifyNeck = 4;
        std::vector<int> spine = open_["?spine"];
        if (!has("head") && !has("neck") && count(spine) > rigifyNeck + 1) {
            claim(spine.back(), "head");
            claim(spine[rigifyNeck], "neck");
            spine.resize(rigifyNeck);
        }
        if (!has("hips") && !spine.empty()) {
            claim(spine.front(), "hips");
            spine.erase(spine.begin());
        }
        if (spine.empty()) return;
        claim(spine.back(), "upper chest");
        claim(spine.front(), "spine");
        claim(spine[spine.size() / 2], "chest");
    }

    void settleSide(const std::string& side) {
        const auto fill = [&](const std::string& word, const std::vector<std::string>& wanted) {
            for (const int joint : open_[side + "?" + word]) {
                for (const std::string& part : wanted) claim(joint, side + part);
            }
        };
        fill("hip", {"upper leg"});
        fill("leg", {"upper leg", "lower leg"});
        fill("arm", {"upper arm", "lower arm"});
        fill("shoulder", {"upper arm", "shoulder"});
        for (const std::string finger : {"thumb", "index", "middle", "ring", "little"})
            fill(finger, {finger + " 1", finger + " 2", finger + " 3"});
    }

    std::map<std::string, std::vector<int>> open_;
};

std::pair<std::string, std::string> sideAndPart(const std::string& part) {
    const std::size_t length = part.starts_with("left ") || part.starts_with("right ") ? part.find(' ') + 1 : 0;
    return {part.substr(0, length), part.substr(length)};
}

}  // namespace

std::vector<std::string> humanParts(const std::vector<NamedJoint>& joints) {
    return PartClaims(joints).parts;
}

std::string partAbove(const std::string& part) {
    static const std::map<std::string, std::string> inMiddle{{"hips", ""},
                                                             {"spine", "hips"},
                                                             {"chest", "spine"},
                                                             {"upper chest", "chest"},
                                                             {"neck", "upper chest"},
                                                             {"head", "neck"},
                                                             {"shoulder", "upper chest"},
                                                             {"upper leg", "hips"}};
    static const std::map<std::string, std::string> onSide{{"upper arm", "shoulder"}, {"lower arm", "upper arm"},
                                                           {"hand", "lower arm"},     {"lower leg", "upper leg"},
                                                           {"foot", "lower leg"},     {"toes", "foot"}};
    auto [side, plain] = sideAndPart(part);
    if (inMiddle.contains(plain)) return inMiddle.at(plain);
    if (onSide.contains(plain)) return side + onSide.at(plain);
    return side + (--plain.back() == '0' ? "hand" : plain);
}

bool isLimbPart(const std::string& part) {
    const auto [side, plain] = sideAndPart(part);
    return !side.empty() && plain != "shoulder" && plain != "foot" && plain != "toes";
}

}  // namespace supple
