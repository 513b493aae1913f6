#pragma once

#include "core/material/response.hpp"

namespace supple {

/// How much sooner a law gives way under a squeeze than rubber does, for each unit of strain. Rubber dents as linear
/// theory says, since its hardening makes up for the change of shape. St Venant-Kirchhoff's law has 2.5.
double softeningOf(const Response& response, double poisson);

}  // namespace supple
