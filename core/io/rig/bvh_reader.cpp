#include "core/io/rig/bvh_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/base/error.hpp"
#include "core/io/text.hpp"

// Assimp reads this format too, but its errors give no line, and it trusts the file's count of frames.
namespace supple {
namespace {

constexpr std::string_view whiteSpace = " \t\n\r\f\v";
constexpr std::array<std::string_view, 6> channelNames{"xposition", "yposition", "zposition",
                                                       "xrotation", "yrotation", "zrotation"};

class Scanner {
public:
    explicit Scanner(std::string_view text) : text_(text) {}

    [[nodiscard]] bool atEnd() const { return text_.find_first_not_of(whiteSpace, place_) == std::string_view::npos; }
    [[nodiscard]] bool atLineEnd() const {
        const std::size_t next = text_.find_first_not_of(" \t", place_);
        return next == std::string_view::npos || text_[next] == '\n';
    }

    /// Braces and colons are words by themselves.
    std::string_view word() {
        if (atEnd()) fail("the file is cut short");
        const std::size_t start = text_.find_first_not_of(whiteSpace, place_);
        place_ = std::clamp(text_.find_first_of(" \t\n\r\f\v{}:", start), start + 1, text_.size());
        return text_.substr(start, place_ - start);
    }

    std::string keyword() { return lowerCase(std::string(word())); }

    void expect(const std::string& wanted) {
        if (const std::string_view found = word(); lowerCase(std::string(found)) != lowerCase(wanted))
            refuse(found, "\"" + wanted + "\"");
    }

    /// All up to the brace or the end of the line, since a name may hold spaces.
    std::string name() {
        const std::size_t end = std::min(text_.find_first_of("{\n", place_), text_.size());
        const std::string_view line = text_.substr(place_, end - place_);
        place_ = end;
        const std::size_t first = line.find_first_not_of(whiteSpace);
        if (first == std::string_view::npos) return {};
        return std::string(line.substr(first, line.find_last_not_of(whiteSpace) + 1 - first));
    }

    double number() {
        const std::string_view found = word();
        const char* end = found.data() + found.size();
        double value = 0;
        const auto [stop, error] = std::from_chars(found.data() + (found.starts_with('+') ? 1 : 0), end, value);
        if (error != std::errc() || stop != end || !(std::abs(value) < 1e15)) refuse(found, "a number");
        return value;
    }

    int wholeNumber(int low, int high) {
        const double value = number();
        if (value < low || value > high || value != std::floor(value))
            refuse(numberText(value), "a whole number from " + std::to_string(low) + " to " + std::to_string(high));
        return static_cast<int>(value);
    }

    Vec3 offset() {
        expect("OFFSET");
        Vec3 result;
        for (double& coordinate : result) coordinate = number();
        return result;
    }

    [[noreturn]] void refuse(std::string_view found, const std::string& wanted) const {
        constexpr std::size_t longest = 40;
        fail("expected " + wanted + ", but found \"" + decodeText(std::string(found.substr(0, longest))) + "\"");
    }
    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError("line " + std::to_string(1 + std::ranges::count(text_.substr(0, place_), '\n')) + ": " +
                         cause);
    }

private:
    std::string_view text_;
    std::size_t place_ = 0;
};

/// For each joint, indices into `channelNames`.
using Channels = std::vector<std::vector<int>>;

std::vector<int> readChannels(Scanner& scanner) {
    std::vector<int> channels(scanner.wholeNumber(0, count(channelNames)));
    for (int& channel : channels) {
        const std::string_view name = scanner.word();
        channel =
            static_cast<int>(std::ranges::find(channelNames, lowerCase(std::string(name))) - channelNames.begin());
        if (channel == count(channelNames)) scanner.refuse(name, "a channel such as Xposition or Zrotation");
    }
    return channels;
}

/// Reads up to and including the word MOTION.
Channels readHierarchy(Scanner& scanner, std::vector<Capture::Joint>& joints) {
    scanner.expect("HIERARCHY");
    Channels channels;
    for (int open = -1;;) {
        const std::string word = scanner.keyword();
        if (word == (open < 0 ? "root" : "joint")) {
            joints.push_back({scanner.name(), open});
            scanner.expect("{");
            joints.back().offset = scanner.offset();
            channels.emplace_back();
            open = count(joints) - 1;
        } else if (open < 0) {
            if (word == "motion" && !joints.empty()) return channels;
            scanner.refuse(word, joints.empty() ? "ROOT" : "ROOT or MOTION");
        } else if (word == "channels" && open == count(joints) - 1) {
            channels.back() = readChannels(scanner);
        } else if (word == "end") {
            scanner.name();
            scanner.expect("{");
            scanner.offset();
            scanner.expect("}");
        } else if (word == "}") {
            open = joints[open].parent;
        } else {
            scanner.refuse(word, "JOINT, End Site or }");
        }
    }
}

void readFrame(Scanner& scanner, const Channels& channels, Capture& capture) {
    bool begun = false;
    for (int joint = 0; joint < count(channels); ++joint) {
        Vec3 translation = capture.joints[joint].offset;
        Eigen::Quaterniond rotation = Eigen::Quaterniond::Identity();
        for (const int channel : channels[joint]) {
            if (std::exchange(begun, true) && scanner.atLineEnd())
                scanner.fail("the frame has fewer values than there are channels");
            const double value = scanner.number();
            if (channel < 3) {
                translation[channel] = value;
            } else {
                rotation *=
                    Eigen::Quaterniond(Eigen::AngleAxisd(value * std::numbers::pi / 180, Vec3::Unit(channel - 3)));
            }
        }
        capture.translations.push_back(translation);
        capture.rotations.push_back(rotation);
    }
    if (!scanner.atLineEnd()) scanner.fail("the frame has more values than there are channels");
}

}  // namespace

Capture parseBvh(std::string_view text) {
    Scanner scanner(text);
    if (scanner.atEnd()) throw InputError("the file is empty");
    Capture capture;
    const Channels channels = readHierarchy(scanner, capture.joints);
    if (std::ranges::all_of(channels, &std::vector<int>::empty)) scanner.fail("no joint has a channel");
    for (const char* word : {"Frames", ":"}) scanner.expect(word);
    const int frames = scanner.wholeNumber(1, mostCapturedPoses / count(capture.joints));
    for (const char* word : {"Frame", "Time", ":"}) scanner.expect(word);
    capture.frameTime = scanner.number();
    if (capture.frameTime < 1e-6) scanner.fail("the frame time must be at least a microsecond");
    for (int frame = 0; frame < frames; ++frame) {
        if (scanner.atEnd())
            scanner.fail("the file ends after " + std::to_string(frame) + " of its " + std::to_string(frames) +
                         " frames");
        readFrame(scanner, channels, capture);
    }
    if (!scanner.atEnd()) scanner.fail("the file goes on after its " + std::to_string(frames) + " frames");
    return capture;
}

}  // namespace supple
