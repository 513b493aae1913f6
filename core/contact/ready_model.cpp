#include "core/contact/ready_model.hpp"

#include "core/base/alongside.hpp"
#include "core/contact/detector.hpp"
#include "core/contact/skin.hpp"

namespace supple {

std::shared_ptr<const Model> buildForContact(const BodyDesign& design, const Progress& progress,
                                             const std::shared_ptr<const Model>& previous) {
    struct Prepared {
        std::shared_ptr<const Model> model;
        Detector detector;
    };
    const auto casting = castAhead(design, progress);
    auto pending = alongside([&] { return casting ? Hull::of(casting) : nullptr; });
    const auto prepared = std::make_shared<Prepared>();
    prepared->model = buildModel(design, progress, previous);
    const auto hull = pending.get();
    prepared->detector.prepare(std::array{BodySweep{.model = prepared->model}}, {});
    return {prepared, prepared->model.get()};
}

}  // namespace supple
