#include "render/view_options.hpp"

namespace supple {

std::optional<View> viewNamed(std::string_view name) {
    if (name == "shaded") return View::Shaded;
    if (name == "strain") return View::Strain;
    if (name == "weights") return View::Weights;
    if (name == "stiffness") return View::Stiffness;
    if (name == "density") return View::Density;
    if (name == "stress") return View::Stress;
    if (name == "pressure") return View::Pressure;
    return std::nullopt;
}

}  // namespace supple
