#pragma once

#include "core/compile/flows/network.h"

namespace diceflow {

/// A warning for the element, to be raised in a run.
Complaint warningAbout(const Scope& scope, std::size_t element, WarningKind kind);

/// The rate with a negative one counted as 0, and warned of.
Value forwardRate(const Scope& scope, const Transfer& transfer);

} // namespace diceflow
