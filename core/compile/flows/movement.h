#pragma once

#include "core/compile/flows/network.h"

// How matter moves through a network in one step. Dice go first, by slices or by events; then
// ordinary flows share what remains.
namespace diceflow {

/// The methods `slicing`, `poisson` and `bernoulli`.
void moveDiceInSlices(Scope& scope, Network& network);

/// What the clock of the `events` method needs from the events.
struct EventSignals {
    NodeId now;   ///< The state that holds the time reached so far.
    NodeId fires; ///< Whether this round has an event.
};

/// The method `events`. Fixed delays release their content as events too.
/// Gives nothing when the network has no events at all.
std::optional<EventSignals> moveDiceAsEvents(Scope& scope, Network& network);

/// Also sets what each compartment holds after the step.
void moveOrdinaryFlows(Scope& scope, Network& network, bool hasEvents);

} // namespace diceflow
