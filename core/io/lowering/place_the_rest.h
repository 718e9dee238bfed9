#pragma once

#include "core/model/model.h"

namespace diceflow {

/// Puts the elements without a place in rows below the others, and gives every flow a pipe of level
/// and upright stretches. Foreign formats need both.
void placeTheRest(Model& model);

/// One link for each element that an equation names: the drawn one, or else a straight one.
std::vector<Link> linksOfUses(const Model& model);

} // namespace diceflow
