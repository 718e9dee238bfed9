#pragma once

#include "core/compile/flows/conveyor.h"
#include "core/compile/flows/network.h"

namespace diceflow {

Conveyor conveyorFor(const Scope& scope, const Compartment& delay);

/// Dice for the split of what a fixed delay lets out, if that is whole tokens.
std::optional<Dice> diceOfRelease(const Network& network, const Transfer& release,
                                  const Dice& dice);

/// Runs a fixed delay step by step, and binds what it releases.
void moveFixedDelayInSlices(Scope& scope, Network& network, std::size_t compartment);

} // namespace diceflow
