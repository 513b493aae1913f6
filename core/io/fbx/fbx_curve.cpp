#include "core/io/fbx/fbx_curve.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/vector.hpp"

namespace supple {
namespace {

constexpr std::uint64_t constantKey = 0x2;
constexpr std::uint64_t cubicKey = 0x8;
constexpr std::uint64_t holdsNextKey = 0x100;

bool flagged(std::int64_t flags, std::uint64_t flag) {
    return (static_cast<std::uint64_t>(flags) & flag) != 0;
}

}  // namespace

FbxCurve::FbxCurve(const FbxRecord& record)
    : times_(record.child("KeyTime").numbers), values_(record.child("KeyValueFloat").numbers) {
    const auto finite = [](double number) { return std::isfinite(number); };
    if (times_.empty() || times_.size() != values_.size() || !std::ranges::all_of(times_, finite) ||
        !std::ranges::all_of(values_, finite) || !std::ranges::is_sorted(times_))
        throw InputError("its keys are damaged");
    for (double& time : times_) time /= fbxTicksPerSecond;

    // Runs of keys share their flags and four numbers, of which the first two are slopes. Text holds their bits.
    const std::vector<std::int64_t>& flags = record.child("KeyAttrFlags").integers;
    const std::vector<std::int64_t>& data = record.child("KeyAttrDataFloat").integers;
    const std::vector<std::int64_t>& runs = record.child("KeyAttrRefCount").integers;
    const auto slopeAt = [&](int index) {
        const float slope = std::bit_cast<float>(static_cast<std::uint32_t>(data[index]));
        return std::isfinite(slope) ? slope : 0.0;
    };
    for (int run = 0; run < std::min({count(flags), count(runs), count(data) / 4}); ++run) {
        const std::int64_t keys = std::clamp<std::int64_t>(runs[run], 0, count(times_) - count(spans_));
        spans_.insert(spans_.end(), keys, {flags[run], slopeAt(4 * run), slopeAt(4 * run + 1)});
    }
    spans_.resize(times_.size());
}

double FbxCurve::at(double time) const {
    const auto next = std::ranges::upper_bound(times_, time) - times_.begin();
    if (next == 0) return values_.front();
    if (next == count(times_)) return values_.back();
    const auto& [flags, startSlope, endSlope] = spans_[next - 1];
    if (flagged(flags, constantKey)) return values_[flagged(flags, holdsNextKey) ? next : next - 1];
    const double length = times_[next] - times_[next - 1];
    const double t = (time - times_[next - 1]) / length;
    const double rise = values_[next] - values_[next - 1];
    if (!flagged(flags, cubicKey)) return values_[next - 1] + t * rise;
    return values_[next - 1] + t * t * (3 - 2 * t) * rise +
           length * t * (1 - t) * ((1 - t) * startSlope - t * endSlope);
}

bool FbxCurve::jumpsAt(int key) const {
    return key > 0 && flagged(spans_[key - 1].flags, constantKey) && values_[key] != values_[key - 1];
}

}  // namespace supple
