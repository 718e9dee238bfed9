#pragma once

#include "core/io/lowering/lowering.h"

namespace diceflow {

/// Adds a notice for each way in which StochSD will run the model differently.
void reportLimitsOfStochSd(LoweredModel& lowered);

} // namespace diceflow
